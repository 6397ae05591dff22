using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

/// <summary>The pressure head at every node, and all that follows from it alone.</summary>
internal sealed class FlowState
{
    public const int Free = -1;

    private readonly int[] partStart;
    private readonly Part[] parts;

    public FlowState(ControlVolumes graph, IReadOnlyList<Material> materials)
    {
        (Graph, Materials, partStart, parts) = (graph, materials, graph.PartStart, graph.Parts);
        Laws = [.. materials.Select(material => material.Table)];
        int size = graph.NodeCount;
        (Elevation, PressureHead, Head, Stored) = (new double[size], new double[size], new double[size], new double[size]);
        (SaturatedStorage, ConfinedStorage, OpenArea) = (new double[size], new double[size], []);
        Holder = new int[size];
        Array.Fill(Holder, Free);
        Hydraulics = new Hydraulics[parts.Length];
        for (int node = 0; node < graph.MeshNodeCount; node++)
        {
            Elevation[node] = graph.Mesh.Nodes[node].Z - Datum;
            foreach ((int material, double volume) in graph.PartsOf(node))
            {
                (Laws[material].Law.Drains ? SaturatedStorage : ConfinedStorage)[node] += volume * materials[material].SpecificStorage;
            }
        }
    }

    public ControlVolumes Graph { get; }

    public IReadOnlyList<Material> Materials { get; }

    public LawTable[] Laws { get; }

    /// <summary>Elevations and heads are counted from the foot of the mesh, so that their differences keep their digits.</summary>
    public double Datum => Graph.Mesh.Lowest.Z;

    public double[] Elevation { get; }

    public double[] PressureHead { get; }

    public double[] Head { get; }

    /// <summary>By part.</summary>
    public Hydraulics[] Hydraulics { get; }

    /// <summary>The water that the pressure head accounts for (m³): drainable, elastic, ponded and in bores.</summary>
    public double[] Stored { get; }

    /// <summary>Water stored per metre of positive pressure head (m²): elastic, ponded and in bores.</summary>
    public double[] SaturatedStorage { get; }

    /// <summary>Water stored per metre of any pressure head, in materials that never drain (m²).</summary>
    public double[] ConfinedStorage { get; }

    /// <summary>The plan area of ponds and bores, for the nodes that have one (m²).</summary>
    public Dictionary<int, double> OpenArea { get; }

    /// <summary>The boundary that holds each node's head, or <see cref="Free"/>.</summary>
    public int[] Holder { get; }

    public bool IsFree(int node) => Holder[node] == Free;

    /// <summary>Lets water stand above a node, as deep as its pressure head.</summary>
    public void AddOpenWater(int node, double area)
    {
        OpenArea[node] = OpenArea.GetValueOrDefault(node) + area;
        SaturatedStorage[node] += area;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int node, double pressureHead)
    {
        (PressureHead[node], Head[node]) = (pressureHead, pressureHead + Elevation[node]);
        double stored = LinearStorage(node) * pressureHead;
        for (int part = partStart[node], end = partStart[node + 1]; part < end; part++)
        {
            Hydraulics state = Hydraulics[part] = Laws[parts[part].Material].At(pressureHead);
            stored += parts[part].Volume * state.Drainable;
        }

        Stored[node] = stored;
    }

    /// <summary>The slope of <see cref="Stored"/> that does not come from the retention law (m²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LinearStorage(int node) => ConfinedStorage[node] + (PressureHead[node] >= 0 ? SaturatedStorage[node] : 0);

    public double WaterContent(int part) => Laws[parts[part].Material].Law.ResidualWater + Hydraulics[part].Drainable;

    /// <summary>Σ θ·V over a node's parts (m³).</summary>
    public double PoreWater(int node)
    {
        double water = 0;
        for (int part = partStart[node]; part < partStart[node + 1]; part++)
        {
            water += parts[part].Volume * WaterContent(part);
        }

        return water;
    }

    /// <summary>Σ θ·V over the mesh (m³).</summary>
    public double PoreWater()
    {
        double water = 0;
        for (int part = 0; part < parts.Length; part++)
        {
            water += parts[part].Volume * WaterContent(part);
        }

        return water;
    }

    /// <summary>All the water in ponds and bores (m³).</summary>
    public double OpenWater() => OpenArea.Sum(open => open.Value * Math.Max(PressureHead[open.Key], 0));

    /// <summary>All the water in elastic storage, counted from zero pressure head (m³).</summary>
    public double ElasticWater()
    {
        double water = 0;
        for (int node = 0; node < Head.Length; node++)
        {
            water += LinearStorage(node) * PressureHead[node];
        }

        return water - OpenWater();
    }

    /// <summary>
    /// Darcy's law: the part whose relative conductivity a link uses, given its flow at saturation.
    /// It is the upstream one, or with no flow the wetter one, so that both ends of an edge agree.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Upstream(double saturatedFlow, int ownPart, int otherPart) =>
        saturatedFlow > 0 || (saturatedFlow == 0 && Hydraulics[ownPart].RelativeConductivity > Hydraulics[otherPart].RelativeConductivity) ? ownPart : otherPart;

    /// <summary>The flow away from a node along one of its links (m³/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Flow(int node, in Link link)
    {
        double saturatedFlow = link.Coupling * (Head[node] - Head[link.Neighbour]);
        return saturatedFlow * Hydraulics[Upstream(saturatedFlow, link.OwnPart, link.OtherPart)].RelativeConductivity;
    }
}
