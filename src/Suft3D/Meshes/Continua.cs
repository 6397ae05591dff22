namespace Suft3D.Meshes;

/// <summary>
/// How the nodes and cells of a mesh stand to the vertices and cells that it was cut from. See <see cref="MeshCutter"/>.
/// The arrays are empty if nothing was cut, and each vertex is then one node.
/// </summary>
/// <param name="Uncut">The mesh with one node at each vertex.</param>
internal sealed record Continua(Mesh Uncut)
{
    public const int None = -1;

    public bool IsCut => Kinds.Length > 0;

    /// <summary>By vertex, and two past the last.</summary>
    public int[] FirstNodes { get; init; } = [];

    /// <summary>By node.</summary>
    public int[] Vertices { get; init; } = [];

    /// <summary>By node.</summary>
    public Continuum[] Kinds { get; init; } = [];

    /// <summary>By node. Empty if no cell has fissures.</summary>
    public int[] TwinNodes { get; init; } = [];

    /// <summary>By cell of rock or of fissures. Empty if no cell has fissures.</summary>
    public int[] TwinCells { get; init; } = [];

    /// <summary>Likewise: the share of the bulk volume that it fills.</summary>
    public double[] Shares { get; init; } = [];

    public IReadOnlyList<LaidPipe> Pipes { get; init; } = [];

    public bool HasFissures => TwinCells.Length > 0;

    /// <summary>By node: a number that it shares with the others at the very same place, and with no more.</summary>
    public int[] Sites => [.. Vertices.Select((vertex, node) => Kinds[node] == Continuum.Pipe ? ~node : vertex)];

    /// <summary>The pairs of nodes that trade water with no cell between them. Some come more than once.</summary>
    public IEnumerable<(int First, int Second)> Contacts =>
        Enumerable
            .Range(0, Kinds.Length)
            .Where(node => Kinds[node] is not (Continuum.Fracture or Continuum.Pipe))
            .SelectMany(node => (IsOnCrossing(Vertices[node]) ? At(Vertices[node]) : Beside(node)).Where(other => other > node).Select(other => (node, other)))
            .Concat(Pipes.SelectMany(pipe => pipe.Nodes.Zip(pipe.Nodes.Skip(1))))
            .Concat(Pipes.SelectMany(pipe => pipe.Walls).SelectMany(wall => Beside(wall.Rock).Select(other => (wall.Node, other))));

    public Continuum Of(int node) => IsCut ? Kinds[node] : Continuum.Rock;

    /// <summary>For a pipe's node, the vertex in whose control volume it lies, or one past the last if this rank does not hold that.</summary>
    public int VertexOf(int node) => IsCut ? Vertices[node] : node;

    /// <summary>The first of a vertex's nodes, which is in the rock.</summary>
    public int FirstAt(int vertex) => IsCut ? FirstNodes[vertex] : vertex;

    /// <summary>A vertex's nodes in the rock, in its fissures and in fractures.</summary>
    public IEnumerable<int> At(int vertex) =>
        Enumerable.Range(FirstAt(vertex), FirstAt(vertex + 1) - FirstAt(vertex)).Where(node => Of(node) != Continuum.Pipe);

    /// <summary>Whether fractures divide the rock at a vertex into more than two sectors.</summary>
    public bool IsOnCrossing(int vertex) => FractureAt(vertex) != None && At(vertex).Count(node => Of(node) is Continuum.Rock or Continuum.Store) > 2;

    /// <summary>A node of the rock, the node of its fissures, and that of any fracture of which it is a wall.</summary>
    public IEnumerable<int> Beside(int node) => ((int[])[node, TwinOf(node), FractureAt(VertexOf(node))]).Where(other => other != None);

    /// <summary>The fissures' node for one of the matrix, the reverse, or <see cref="None"/>.</summary>
    public int TwinOf(int node) => HasFissures ? TwinNodes[node] : None;

    /// <summary>The fissures' cell for one of the matrix, the reverse, or <see cref="None"/>.</summary>
    public int TwinCellOf(int cell) => cell < TwinCells.Length ? TwinCells[cell] : None;

    /// <summary>A cell, and then its twin if it has one.</summary>
    public int[] WithTwin(int cell) => TwinCellOf(cell) is not None and int twin ? [cell, twin] : [cell];

    /// <summary>The fissures' node beside one of the rock, or that node itself if it has no fissures.</summary>
    public int InFissures(int node) => Math.Max(node, TwinOf(node));

    /// <summary>The node itself or, if it only stores, that of its fissures.</summary>
    public int Flowing(int node) => Of(node) == Continuum.Store ? TwinNodes[node] : node;

    /// <summary>The one node that all the fractures through a vertex share, or <see cref="None"/>.</summary>
    public int FractureAt(int vertex)
    {
        int first = FirstAt(vertex);
        return IsCut ? Array.IndexOf(Kinds, Continuum.Fracture, first, FirstAt(vertex + 1) - first) : None;
    }
}
