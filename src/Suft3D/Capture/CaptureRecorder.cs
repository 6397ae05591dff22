using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>
/// Keeps the flows of a run that its capture zones need. A travel time is cut into equal periods, each with its mean flow.
/// A whole catchment, whose water is older than any run, follows the mean flow from time 0.
/// </summary>
internal sealed class CaptureRecorder
{
    private const int Periods = 16;

    private readonly IReadOnlyList<CaptureZone> zones;
    private readonly FlowStep step;
    private readonly FlowLayout layout;
    private readonly FlowSampler sampler;
    private readonly bool isSteady;
    private readonly OrderedDictionary<Period, MeanFlow> means = [];
    private double followedUntil;

    public CaptureRecorder(IReadOnlyList<CaptureZone> zones, FlowSolver flow, FlowProblem problem, WorkTeam team)
    {
        this.zones = zones;
        step = flow.Step;
        isSteady = problem.IsSteady;
        layout = new(flow.State, step, problem.Boundaries.Index().Where(entry => entry.Item is RootUptake).Select(entry => entry.Index).ToHashSet());
        sampler = new(layout, step, team);
        foreach (Period period in isSteady ? [] : zones.SelectMany(PeriodsOf))
        {
            means.TryAdd(period, new(period, new float[layout.Length]));
        }
    }

    /// <summary>The flow at time 0 stands for all that came before.</summary>
    public void Start() => Follow(new(double.NegativeInfinity, 0));

    /// <summary>Takes up the flow's last step, if that is a new one.</summary>
    public void Follow()
    {
        if (step.Period.End > followedUntil)
        {
            followedUntil = step.Period.End;
            Follow(step.Period);
        }
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("capture.followed_until", ref followedUntil);
        foreach ((int index, MeanFlow mean) in means.Values.Index())
        {
            saved.Sync($"capture.flow.{index}", mean.Values);
        }
    }

    /// <summary>Once the run has ended.</summary>
    public CapturedZone[] Find(CancellationToken cancellation)
    {
        float[] steady = isSteady ? sampler.Read() : [];
        return [.. zones.Select(zone => new ZoneFinder(new(layout, [.. FlowsOf(zone).Select(flow => new VelocityField(layout, flow))], zone), step.Ports, cancellation).Find())];

        IEnumerable<MeanFlow> FlowsOf(CaptureZone zone) =>
            isSteady || zone.TravelTime is null
                ? [new(new(0, zone.TravelTime ?? double.PositiveInfinity), isSteady ? steady : means[PeriodsOf(zone).Single()].Values)]
                : PeriodsOf(zone).Select(period => means[period]);
    }

    private static IEnumerable<Period> PeriodsOf(CaptureZone zone) =>
        zone.TravelTime is { } time
            ? Enumerable.Range(0, Periods).Select(period => new Period(zone.At - (time * (Periods - period) / Periods), zone.At - (time * (Periods - period - 1) / Periods)))
            : [new(0, zone.At)];

    private void Follow(Period period)
    {
        float[]? flows = null;
        foreach (MeanFlow mean in means.Values.Where(mean => mean.ShareIn(period) > 0))
        {
            flows ??= sampler.Read();
            mean.Add(flows, period);
        }
    }
}
