using Suft3D.Forcing;

namespace Suft3D.Flow;

/// <summary>Chooses the length of each flow step, from how its trials and the steps before it went.</summary>
internal sealed class StepLength(double longest)
{
    /// <summary>The first step, as a share of the time between two stops.</summary>
    private const double FirstShare = 1e-3;

    /// <summary>No step is made shorter for accuracy than this share of the time between two stops.</summary>
    private const double ShortestAccurateShare = 1e-7;

    /// <summary>Nor than this share of the time so far, where the clock's rounding would show.</summary>
    private const double ShortestAccurateShareOfTime = 1e-11;

    /// <summary>The run fails if the equations cannot be solved in a step of this length (s), or of the second share of the time so far.</summary>
    private const double Shortest = 1e-7;
    private const double ShortestShareOfTime = 1e-13;

    private const double CutAfterFailure = 4;

    /// <summary>A step that could have been only this share of its length is taken again.</summary>
    public const double RejectBelow = 0.5;

    /// <summary>Its next trial aims a little short, and at no less than the second share of its length.</summary>
    private const double Safety = 0.9;
    private const double DeepestCut = 0.05;

    private const double LargestGrowth = 3;

    /// <summary>The step after a first-order one is of second order, and can be this much longer.</summary>
    private const double GrowthToSecondOrder = 2.5;

    /// <summary>A step that needs more than this share of its iterations lets the next grow only by the second factor.</summary>
    private const double HardEffort = 0.6;
    private const double GrowthAfterHardStep = 1.1;

    /// <summary>So many failures, forgotten at the second rate per time between two stops, mean that the run will never get there.</summary>
    private const int MostRecentFailures = 1000;
    private const double Forgetting = 100;

    /// <summary>A failure is recent until it has been forgotten down to this.</summary>
    private const double FadedFailure = 0.5;

    private Period between;
    private double now;
    private double trial;
    private double wanted;
    private double wantedAfterChange;
    private bool isAfterChange;
    private double recentFailures;

    /// <summary>The trials of this step whose equations could not be solved.</summary>
    public int Failures { get; private set; }

    /// <summary>s.</summary>
    public double Wanted => Math.Min(wanted, longest / (1 + Period.Stretch));

    /// <summary>Whether a trial has failed lately, so that another failure would show shorter steps to be no cure.</summary>
    public bool IsStalling => recentFailures > FadedFailure;

    public void Sync(SavedState saved)
    {
        saved.Sync("flow.wanted_step", ref wanted);
        saved.Sync("flow.recent_failures", ref recentFailures);
        if (saved.Knows("flow.wanted_after_change"))
        {
            saved.Sync("flow.wanted_after_change", ref wantedAfterChange);
        }
    }

    /// <param name="betweenStops">The time that the step lies in.</param>
    /// <param name="time">Its start (s).</param>
    /// <param name="followsChange">Whether the forcing has just changed. Such a step is of first order, and is tried at the length that suited the last.</param>
    public void Begin(Period betweenStops, double time, bool followsChange)
    {
        between = betweenStops;
        now = time;
        isAfterChange = followsChange && wanted > 0;
        trial = wanted > 0 ? wanted : FirstShare * between.Length;
        trial = isAfterChange && wantedAfterChange > 0 ? Math.Min(trial, wantedAfterChange) : trial;
        Failures = 0;
    }

    public Period Next() => Period.Toward(between.End, now, Math.Min(trial, longest / (1 + Period.Stretch)));

    /// <summary>Returns false if there is no hope in a shorter step.</summary>
    public bool ShortenAfterFailure(Period failed)
    {
        trial = failed.Length / CutAfterFailure;
        Failures++;
        recentFailures++;
        return trial >= Math.Max(Shortest, ShortestShareOfTime * now) && recentFailures <= MostRecentFailures;
    }

    /// <summary>Whether a step is kept whatever its error.</summary>
    public bool IsShortest(Period step) => step.Length <= Math.Max(ShortestAccurateShare * between.Length, ShortestAccurateShareOfTime * now);

    /// <summary>Returns true if a step must be taken again, given the factor by which it could have been longer.</summary>
    public bool ShortenForAccuracy(Period solved, double room)
    {
        bool isRejected = room < RejectBelow && !IsShortest(solved);
        if (isRejected)
        {
            trial = solved.Length * Math.Max(Safety * room, DeepestCut);
        }

        return isRejected;
    }

    /// <param name="taken">The step.</param>
    /// <param name="room">The factor by which it could have been longer.</param>
    /// <param name="effort">The share of the usual iterations that it needed.</param>
    public void Accept(Period taken, double room, double effort)
    {
        double growth =
            Failures > 0 ? 1
            : effort > HardEffort ? GrowthAfterHardStep
            : LargestGrowth;

        // A step cut short by a stop says little about how long the next could be.
        double reference = Math.Max(taken.Length, trial / 2);
        wanted = Math.Max(Math.Min(taken.Length * room, growth * reference), ShortestAccurateShare * between.Length);
        if (isAfterChange)
        {
            wantedAfterChange = Math.Max(taken.Length * room, ShortestAccurateShare * between.Length);
            wanted = Math.Max(wanted, Math.Min(growth, GrowthToSecondOrder) * taken.Length);
        }

        recentFailures *= Math.Exp(-Forgetting * taken.Length / between.Length);
    }
}
