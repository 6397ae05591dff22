using Suft3D.Capture;
using Suft3D.Decomposition;
using Suft3D.Discretization;
using Suft3D.Discretization.Wells;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Particles;
using Suft3D.Reactions;
using Suft3D.Stochastic;

namespace Suft3D.Simulations;

/// <summary>A named place whose values go into the series.</summary>
internal sealed record OutputPoint(string Name, PointLocation Location)
{
    /// <summary>Set if it lies on a fracture, whose head and solutes it then reads.</summary>
    public PointLocation? InFracture { get; init; }

    /// <summary>Whether it lies in fissured rock on another rank.</summary>
    public bool HasFissuresElsewhere { get; init; }
}

/// <summary>Variably saturated ground, and the solutes in it.</summary>
/// <param name="Mesh">The ground.</param>
/// <param name="Materials">What it is made of.</param>
/// <param name="CellMaterials">Each cell's place in <paramref name="Materials"/>.</param>
/// <param name="Flow">What drives the water.</param>
/// <param name="EndTime">s.</param>
internal sealed record GroundModel(Mesh Mesh, IReadOnlyList<Material> Materials, int[] CellMaterials, FlowProblem Flow, double EndTime)
    : Model(EndTime)
{
    /// <summary>In nodes.</summary>
    private const int LargeMesh = 300_000;

    public IReadOnlyList<OutputPoint> Points { get; init; } = [];

    public IReadOnlyList<ObservationWell> ObservationWells { get; init; } = [];

    public IReadOnlyList<DepthProfile> Profiles { get; init; } = [];

    /// <summary>Whether the series has the fall of each head since time 0.</summary>
    public bool HasDrawdown { get; init; }

    public IReadOnlyList<CaptureZone> CaptureZones { get; init; } = [];

    /// <summary>Whether the result has the last water table under the whole ground surface.</summary>
    public bool MapsWaterTable { get; init; }

    public FlowSettings FlowSettings { get; init; } = new();

    /// <summary>By material, for those whose conductivity varies.</summary>
    public IReadOnlyDictionary<int, Heterogeneity> Heterogeneities { get; init; } = new Dictionary<int, Heterogeneity>();

    /// <summary>Each cell's conductivity, once <see cref="Heterogeneities"/> have been laid on the mesh.</summary>
    public SymmetricTensor[]? CellConductivities { get; init; }

    /// <summary>By material, after <see cref="MillerScaling"/>: the one that it is a class of.</summary>
    public IReadOnlyList<int>? OriginalMaterials { get; init; }

    public IReadOnlyList<Reaction> Reactions { get; init; } = [];

    /// <summary>If given, particles carry the solutes in place of the grid.</summary>
    public ParticleSettings? Particles { get; init; }

    public IEnumerable<string> ReactionOutputs => Reactions.SelectMany(reaction => reaction.Outputs);

    /// <summary>Whether a solute or a reaction's output has a name.</summary>
    public bool Names(string name) => Solutes.Any(solute => solute.Name == name) || ReactionOutputs.Contains(name);

    /// <summary>Whether any of its ground can be unsaturated.</summary>
    public bool Drains => Materials.Any(material => material.Retention.Drains && material.Pipe is null);

    public bool HasDensity => Solutes.Any(solute => solute.DensitySlope is not (null or 0));

    public override int NodeCount => NodesOfRanks?.Sum() ?? Mesh.Nodes.Length;

    /// <summary>By rank: the nodes that it owns. Null on one machine.</summary>
    public int[]? NodesOfRanks { get; private init; }

    public override Communicator Ranks => Mesh.Ranks;

    public override (Mesh Mesh, int[] CellMaterials)? Geometry =>
        Mesh.Continua.IsCut ? (Mesh.Drawing.Mesh, Array.ConvertAll(Mesh.Drawing.Cells, cell => CellMaterials[cell])) : (Mesh, CellMaterials);

    public override int[] FurtherNodes => [.. Mesh.Drawing.Nodes.Skip(Mesh.Continua.Uncut.Nodes.Length).Select(Mesh.Continua.VertexOf)];

    public override IEnumerable<Column> Columns => GroundSeries.Of(this).Select(probe => probe.Column);

    public override IEnumerable<double> ProfileTimes => Profiles.SelectMany(profile => profile.Times);

    public override int LateColumnCount => GroundSeries.Late(this).Count();

    public override IEnumerable<double> FlowChanges => Flow.Boundaries.SelectMany(boundary => boundary.Changes);

    private SymmetricTensor[] UniformConductivities => [.. Materials.Select(material => material.Conductivity)];

    public override bool Shows(int cell) => !Ranks.IsShared || Mesh.OwnsCell(Mesh.Drawing.Cells[cell]);

    public override Solvers Attach(WorkTeam team, RunObserver observer, CancellationToken cancellation) =>
        new GroundSolvers(MillerScaling.Apply(this, team), team, observer, cancellation);

    /// <summary>Leaves each boundary node to the rank that owns it, so that its water counts once. Every rank still stops at every change.</summary>
    public GroundModel OnOwnNodes()
    {
        IEnumerable<Boundary> own = Flow.Boundaries.Select(boundary =>
            boundary is FixedHead head ? (head with { OtherChanges = [.. Ranks.Concat([.. head.Changes.Distinct()]).Distinct()] }).Within(Mesh.Owns) : boundary.Within(Mesh.Owns)
        );
        return !Ranks.IsShared ? this : this with { Flow = Flow with { Boundaries = [.. own] }, NodesOfRanks = Ranks.AllGather(Enumerable.Range(0, Mesh.Nodes.Length).Count(Mesh.Owns)) };
    }

    /// <summary>Each cell's conductivity, unless every material is uniform.</summary>
    public SymmetricTensor[]? LayConductivities(WorkTeam team) =>
        CellConductivities ?? (Heterogeneities.Count > 0 ? Heterogeneity.Lay(Mesh, new(CellMaterials, UniformConductivities), Heterogeneities, team) : null);

    public ControlVolumes Discretize(WorkTeam team)
    {
        var conductivities = new Conductivities(CellMaterials, UniformConductivities, LayConductivities(team));
        var connector = new BoreConnector(Mesh, conductivities);
        Bore[] bores =
        [
            .. from well in Flow.Boundaries.OfType<Well>().Index()
            where well.Item.Screen.IsHere
            select connector.Connect(well.Item.Screen, well.Item.Radius) with { Adits = well.Item.Adits, Number = well.Index },
        ];
        bool[] drains = [.. Materials.Select(material => material.Retention.Drains)];
        ControlVolumes graph = Discretizer.Build(Mesh, conductivities, drains, bores, team, Flow.Boundaries.SelectMany(boundary => boundary.Contacts));
        if (graph.NodeCount > LargeMesh)
        {
            // Building the graph leaves more garbage than the graph is large, and a run allocates too little to have it collected.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return graph;
    }
}
