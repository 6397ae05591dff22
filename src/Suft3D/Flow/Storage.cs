using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>The slopes of a node's stored water in its own pressure head, and in those of the nodes above and below it (m²).</summary>
internal readonly record struct StorageSlopes(double ByOwn, double ByAbove, double ByBelow);

/// <summary>The water at each node: S = Σ V·mean(θ - θr) over its parts + (Σ V·Ss + open area)·h. The mean is over the height of the part.</summary>
internal sealed class Storage
{
    /// <summary>Keeps the Jacobian of a closed, incompressible or bone-dry region from being singular (1/m). The residual is untouched.</summary>
    private const double LeastCapacity = 1e-13;

    private readonly FlowState state;
    private readonly ControlVolumes graph;
    private readonly double[] meanDrainable;
    private readonly Lazy<LawTable?[]> immobileTables;

    public Storage(FlowState state)
    {
        this.state = state;
        graph = state.Graph;
        meanDrainable = new double[graph.Parts.Length];
        immobileTables = new(() => [.. state.Materials.Select(material => material.Partition.TabulateImmobile(material.Table))]);
        Stored = new double[graph.NodeCount];
        Saturated = new double[graph.NodeCount];
        Confined = new double[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach ((int material, double volume) in graph.PartsOf(node))
            {
                double[] elastic = state.Laws[material].Law.Drains ? Saturated : Confined;
                elastic[node] += volume * state.Materials[material].SpecificStorage;
            }
        }
    }

    /// <summary>The water that the pressure heads account for (m³): drainable, elastic, ponded and in bores.</summary>
    public double[] Stored { get; }

    /// <summary>Water stored per metre of positive pressure head (m²): elastic, ponded and in bores.</summary>
    public double[] Saturated { get; }

    /// <summary>Water stored per metre of any pressure head, in materials that never drain (m²).</summary>
    public double[] Confined { get; }

    /// <summary>The plan area of ponds and bores, for the nodes that have one (m²).</summary>
    public Dictionary<int, double> OpenArea { get; } = [];

    /// <summary>Lets water stand above a node, as deep as its pressure head.</summary>
    public void AddOpenWater(int node, double area)
    {
        OpenArea[node] = OpenArea.GetValueOrDefault(node) + area;
        Saturated[node] += area;
    }

    /// <summary>The slope of <see cref="Stored"/> that does not come from the retention law, at some pressure head (m²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Linear(int node, double pressureHead) => Confined[node] + (pressureHead >= 0 ? Saturated[node] : 0);

    public void Update(WorkTeam team) => team.For(Stored.Length, this, static (self, batch) =>
        {
            for (int node = batch.From; node < batch.To; node++)
            {
                self.Update(node);
            }
        });

    /// <summary>Brings a node's water up to date with the heads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StorageSlopes Update(int node)
    {
        double[] heads = state.PressureHead;
        double head = heads[node];
        double fall = 0;
        double fallSlope = 0;
        double rise = 0;
        double riseSlope = 0;
        if (state.Drains)
        {
            (fall, fallSlope) = PressureRange.AcrossHalf(graph.Above[node], head - heads[graph.Above[node].Neighbour]);
            (rise, riseSlope) = PressureRange.AcrossHalf(graph.Below[node], heads[graph.Below[node].Neighbour] - head);
        }

        bool isUniform = (fall == 0 && rise == 0) || head >= fall;
        double capacity = Linear(node, head);
        double stored = capacity * head;
        double byAbove = 0;
        double byBelow = 0;
        for (int index = graph.PartStart[node]; index < graph.PartStart[node + 1]; index++)
        {
            ref readonly Part part = ref graph.Parts[index];
            HeightMean mean = isUniform
                ? new(state.Hydraulics[index].Drainable, state.Hydraulics[index].Capacity, 0, 0)
                : HeightMean.OfWater(state.Laws[part.Material], part, head, new(fall, rise));
            meanDrainable[index] = mean.Value;
            stored += part.Volume * mean.Value;
            capacity += part.Volume * (mean.Slope + LeastCapacity);
            byAbove += part.Volume * mean.ByTop * fallSlope;
            byBelow += part.Volume * mean.ByFoot * riseSlope;
        }

        Stored[node] = stored;
        return new(capacity - byAbove - byBelow, byAbove, byBelow);
    }

    /// <summary>The mean θ of a part.</summary>
    public double WaterContent(int part) => state.Laws[graph.Parts[part].Material].Law.ResidualWater + meanDrainable[part];

    /// <summary>The mean θm and θim of a part.</summary>
    public WaterShares Split(int node, int part)
    {
        Material material = state.Materials[graph.Parts[part].Material];
        double water = WaterContent(part);
        if (immobileTables.Value[graph.Parts[part].Material] is not { } table)
        {
            return material.Partition.Split(material.Table, water, state.Hydraulics[part].RelativeConductivity);
        }

        var range = PressureRange.At(graph, state.PressureHead, node);
        double immobile = table.Law.ResidualWater + HeightMean.OfWater(table, graph.Parts[part], state.PressureHead[node], range).Value;
        return new(Math.Max(water - immobile, 0), Math.Min(immobile, water));
    }

    /// <summary>Σ θ·V over a node's parts (m³).</summary>
    public double PoreWater(int node) => PoreWater(graph.PartStart[node], graph.PartStart[node + 1]);

    /// <summary>Σ θ·V over the mesh (m³).</summary>
    public double PoreWater() => PoreWater(0, graph.Parts.Length);

    /// <summary>The water in a node's pond or bore (m³).</summary>
    public double OpenWater(int node) => state.PressureHead[node] > 0 && OpenArea.Count > 0 ? OpenArea.GetValueOrDefault(node) * state.PressureHead[node] : 0;

    /// <summary>All the water in ponds and bores (m³).</summary>
    public double OpenWater() => OpenArea.Keys.Sum(OpenWater);

    /// <summary>All the water in elastic storage, counted from zero pressure head (m³).</summary>
    public double ElasticWater()
    {
        double water = 0;
        for (int node = 0; node < Stored.Length; node++)
        {
            water += Linear(node, state.PressureHead[node]) * state.PressureHead[node];
        }

        return water - OpenWater();
    }

    private double PoreWater(int firstPart, int endPart)
    {
        double water = 0;
        for (int part = firstPart; part < endPart; part++)
        {
            water += graph.Parts[part].Volume * WaterContent(part);
        }

        return water;
    }
}
