using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>By slot: the mean flows of a step (m³/s) and how fast they changed (m³/s²). They are those of <paramref name="Lag"/> before its end (s).</summary>
internal readonly record struct EdgeTrends(double[] Mean, float[] Slope, double Lag);

/// <summary>
/// Judges a converged flow step by the error in its mean flows. For backward Euler that is half their change, and for BDF2 a share of
/// their gap from a straight line through the earlier ones. It is compared with the flow itself, or with how far that has ever been from its
/// initial value if that is less, so that a steady regional flow cannot hide a local event.
/// </summary>
internal sealed class StepControl
{
    /// <summary>Errors are weighed against the water moved in at least this share of the time between two stops.</summary>
    private const double Horizon = 0.1;

    /// <summary>The same for the first step after a change in the forcing, of which there is only one.</summary>
    private const double FirstHorizon = 0.25;

    /// <summary>
    /// Backward Euler's errors smear a front and add up, where BDF2's change sign across it and mostly cancel. Allowed this multiple
    /// of the default tolerance, they leave results about as accurate. The multiple falls toward 1 with the root of a tighter one.
    /// </summary>
    private const double SecondOrderAllowance = 4;

    /// <summary>The error allowed in any node's water content, as a multiple of the tolerance.</summary>
    private const double NodeShare = 1.5;

    /// <summary>The water that may cross a dynamic partition in a step, as a share of the mobile water and a multiple of the tolerance.</summary>
    private const double PartitionShare = 10;

    /// <summary>Where kr all but jumps at saturation, so does the partition, in a step of any length. So it may shorten a step by only this factor.</summary>
    private const double MostPartitionCut = 10;

    /// <summary>The error allowed in the release from elastic storage, as a share of all release and a multiple of the tolerance.</summary>
    private const double ElasticShare = 1;

    /// <summary>A change in flow under this share of the flows does not count, however small the event that it belongs to.</summary>
    private const double NegligibleFlowShare = 1e-3;

    /// <summary>Nor does one under this multiple of the rounding error in the flows.</summary>
    private const double NoiseMargin = 1e3;

    /// <summary>A dynamic partition is watched where kr changes by more than this share in a step.</summary>
    private const double NotableConductivityChange = 0.05;

    /// <summary>Mobile water counts as at least this share of θs − θr, so that dry fissures do not stall the run.</summary>
    private const double LeastMobileShare = 0.01;

    private readonly FlowState state;
    private readonly FlowSnapshot before;
    private readonly FlowSettings settings;
    private readonly WorkTeam team;
    private readonly float[] initialFlow;
    private readonly double[] storageRate;
    private readonly float[] storageSlope;
    private readonly bool hasDynamicPartition;
    private readonly double perAllowance;
    private double largestDeparture;
    private double largestFlow;
    private double flowError;
    private Changes changes;

    public StepControl(FlowState state, FlowSnapshot before, double[] initialFlow, FlowSettings settings, bool evaporates, WorkTeam team)
    {
        this.state = state;
        this.before = before;
        this.settings = settings;
        this.team = team;
        this.initialFlow = Array.ConvertAll(initialFlow, flow => (float)flow);
        storageRate = new double[state.Head.Length];
        storageSlope = new float[state.Head.Length];

        // What evaporates is set by the water that is left near the surface after each rain. Errors in that have one sign, and add up.
        perAllowance = evaporates ? 1 : 1 / Math.Clamp(SecondOrderAllowance * Math.Sqrt(settings.Tolerance / FlowSettings.DefaultTolerance), 1, SecondOrderAllowance);
        hasDynamicPartition = state.Materials.Any(material => material.Partition is DynamicPartition);
    }

    /// <summary>The error allowed in the last step's flows as a share of them, or their change if that was less. Flow that has come to rest then stays so.</summary>
    public double FlowError => flowError;

    public void Sync(SavedState saved)
    {
        state.Graph.Slots.Sync(saved, "flow.initial_flow", initialFlow);
        state.Halo.Sync(saved, "flow.storage_rate", storageRate);
        saved.Sync("flow.largest_departure", ref largestDeparture);
        saved.Sync("flow.largest_flow", ref largestFlow);
        if (saved.Knows("flow.storage_slope"))
        {
            state.Halo.Sync(saved, "flow.storage_slope", storageSlope);
            saved.Sync("flow.error_share", ref flowError);
        }
    }

    /// <summary>The factor by which a step could have been longer. It is under 1 if the step was too long.</summary>
    /// <param name="last">The flows of the step before.</param>
    /// <param name="final">Those at this one's end.</param>
    /// <param name="weights">Its own.</param>
    /// <param name="span">The time between its two stops (s).</param>
    /// <param name="noise">The rounding error of all the flows (m³/s).</param>
    public double Judge(EdgeTrends last, double[] final, Bdf2Weights weights, double span, double noise)
    {
        changes = state.Halo.Sum(team, state.Graph.MeshNodeCount, (Self: this, last, final, weights), static (s, batch) =>
            s.Self.MeasureEdges(s.last, s.final, s.weights, batch) + s.Self.MeasureNodes(s.weights, batch)
        );
        if (settings.Targets is not null)
        {
            return 1 / changes.Node;
        }

        double unresolved = NoiseMargin * noise;
        double flowScale = EventFlow() + unresolved;
        double edgeError = Error(changes.Change, perAllowance * changes.Gap, weights, settings.Tolerance * flowScale);

        // Near a well the flows are steady long before the drawdown is, so elastic storage is judged on its own. It has no front, and so no allowance.
        double storageScale = changes.Storage + (NegligibleFlowShare * flowScale) + unresolved;
        double elasticError = Error(changes.Elastic, changes.ElasticGap, weights, ElasticShare * settings.Tolerance * storageScale);
        double error = Math.Max(edgeError, elasticError);

        // Relative to a step's own water the error has the method's order, and relative to the horizon's, one more.
        double order = 1 + weights.SecondOrderShare;
        double byEdges = Math.Max(Math.Pow(error, -1 / order), Math.Pow((weights.Last == 0 ? FirstHorizon : Horizon) * span / (weights.Length * error), 1 / (order + 1)));
        double byNodes = Math.Sqrt(NodeShare * settings.Tolerance / changes.Node);
        double byPartition = PartitionShare * settings.Tolerance / changes.Partition;
        double byFlow = Math.Min(byEdges, byNodes);
        return Math.Min(byFlow, Math.Max(byPartition, byFlow / MostPartitionCut));
    }

    public void Accept(Bdf2Weights weights)
    {
        double allowed = Math.Min(settings.Tolerance, FlowSettings.DefaultTolerance) * Math.Min(EventFlow(), changes.Flow);
        flowError = changes.Flow > 0 ? Math.Min(allowed, 0.5 * changes.Change) / changes.Flow : 0;
        largestDeparture = Math.Max(largestDeparture, changes.Departure);
        largestFlow = Math.Max(largestFlow, changes.Flow);
        team.For(storageRate.Length, (Self: this, weights), static (s, batch) => s.Self.FollowStorage(s.weights, batch));
    }

    /// <summary>The error in mean flows as a multiple of what is allowed. After a jump in the flows their trend misleads, and backward Euler's is the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Error(double change, double gap, in Bdf2Weights weights, double allowed)
    {
        double firstOrder = 0.5 * change;
        double secondOrder = double.MinNative(weights.ErrorShare * gap, firstOrder);
        return change == 0 ? 0 : double.Lerp(firstOrder, secondOrder, weights.SecondOrderShare) / allowed;
    }

    private double EventFlow() =>
        Math.Min(changes.Flow + (NegligibleFlowShare * largestFlow), Math.Max(changes.Departure, largestDeparture)) + (NegligibleFlowShare * changes.Flow);

    private void FollowStorage(in Bdf2Weights weights, Batch batch)
    {
        double[] stored = state.Storage.Stored;
        double[] storedBefore = before.Stored;
        double perLength = 1 / weights.Length;
        double perSpacing = 2 / (weights.Length + weights.Last);
        for (int node = batch.From; node < batch.To; node++)
        {
            double rate = perLength * (stored[node] - storedBefore[node]);
            storageSlope[node] = (float)(perSpacing * (rate - storageRate[node]));
            storageRate[node] = rate;
        }
    }

    private Changes MeasureEdges(in EdgeTrends last, double[] finalFlow, in Bdf2Weights weights, Batch batch)
    {
        Range slots = state.Graph.Pattern.RowStart[batch.From]..state.Graph.Pattern.RowStart[batch.To];
        ReadOnlySpan<double> final = finalFlow.AsSpan(slots);
        ReadOnlySpan<double> mean = last.Mean.AsSpan(slots);
        ReadOnlySpan<float> slope = last.Slope.AsSpan(slots);
        ReadOnlySpan<float> initial = initialFlow.AsSpan(slots);
        double lag = last.Lag;
        double reach = weights.Reach;
        Vector<double> change = default;
        Vector<double> gap = default;
        Vector<double> flow = default;
        Vector<double> departure = default;
        int slot = 0;
        for (; slot <= final.Length - Lanes.Count; slot += Lanes.Count)
        {
            Vector<double> now = Lanes.Load(final, slot);
            Vector<double> rise = now - Lanes.Load(mean, slot);
            Vector<double> trend = Lanes.Load(slope, slot);
            change += Vector.Abs(rise - (lag * trend));
            gap += Vector.Abs(rise - (reach * trend));
            flow += Vector.Abs(now);
            departure += Vector.Abs(now - Lanes.Load(initial, slot));
        }

        Changes sums = new() { Change = Vector.Sum(change), Gap = Vector.Sum(gap), Flow = Vector.Sum(flow), Departure = Vector.Sum(departure) };
        for (; slot < final.Length; slot++)
        {
            double rise = final[slot] - mean[slot];
            sums += new Changes
            {
                Change = Math.Abs(rise - (lag * slope[slot])),
                Gap = Math.Abs(rise - (reach * slope[slot])),
                Flow = Math.Abs(final[slot]),
                Departure = Math.Abs(final[slot] - initial[slot]),
            };
        }

        return sums;
    }

    private Changes MeasureNodes(in Bdf2Weights weights, Batch batch)
    {
        double step = weights.Length;
        double spacing = 0.5 * (step + weights.Last);
        double elastic = 0;
        double elasticGap = 0;
        double storage = 0;
        double worst = 0;
        double partition = 0;
        for (int node = batch.From; node < batch.To; node++)
        {
            if (!state.IsFree(node) || state.PressureHead[node] == before.PressureHead[node])
            {
                continue;
            }

            double stored = state.Storage.Stored[node] - before.Stored[node];
            double unforeseen = stored - (step * storageRate[node]);
            double gap = Math.Abs(unforeseen - (step * spacing * storageSlope[node])) * weights.Reach / spacing;
            double error = settings.Targets is { } targets
                ? ShareOfTarget(node, stored, targets)
                : Error(Math.Abs(unforeseen), perAllowance * gap, weights, state.Graph.VolumeOf(node) + state.Storage.Saturated[node]);
            worst = double.MaxNative(worst, error);
            if (IsElastic(node))
            {
                elastic += Math.Abs(unforeseen);
                elasticGap += gap;
            }

            storage += Math.Abs(stored);
            partition = hasDynamicPartition ? double.MaxNative(partition, PartitionShift(node)) : 0;
        }

        return new() { Elastic = elastic / step, ElasticGap = elasticGap / step, Storage = storage / step, Node = worst, Partition = partition };
    }

    private bool IsElastic(int node) =>
        state.Storage.Confined[node] > 0 || (state.PressureHead[node] > 0 && before.PressureHead[node] > 0 && state.Storage.Saturated[node] > 0);

    /// <summary>A front that wets the fissures stores almost no water, yet moves much of it across the partition, with its solute.</summary>
    private double PartitionShift(int node)
    {
        double shift = 0;
        for (int part = state.Graph.PartStart[node]; part < state.Graph.PartStart[node + 1]; part++)
        {
            Material material = state.Materials[state.Graph.Parts[part].Material];
            Hydraulics now = state.HydraulicsOf(part);
            Hydraulics earlier = material.Table.At(before.PressureHead[node]);
            double change = Math.Abs(now.RelativeConductivity - earlier.RelativeConductivity);
            if (material.Partition is DynamicPartition && change > NotableConductivityChange * now.RelativeConductivity)
            {
                WaterShares after = material.Split(now);
                WaterShares first = material.Split(earlier);
                double mobile = Math.Max(after.Mobile, first.Mobile) + (LeastMobileShare * material.Retention.Range);
                shift = Math.Max(shift, Math.Abs(after.Immobile - first.Immobile) / mobile);
            }
        }

        return shift;
    }

    /// <summary>The head target applies only to elastic storage. Elsewhere a head can jump, however short the step.</summary>
    private double ShareOfTarget(int node, double stored, StepTargets targets)
    {
        double pores = 0;
        foreach ((int material, double volume) in state.Graph.PartsOf(node))
        {
            pores += volume * state.Laws[material].Law.SaturatedWater;
        }

        double storage =
            state.Storage.Confined[node] + (before.PressureHead[node] >= 0 && state.PressureHead[node] >= 0 ? state.Storage.Saturated[node] : 0);
        double rise = storage > 0 ? state.PressureHead[node] - before.PressureHead[node] : 0;
        return Math.Max(Math.Abs(stored) / (pores * targets.Saturation), Math.Abs(rise) / targets.PressureHead);
    }

    /// <summary>Sums of the edges' flows, the rates of storage and their changes (m³/s), and the worst nodes' measures.</summary>
    private readonly record struct Changes(
        double Change,
        double Gap,
        double Flow,
        double Departure,
        double Elastic,
        double ElasticGap,
        double Storage,
        double Node,
        double Partition
    ) : IAdditionOperators<Changes, Changes, Changes>
    {
        public static Changes operator +(Changes a, Changes b) =>
            new(
                a.Change + b.Change,
                a.Gap + b.Gap,
                a.Flow + b.Flow,
                a.Departure + b.Departure,
                a.Elastic + b.Elastic,
                a.ElasticGap + b.ElasticGap,
                a.Storage + b.Storage,
                Math.Max(a.Node, b.Node),
                Math.Max(a.Partition, b.Partition)
            );
    }
}
