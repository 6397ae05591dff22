using System.Numerics;
using System.Numerics.Tensors;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Judges a converged flow step. Backward Euler takes each edge's flow at the end of the step, so its error in the water
/// moved is half the change in that flow. That is compared with the flow itself, or with how far it has ever been from its
/// initial value if that is less, so that a steady regional flow cannot hide a local event.
/// </summary>
internal sealed class StepControl
{
    /// <summary>Errors are weighed against the water moved in at least this share of the time between two stops.</summary>
    private const double Horizon = 0.1;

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
    private readonly bool hasDynamicPartition;
    private double largestDeparture;
    private double largestFlow;
    private Changes changes;

    public StepControl(FlowState state, FlowSnapshot before, double[] initialFlow, FlowSettings settings, WorkTeam team)
    {
        this.state = state;
        this.before = before;
        this.settings = settings;
        this.team = team;
        this.initialFlow = Array.ConvertAll(initialFlow, flow => (float)flow);
        storageRate = new double[state.Head.Length];
        hasDynamicPartition = state.Materials.Any(material => material.Partition is DynamicPartition);
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("flow.initial_flow", initialFlow);
        saved.Sync("flow.storage_rate", storageRate);
        saved.Sync("flow.largest_departure", ref largestDeparture);
        saved.Sync("flow.largest_flow", ref largestFlow);
    }

    /// <summary>The factor by which the step could have been longer. It is under 1 if the step was too long.</summary>
    public double Judge(double[] oldFlow, double[] newFlow, double step, double span, double noise)
    {
        changes = team.Sum(state.Graph.MeshNodeCount, (Self: this, oldFlow, newFlow, step), static (s, batch) =>
            s.Self.Measure(s.oldFlow, s.newFlow, s.step, batch)
        );
        if (settings.Targets is not null)
        {
            return 1 / changes.Node;
        }

        double unresolved = NoiseMargin * noise;
        double eventFlow = Math.Min(changes.Flow + (NegligibleFlowShare * largestFlow), Math.Max(changes.Departure, largestDeparture));
        double flowScale = eventFlow + (NegligibleFlowShare * changes.Flow) + unresolved;
        double flowError = changes.Change == 0 ? 0 : 0.5 * changes.Change / (settings.Tolerance * flowScale);

        // Near a well the flows are steady long before the drawdown is, so elastic storage is judged on its own.
        double storageScale = changes.Storage + (NegligibleFlowShare * flowScale) + unresolved;
        double elasticError = changes.Elastic == 0 ? 0 : 0.5 * changes.Elastic / (ElasticShare * settings.Tolerance * storageScale);
        double error = Math.Max(flowError, elasticError);

        // Relative to a step's own water the error is first order, and relative to the horizon's, second.
        double byEdges = Math.Max(1 / error, Math.Sqrt(Horizon * span / (step * error)));
        double byNodes = Math.Sqrt(NodeShare * settings.Tolerance / changes.Node);
        double byPartition = PartitionShare * settings.Tolerance / changes.Partition;
        double byFlow = Math.Min(byEdges, byNodes);
        return Math.Min(byFlow, Math.Max(byPartition, byFlow / MostPartitionCut));
    }

    public void Accept(double step)
    {
        largestDeparture = Math.Max(largestDeparture, changes.Departure);
        largestFlow = Math.Max(largestFlow, changes.Flow);
        team.For(storageRate.Length, (state.Storage.Stored, Before: before.Stored, storageRate, step), static (s, batch) =>
        {
            TensorPrimitives.Subtract(batch.Of(s.Stored), batch.Of(s.Before), batch.Of(s.storageRate));
            TensorPrimitives.Divide(batch.Of(s.storageRate), s.step, batch.Of(s.storageRate));
        });
    }

    private Changes Measure(double[] oldFlow, double[] newFlow, double step, Batch batch) =>
        MeasureEdges(oldFlow, newFlow, batch) + MeasureNodes(step, batch);

    private Changes MeasureEdges(double[] oldFlow, double[] newFlow, Batch batch)
    {
        double change = 0;
        double flow = 0;
        double departure = 0;
        int end = state.Graph.Pattern.RowStart[batch.To];
        for (int slot = state.Graph.Pattern.RowStart[batch.From]; slot < end; slot++)
        {
            change += Math.Abs(newFlow[slot] - oldFlow[slot]);
            flow += Math.Abs(newFlow[slot]);
            departure += Math.Abs(newFlow[slot] - initialFlow[slot]);
        }

        return new() { Change = change, Flow = flow, Departure = departure };
    }

    private Changes MeasureNodes(double step, Batch batch)
    {
        double elastic = 0;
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
            double unforeseen = Math.Abs(stored - (step * storageRate[node]));
            double error = settings.Targets is { } targets
                ? ShareOfTarget(node, stored, targets)
                : 0.5 * unforeseen / (state.Graph.VolumeOf(node) + state.Storage.Saturated[node]);
            worst = double.MaxNative(worst, error);
            elastic += IsElastic(node) ? unforeseen : 0;
            storage += Math.Abs(stored);
            partition = hasDynamicPartition ? double.MaxNative(partition, PartitionShift(node)) : 0;
        }

        return new() { Elastic = elastic / step, Storage = storage / step, Node = worst, Partition = partition };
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
            Hydraulics now = state.Hydraulics[part];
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
        double Flow,
        double Departure,
        double Elastic,
        double Storage,
        double Node,
        double Partition
    ) : IAdditionOperators<Changes, Changes, Changes>
    {
        public static Changes operator +(Changes a, Changes b) =>
            new(
                a.Change + b.Change,
                a.Flow + b.Flow,
                a.Departure + b.Departure,
                a.Elastic + b.Elastic,
                a.Storage + b.Storage,
                Math.Max(a.Node, b.Node),
                Math.Max(a.Partition, b.Partition)
            );
    }
}
