using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>How the vertices and cells that a rank holds stand to those of the whole mesh. They are in the same order.</summary>
internal sealed class Subdomain
{
    /// <summary>Keys that are left after the vertices', for the bores of wells.</summary>
    private const int SpareKeys = 1 << 16;

    private readonly Partition? partition;
    private readonly long[] vertexKeys = [];
    private readonly long[] cellKeys = [];

    /// <summary>By vertex: its rank, or -1 if it is neither owned nor a ghost.</summary>
    private readonly int[] owners = [];
    private readonly long keyCount;

    /// <param name="partition">Of the plan.</param>
    /// <param name="vertices">Each with a number that rises in the order of the whole mesh, and with its point of the plan.</param>
    /// <param name="places">By vertex.</param>
    /// <param name="cellKeys">The same numbers for the cells.</param>
    public Subdomain(Partition partition, (long Key, int Point)[] vertices, Vector3D[] places, long[] cellKeys)
    {
        this.partition = partition;
        this.cellKeys = cellKeys;
        vertexKeys = Array.ConvertAll(vertices, vertex => vertex.Key);
        owners = [.. vertices.Zip(places, (vertex, place) => partition.KnowsPoint[vertex.Point] ? partition.OwnerOf(place) : Home.None.Rank)];
        Ranks = partition.Decomposer.Ranks;
        keyCount = 1 + (long)Ranks.Max(vertexKeys[^1]);
    }

    private Subdomain() { }

    /// <summary>Of a mesh that is all on one machine.</summary>
    public static Subdomain Whole { get; } = new();

    public Communicator Ranks { get; } = Communicator.Alone;

    public bool IsWhole => partition is null;

    /// <summary>Null if it is whole.</summary>
    public Decomposer? Decomposer => partition?.Decomposer;

    /// <summary>One past the last vertex stands for all those that it does not hold.</summary>
    public bool Owns(int vertex) => IsWhole || (vertex < owners.Length && owners[vertex] == Ranks.Rank);

    /// <summary>Whether a vertex is its own or a ghost.</summary>
    public bool Knows(int vertex) => IsWhole || HomeOf(vertex) != Home.None;

    /// <summary>Whether it answers for a place. It then knows every vertex of the cells on the vertical there.</summary>
    public bool Owns(Vector3D place) => OwnerOf(place) == Ranks.Rank;

    public int OwnerOf(Vector3D place) => partition?.OwnerOf(place) ?? 0;

    public long KeyOf(int vertex) => IsWhole ? vertex : vertexKeys[vertex];

    public long KeyOfCell(int cell) => IsWhole ? cell : cellKeys[cell];

    /// <summary>Negative if it is not held.</summary>
    public int VertexWith(long key) => IsWhole ? (int)key : Array.BinarySearch(vertexKeys, key);

    /// <inheritdoc cref="VertexWith"/>
    public int CellWith(long key) => IsWhole ? (int)key : Array.BinarySearch(cellKeys, key);

    public Home HomeOf(int vertex) => vertex < owners.Length && owners[vertex] >= 0 ? new(vertexKeys[vertex], owners[vertex]) : Home.None;

    /// <summary>Bores come after all the vertices.</summary>
    public Home HomeOfBore(int well) => new(keyCount + well, Ranks.Rank);

    /// <summary>For an array that runs through the vertices several times, as one of nodes and then of their stores does.</summary>
    public Home InSection(Home home, int section) => home == Home.None ? home : home with { Key = home.Key + (section * (keyCount + SpareKeys)) };

    public Halo HaloOf(int count, Func<int, Home> homeOf) => IsWhole ? new(count) : new(Ranks, count, homeOf);
}
