using Suft3D.Decomposition;
using Suft3D.Flow.Boundaries;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Stochastic;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Schema;

/// <summary>What the parts of a deck that have been read tell the parts that follow.</summary>
internal sealed class DeckContext(string path, InputFiles files)
{
    private Mesh? mesh;

    public string Path { get; } = path;

    public InputFiles Files { get; } = files;

    public UnitSystem Units { get; set; } = UnitSystem.Si;

    /// <summary>The date of time 0.</summary>
    public Timestamp? Start { get; set; }

    /// <summary>s.</summary>
    public double EndTime { get; set; }

    public bool IsSteady { get; set; }

    /// <summary>Whether the deck is of channels, which have no grid.</summary>
    public bool IsExact { get; set; }

    public int SoluteCount { get; set; }

    /// <summary>Where the wells stand in plan, for a mesh that is refined round them.</summary>
    public IReadOnlyList<Vector3D> WellPlaces { get; set; } = [];

    public Mesh Mesh
    {
        get => mesh ?? throw new InvalidOperationException("The mesh is read before anything that lies on it.");
        set => mesh = value;
    }

    /// <summary>Set if ranks share the model. <see cref="Mesh"/> is then this one's part, and what is asked of the whole must be asked of them all.</summary>
    public Decomposer? Decomposer { get; init; }

    public Communicator Ranks => Decomposer?.Ranks ?? Communicator.Alone;

    /// <summary>The nodes of each boundary, by name.</summary>
    public OrderedDictionary<string, int[]> BoundaryNodes { get; } = [];

    /// <summary>Set if the deck is of a conduit.</summary>
    public Conduits.ConduitGrid? Conduit { get; set; }

    public List<Well> Wells { get; } = [];

    public List<string> WellNames => Wells.ConvertAll(well => well.Name);

    /// <summary>The faces of the boundaries that give a flux, each with the share of it that is covered, by name.</summary>
    public OrderedDictionary<string, Dictionary<Face, double>> FluxFaces { get; } = [];

    /// <summary>The areas in plan that can take a loading, by boundary.</summary>
    public OrderedDictionary<string, Lazy<NodeAreas>> PlanAreas { get; } = [];

    public List<Flow.Boundary> Boundaries { get; } = [];

    public Gis.MapLayers Maps => field ??= new(this);

    /// <summary>Set if the results are mapped.</summary>
    public Gis.MapSettings? Map { get; set; }

    public List<Suft3D.Materials.Material> Materials { get; } = [];

    /// <summary>By the material of some fissures: that of their matrix.</summary>
    public Dictionary<int, int> Matrices { get; } = [];

    /// <summary>By cell of <see cref="Mesh"/>, once that is cut.</summary>
    public int[] CellMaterials { get; set; } = [];

    /// <summary>By material, for those that have them.</summary>
    public Dictionary<int, Heterogeneity> Heterogeneities { get; } = [];

    /// <inheritdoc cref="Heterogeneities"/>
    public Dictionary<int, double> Retardations { get; } = [];

    /// <summary>Those that have been read so far. A reaction may add its own.</summary>
    public List<Solute> Solutes { get; } = [];

    public Vtk.PrismForm Prisms { get; set; }

    public int Seed { get; set; } = 1;

    /// <summary>Whether anything has drawn on <see cref="Seed"/>.</summary>
    public bool IsRandom { get; private set; }

    /// <summary>How often the cells that the deck asks for are halved.</summary>
    public int Halvings { get; init; }

    /// <summary>Whether fractures share the rock's nodes, as they do in a run that an earlier release began.</summary>
    public bool IsUncut { get; init; }

    /// <inheritdoc cref="Deck.Cleanings"/>
    public List<(string Column, Curves.Readings Readings)> Cleanings { get; } = [];

    public List<string> Notices { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Each quantity as it was understood, in SI.</summary>
    public List<(string Path, double Value, Dimension Dimension)> Quantities { get; } = [];

    /// <summary>The path of a variable, and that of a value which stands for it.</summary>
    public List<(string Variable, string Path)> VariableUses { get; } = [];

    /// <summary>Adds a material, and returns its place.</summary>
    public int Add(Suft3D.Materials.Material material, Value source)
    {
        Materials.Add(Materials.Exists(other => other.Name == material.Name) ? throw source.Error("a material has the same name") : material);
        return Materials.Count - 1;
    }

    /// <summary>Gives fissures the value of their matrix, unless they have their own.</summary>
    public Dictionary<int, T> WithFissures<T>(Dictionary<int, T> byMaterial)
    {
        foreach ((int fissures, int matrix) in Matrices.Where(pair => byMaterial.ContainsKey(pair.Value)))
        {
            byMaterial.TryAdd(fissures, byMaterial[matrix]);
        }

        return byMaterial;
    }

    /// <summary>The stream for one random part of the deck: from its own seed if it has one, or else from the deck's and its path.</summary>
    public RandomStream RandomFor(Value part, int? ownSeed)
    {
        IsRandom |= ownSeed is null;
        return ownSeed is { } seed ? RandomStream.OfSeed(seed) : new RandomStream((ulong)Seed).Branch(part.Path);
    }
}
