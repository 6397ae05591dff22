using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Suft3D.Decomposition;
using Suft3D.Discretization;
using Suft3D.Flow.Connections;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>The pressure head at every node, and what follows from each node's own.</summary>
internal sealed class FlowState
{
    public const int Free = -1;

    /// <summary>Keeps the Jacobian of a closed, incompressible or bone-dry region from being singular (1/m). The residual is untouched.</summary>
    private const double LeastCapacity = 1e-13;

    private readonly PressureProfile uniform = new(0, 0, 0, 0, 0, 0);
    private readonly int[] partStart;
    private readonly Part[] parts;

    /// <summary>By part, at the node itself: θ - θr and its slope.</summary>
    private readonly (double Drainable, double Capacity)[] water;

    public FlowState(ControlVolumes graph, IReadOnlyList<Material> materials, bool hasDensity = false)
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
        water = new (double, double)[parts.Length];
        Conduction = new Conduction[Drains ? parts.Length : 0];
        Profile = new PressureProfile[Drains ? graph.NodeCount : 0];
        Storage = new Storage(this);
        IsOutdated = new bool[graph.NodeCount];
        Marks = new NodeMarks(graph.Pattern);
        Exchanges = Exchanges.Of(graph, materials);
        Buoyancy = hasDensity ? new Buoyancy(this) : null;
        SteepLinks = new DarcyLinks(this, isLateral: false);
        LateralLinks = new DarcyLinks(this, isLateral: true);
    }

    public ControlVolumes Graph { get; }

    public Halo Halo => Graph.Halo;

    public Communicator Ranks => Halo.Ranks;

    public DarcyLinks SteepLinks { get; }

    public DarcyLinks LateralLinks { get; }

    public IReadOnlyList<Material> Materials { get; }

    public Exchanges Exchanges { get; }

    /// <summary>Null if no solute changes the density.</summary>
    public Buoyancy? Buoyancy { get; }

    public LawTable[] Laws { get; }

    /// <summary>Whether any material drains. If none does, the equations are linear.</summary>
    public bool Drains { get; }

    /// <summary>Elevations and heads are counted from the foot of the mesh, so that their differences keep their digits.</summary>
    public double Datum => Graph.Mesh.Lowest.Z;

    public double[] Elevation { get; }

    public double[] PressureHead { get; }

    public double[] Head { get; }

    /// <summary>By part.</summary>
    public Conduction[] Conduction { get; }

    /// <summary>By node. Empty if no material drains.</summary>
    public PressureProfile[] Profile { get; }

    public Storage Storage { get; }

    /// <summary>The boundary that holds each node's head, or <see cref="Free"/>.</summary>
    public int[] Holder { get; }

    /// <summary>Whether a node's flows must be worked out again, even if no head has changed.</summary>
    public bool[] IsOutdated { get; }

    public NodeMarks Marks { get; }

    public bool IsFree(int node) => Holder[node] == Free;

    /// <summary>What drives water along an edge: the difference in head, with any buoyancy (m).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Drop(int node, int neighbour, int slot) => Buoyancy is null ? Head[node] - Head[neighbour] : Head[node] - Head[neighbour] + Buoyancy.BySlot[slot];

    /// <summary>How far under a node its water can run out: a pipe's diameter, and otherwise 0 (m).</summary>
    public double InvertDepth(int node)
    {
        double depth = 0;
        foreach (Part part in Graph.PartsOf(node))
        {
            depth = Math.Max(depth, Materials[part.Material].Pipe?.Section.Diameter ?? 0);
        }

        return depth;
    }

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

    /// <summary>A part's law at the node itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Hydraulics HydraulicsOf(int part) =>
        new(water[part].Drainable, Drains ? Conduction[part].Curve.Value : 1, water[part].Capacity, Drains ? Conduction[part].Curve.Slope : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int node, double pressureHead)
    {
        PressureHead[node] = pressureHead;
        Head.At(node) = pressureHead + Elevation.At(node);
        if (Drains && Marks.IsSubmerged(node) && pressureHead > 0.5 * Graph.Above.At(node).Height)
        {
            FollowSubmerged(node, pressureHead);
        }
        else
        {
            FollowLaws(node, pressureHead);
        }
    }

    /// <summary>Takes every node's <see cref="Profile"/> from the present heads. That changes the water that the heads account for.</summary>
    public void UpdateProfiles(WorkTeam team)
    {
        UpdateGhosts();
        team.For(Profile.Length, this, static (self, batch) => self.UpdateProfiles(batch));
        if (Drains)
        {
            Halo.Update(Holder);
            Halo.Update(Profile);
            foreach (int ghost in Halo.Ghosts)
            {
                FollowLaws(ghost, PressureHead[ghost]);
            }
        }
    }

    /// <summary>Gives the ghosts their owners' heads.</summary>
    public void UpdateGhosts()
    {
        Halo.Update(PressureHead);
        foreach (int ghost in Halo.Ghosts)
        {
            Set(ghost, PressureHead[ghost]);
        }
    }

    public void Sync(SavedState saved)
    {
        Span<double> profiles = MemoryMarshal.Cast<PressureProfile, double>(Profile.AsSpan());
        double[] numbers = [.. profiles];
        Halo.Sync(saved, "flow.pressure_head", PressureHead);
        Halo.Sync(saved, "flow.profile", numbers, width: numbers.Length / Head.Length);
        Halo.Sync(saved, "flow.holder", Holder);
        if (saved.IsRestoring)
        {
            numbers.CopyTo(profiles);
            for (int node = 0; node < Head.Length; node++)
            {
                Set(node, PressureHead[node]);
            }
        }
    }

    /// <summary>θ at the node itself.</summary>
    public double WaterContent(int part) => Laws[parts[part].Material].Law.ResidualWater + water[part].Drainable;

    /// <summary>Gives what <see cref="FollowLaws"/> would, for a node that stays under water.</summary>
    private void FollowSubmerged(int node, double pressureHead)
    {
        Marks.Move(node, isSubmerged: true);
        Storage.Stored.At(node) = Storage.Drainable.At(node) + (Storage.Linear(node, pressureHead) * pressureHead);
        int end = partStart.At(node + 1);
        for (int index = partStart.At(node); index < end; index++)
        {
            Conduction.At(index).Submerge(pressureHead);
        }
    }

    private void FollowLaws(int node, double pressureHead)
    {
        ref readonly PressureProfile profile = ref Drains ? ref Profile.At(node) : ref uniform;
        Marks.Move(node, isSubmerged: Drains && pressureHead > 0.5 * Graph.Above.At(node).Height);
        double stored = 0;
        double capacity = 0;
        int end = partStart.At(node + 1);
        for (int index = partStart.At(node); index < end; index++)
        {
            ref readonly Part part = ref parts.At(index);
            LawTable law = Laws.At(part.Material);
            LawSample sample = law.Sample(pressureHead);
            water.At(index) = (sample.Water.Value, sample.Water.Slope);
            Hydraulics mean = HeightMean.Of(law, part, profile, sample);
            if (Drains)
            {
                double range = profile.Fall + profile.Rise;
                Conduction.At(index) = new(sample.Conductivity, Elevation.At(node), mean.RelativeConductivity, mean.ConductivitySlope, range, profile.Submerged);
            }

            Storage.MeanDrainable.At(index) = mean.Drainable;
            stored += part.Volume * mean.Drainable;
            capacity += part.Volume * (mean.Capacity + LeastCapacity);
        }

        double linear = Storage.Linear(node, pressureHead);
        Storage.Stored.At(node) = stored + (linear * pressureHead);
        Storage.Capacity.At(node) = capacity + linear;
    }

    private void UpdateProfiles(Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            var profile = PressureProfile.At(Graph, PressureHead, node);
            if (profile.DiffersFrom(Profile[node]))
            {
                Profile[node] = profile;
                FollowLaws(node, PressureHead[node]);
            }
        }
    }
}
