using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>The water at each node: S = Σ V·mean(θ - θr) over its parts + (Σ V·Ss + open area)·h. The mean is over the height of the part.</summary>
internal sealed class Storage
{
    private readonly FlowState state;
    private readonly ControlVolumes graph;
    private readonly bool hasStores;
    private readonly Lazy<LawTable?[]> immobileTables;

    public Storage(FlowState state)
    {
        this.state = state;
        graph = state.Graph;
        MeanDrainable = new double[graph.Parts.Length];
        immobileTables = new(() => [.. state.Materials.Select(material => material.Partition.TabulateImmobile(material.Table))]);
        hasStores = graph.Mesh.Continua.Kinds.Contains(Continuum.Store);
        Stored = new double[graph.NodeCount];
        Capacity = new double[graph.NodeCount];
        Saturated = new double[graph.NodeCount];
        Confined = new double[graph.NodeCount];
        Drainable = new double[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach ((int material, double volume) in graph.PartsOf(node))
            {
                double[] elastic = state.Laws[material].Law.Drains ? Saturated : Confined;
                elastic[node] += volume * state.Materials[material].SpecificStorage;
                Drainable[node] += volume * state.Laws[material].Law.Range;
            }
        }
    }

    /// <summary>The water that the pressure heads account for (m³): drainable, elastic, ponded and in bores.</summary>
    public double[] Stored { get; }

    /// <summary>By part: the mean of θ - θr.</summary>
    public double[] MeanDrainable { get; }

    /// <summary>The slope of <see cref="Stored"/> in the node's pressure head (m²).</summary>
    public double[] Capacity { get; }

    /// <summary>Water stored per metre of positive pressure head (m²): elastic, ponded and in bores.</summary>
    public double[] Saturated { get; }

    /// <summary>Water stored per metre of any pressure head, in materials that never drain (m²).</summary>
    public double[] Confined { get; }

    /// <summary>The most water that can drain from a node: Σ V·(θs - θr) (m³).</summary>
    public double[] Drainable { get; }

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
    public double Linear(int node, double pressureHead) => Confined[node] + (pressureHead >= 0 ? Saturated.At(node) : 0);

    /// <summary>The most that a node can gain (m³). Only a matrix that only stores has a limit, since no pressure drives water out of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Room(int node) => hasStores && graph.ContinuumOf(node) == Continuum.Store ? Math.Max(Drainable[node] - Stored[node], 0) : double.MaxValue;

    /// <summary>The mean θ of a part.</summary>
    public double WaterContent(int part) => state.Laws[graph.Parts[part].Material].Law.ResidualWater + MeanDrainable[part];

    /// <summary>The mean θm and θim of a part.</summary>
    public WaterShares Split(int node, int part)
    {
        Material material = state.Materials[graph.Parts[part].Material];
        double water = WaterContent(part);
        if (immobileTables.Value[graph.Parts[part].Material] is not { } table)
        {
            return material.Partition.Split(material.Table, water, state.HydraulicsOf(part).RelativeConductivity);
        }

        Hydraulics mean = HeightMean.Of(table, graph.Parts[part], state.Profile[node], table.Sample(state.PressureHead[node]));
        double immobile = table.Law.ResidualWater + mean.Drainable;
        return new(Math.Max(water - immobile, 0), Math.Min(immobile, water));
    }

    /// <summary>Σ θ·V over a node's parts (m³).</summary>
    public double PoreWater(int node) => PoreWater(graph.PartStart[node], graph.PartStart[node + 1]);

    /// <summary>Σ θ·V over the mesh (m³).</summary>
    public double PoreWater() => state.Ranks.Sum(graph.Halo.Owned.Sum(owned => PoreWater(graph.PartStart[owned.From], graph.PartStart[owned.To])));

    /// <summary>The water in a node's pond or bore (m³).</summary>
    public double OpenWater(int node) =>
        state.PressureHead[node] > 0 && OpenArea.Count > 0 ? OpenArea.GetValueOrDefault(node) * state.PressureHead[node] : 0;

    /// <summary>All the water in ponds and bores (m³).</summary>
    public double OpenWater() => state.Ranks.Sum(OpenArea.Keys.Sum(OpenWater));

    /// <summary>All the water in elastic storage, counted from zero pressure head (m³).</summary>
    public double ElasticWater()
    {
        double water = 0;
        foreach (Batch owned in graph.Halo.Owned)
        {
            for (int node = owned.From; node < owned.To; node++)
            {
                water += Linear(node, state.PressureHead[node]) * state.PressureHead[node];
            }
        }

        return state.Ranks.Sum(water) - OpenWater();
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
