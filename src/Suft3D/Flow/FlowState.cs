using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Flow.Connections;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

/// <summary>The pressure head at every node, and what follows from each node's own.</summary>
internal sealed class FlowState
{
    public const int Free = -1;

    private readonly int[] partStart;
    private readonly Part[] parts;

    public FlowState(ControlVolumes graph, IReadOnlyList<Material> materials)
    {
        Graph = graph;
        Materials = materials;
        partStart = graph.PartStart;
        parts = graph.Parts;
        Laws = [.. materials.Select(material => material.Table)];
        Drains = Laws.Any(table => table.Law.Drains);
        Elevation = [.. Enumerable.Range(0, graph.NodeCount).Select(node => graph[node].Position.Z - Datum)];
        PressureHead = new double[graph.NodeCount];
        Head = new double[graph.NodeCount];
        Holder = new int[graph.NodeCount];
        Array.Fill(Holder, Free);
        Hydraulics = new Hydraulics[parts.Length];
        Conduction = new Conduction[Drains ? parts.Length : 0];
        LaggedRange = new PressureRange[Drains ? graph.NodeCount : 0];
        Storage = new Storage(this);
    }

    public ControlVolumes Graph { get; }

    public IReadOnlyList<Material> Materials { get; }

    public LawTable[] Laws { get; }

    /// <summary>Whether any material drains. If none does, the equations are linear.</summary>
    public bool Drains { get; }

    /// <summary>Elevations and heads are counted from the foot of the mesh, so that their differences keep their digits.</summary>
    public double Datum => Graph.Mesh.Lowest.Z;

    public double[] Elevation { get; }

    public double[] PressureHead { get; }

    public double[] Head { get; }

    /// <summary>By part, at the node itself.</summary>
    public Hydraulics[] Hydraulics { get; }

    /// <summary>By part.</summary>
    public Conduction[] Conduction { get; }

    /// <summary>
    /// The range of pressure head over which each node's kr is averaged. It is taken from the heads at the start of a step,
    /// because the flow between two nodes would otherwise depend on the nodes above and below both.
    /// </summary>
    public PressureRange[] LaggedRange { get; }

    public Storage Storage { get; }

    /// <summary>The boundary that holds each node's head, or <see cref="Free"/>.</summary>
    public int[] Holder { get; }

    public bool IsFree(int node) => Holder[node] == Free;

    /// <summary>Whether any of a node's materials drains.</summary>
    public bool DrainsAt(int node)
    {
        foreach (Part part in Graph.PartsOf(node))
        {
            if (Laws[part.Material].Law.Drains)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sets a node's pressure head. <see cref="Storage"/> depends on its neighbours' too, so it is brought up to date apart.</summary>
    public void Set(int node, double pressureHead)
    {
        PressureHead[node] = pressureHead;
        Head[node] = pressureHead + Elevation[node];
        for (int part = partStart[node]; part < partStart[node + 1]; part++)
        {
            LawTable law = Laws[parts[part].Material];
            LawSample sample = law.Sample(pressureHead);
            Hydraulics[part] = sample.Hydraulics;
            if (Drains)
            {
                Conduction[part] = Conduct(law, parts[part], sample.Conductivity, node);
            }
        }
    }

    /// <summary>Takes a node's <see cref="LaggedRange"/> from the present heads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LagRange(int node)
    {
        var range = PressureRange.At(Graph, PressureHead, node);
        if (range.Fall != LaggedRange[node].Fall || range.Rise != LaggedRange[node].Rise)
        {
            LaggedRange[node] = range;
            Set(node, PressureHead[node]);
        }
    }

    /// <summary>θ at the node itself.</summary>
    public double WaterContent(int part) => Laws[parts[part].Material].Law.ResidualWater + Hydraulics[part].Drainable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Conduction Conduct(LawTable law, in Part part, in CurvePoint curve, int node)
    {
        PressureRange range = LaggedRange[node];
        if (range.IsEmpty || curve.PressureHead >= range.Fall)
        {
            return new(curve, Elevation[node], curve.Value, curve.Slope, range.Fall + range.Rise);
        }

        var mean = HeightMean.OfConductivity(law, part, curve, range);
        return new(curve, Elevation[node], mean.Value, mean.Slope, range.Fall + range.Rise);
    }
}
