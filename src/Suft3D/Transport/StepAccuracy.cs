using System.Numerics;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Judges a trial step by how much its rates of change bend. All sums are masses, so a node counts as much as its water.
/// </summary>
/// <remarks>
/// The bend is read both within the step and from the step before, and the smaller reading counts. The first is fooled by the
/// short transient that follows each flux correction, and the second by a jump in the forcing.
/// </remarks>
internal sealed class StepAccuracy(TransportGraph graph, TransportSettings settings, WorkTeam team)
{
    /// <summary>A bend under this share of the mobile mass, times the tolerance, is allowed even when nothing moves.</summary>
    private const double StillShare = 1e-3;

    /// <summary>The same, as shares of the most that was ever mobile, and of all that the model has been given. A solute that has gone sets no step.</summary>
    private const double TraceShare = 1e-7;
    private const double VanishedShare = 1e-10;

    /// <summary>A uniform background counts with this share of its mass, which is above its rounding.</summary>
    private const double BackgroundShare = 1e-6;

    /// <summary>The inner stage's bend is this multiple of m''·Δt².</summary>
    private const double Bend = (1 - StageSolver.Gamma) / 2;

    /// <summary>A front gathers error for each of its own widths that it travels, so the tolerance tightens with up to so many.</summary>
    private const double MostWidths = 16;

    /// <summary>
    /// Where transport and a split reaction balance, one step is like the last however long they are. The splitting error then shows only
    /// within the step, as transport undoes what the reaction did. With this weight, the default step is about a quarter of the reaction's time.
    /// </summary>
    private const double SplittingWeight = 0.6;

    /// <summary>A tail under this share of a solute's peak mass is not held to that, or its last trace would set short steps for years.</summary>
    private const double TailShare = 1e-5;

    /// <summary>The bend within a step (kg). Call it before the flux correction, which does not shrink as a bend does.</summary>
    public double BendWithin(Plume plume) =>
        graph.Ranks.Sum(team.Sum(plume.Extent.Unknowns.Count, (Self: this, plume), static (s, batch) => s.Self.BendWithin(s.plume, batch)));

    /// <summary>The finished step's error as a multiple of what is allowed.</summary>
    public double Judge(Plume plume, Period period, double bendWithin)
    {
        Sums own = team.Sum(plume.Extent.Unknowns.Count, (Self: this, plume, period.Length), static (s, batch) => s.Self.Measure(s.plume, s.Length, batch));
        (double across, double change, double excess) = graph.Ranks.Sum(own);
        double bend = Math.Min(bendWithin, across * 2 * Bend * period.Length / (period.Length + plume.LastStep));
        plume.NoteMobileMass(excess);
        double floor = (StillShare * excess) + (TraceShare * plume.MostMobileMass) + (VanishedShare * plume.Budget.Given);
        double relative = bend == 0 ? 0 : bend / (change + floor);

        // A slight change that is mostly new is no front. The flux correction makes one in a steady plume whenever the step grows.
        bool isFront = change > floor || across < 0.5 * change;
        double widths = isFront ? relative / Bend * (period.End - plume.Sources.LastChange(period)) / period.Length : 1;
        double error = relative * Math.Sqrt(Math.Clamp(widths, 1, MostWidths));
        double splitting = settings.IsSplit && bendWithin > 0 ? SplittingWeight * bendWithin / (change + floor + (TailShare * plume.MostMobileMass)) : 0;
        return Math.Max(error, splitting) / settings.Tolerance;
    }

    private double BendWithin(Plume plume, Batch batch)
    {
        double[] now = plume.Now.Mass;
        double[] inner = plume.Stage.Mass;
        double[] next = plume.Next.Mass;
        double bend = 0;
        foreach (int node in batch.Of(plume.Extent.Unknowns.Nodes))
        {
            foreach (int at in graph.CompartmentsOf(node))
            {
                bend += Math.Abs(next[at] - now[at] - ((inner[at] - now[at]) * (1 / StageSolver.Gamma)));
            }
        }

        return bend;
    }

    private Sums Measure(Plume plume, double length, Batch batch)
    {
        (double[] now, double[] concentration) = plume.Now;
        double[] next = plume.Next.Mass;
        double[] lastRate = plume.LastRate;
        double[] gain = graph.WaterGain;
        double background = plume.Bounds.Lower * (1 - BackgroundShare);
        double across = 0;
        double change = 0;
        double excess = 0;
        foreach (int node in batch.Of(plume.Extent.Unknowns.Nodes))
        {
            excess += Math.Abs(concentration[node] - background) * graph.WaterBefore[node];
            foreach (int at in graph.CompartmentsOf(node))
            {
                double moved = next[at] - now[at] - (length * gain[at] * concentration[at]);
                across += Math.Abs(moved - (length * lastRate[at]));
                change += Math.Abs(moved);
            }
        }

        return new(across, change, excess);
    }

    /// <summary>The bend from the step before, the mass that the step moves, and the mobile mass above background (kg).</summary>
    private readonly record struct Sums(double Across, double Change, double Excess) : IAdditionOperators<Sums, Sums, Sums>
    {
        public static Sums operator +(Sums a, Sums b) => new(a.Across + b.Across, a.Change + b.Change, a.Excess + b.Excess);
    }
}
