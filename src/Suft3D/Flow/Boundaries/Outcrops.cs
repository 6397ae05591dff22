using Suft3D.Meshes;

namespace Suft3D.Flow.Boundaries;

/// <summary>Finds the fracture that each place's runoff reaches: down the steepest slope, and over level ground by the shortest way.</summary>
internal sealed class Outcrops
{
    private readonly Mesh uncut;
    private readonly Continua continua;
    private readonly ILookup<int, int> neighbours;

    /// <summary>By vertex: the next one on the water's way, or itself where that ends.</summary>
    private readonly Dictionary<int, int> next = [];

    public Outcrops(Mesh mesh, Face[] faces)
    {
        continua = mesh.Continua;
        uncut = continua.Uncut;
        int[][] corners = continua.IsCut && mesh.FractureCells.Any() ? Array.ConvertAll(faces, uncut.NodesOf) : [];
        neighbours = (from face in corners from vertex in face from other in face where other != vertex select (vertex, other))
            .Distinct()
            .ToLookup(edge => edge.vertex, edge => edge.other);
        HashSet<int> rim = Rim(corners);
        foreach (IGrouping<int, int> around in neighbours)
        {
            int vertex = around.Key;
            int steepest = around.MinBy(other => Rise(vertex, other) / Distance(vertex, other));
            if (continua.FractureAt(vertex) == Continua.None && Rise(vertex, steepest) < -uncut.Tolerance)
            {
                next[vertex] = steepest;
            }
            else if (continua.FractureAt(vertex) != Continua.None || (rim.Contains(vertex) && around.Any(other => Rise(vertex, other) > uncut.Tolerance)))
            {
                next[vertex] = vertex;
            }
        }

        CrossLevelGround();
    }

    /// <summary>The fracture's node that a node's runoff enters, or <see cref="Continua.None"/> if it leaves the mesh or ends in a hollow.</summary>
    public int Reached(int node)
    {
        int vertex = continua.VertexOf(node);
        while (next.GetValueOrDefault(vertex, vertex) is var onward && onward != vertex)
        {
            vertex = onward;
        }

        return continua.FractureAt(vertex);
    }

    /// <summary>The vertices of the sides that only one face has.</summary>
    private static HashSet<int> Rim(int[][] faces) =>
        [
            .. faces
                .SelectMany(face => face.Zip(face.Length == 2 ? face : [.. face[1..], face[0]], (from, to) => (Math.Min(from, to), Math.Max(from, to))))
                .CountBy(side => side)
                .Where(side => side.Value == 1)
                .SelectMany(side => (int[])[side.Key.Item1, side.Key.Item2]),
        ];

    private double Rise(int from, int to) => uncut.Nodes[to].Z - uncut.Nodes[from].Z;

    private double Distance(int from, int to) => (uncut.Nodes[to] - uncut.Nodes[from]).Length;

    /// <summary>Dijkstra's search, outward from every vertex whose water has a way.</summary>
    private void CrossLevelGround()
    {
        var frontier = new PriorityQueue<(int Vertex, int Next), double>();
        foreach (int vertex in next.Keys)
        {
            Reach(vertex, 0);
        }

        while (frontier.TryDequeue(out (int Vertex, int Next) step, out double distance))
        {
            if (next.TryAdd(step.Vertex, step.Next))
            {
                Reach(step.Vertex, distance);
            }
        }

        void Reach(int vertex, double distance)
        {
            foreach (int other in neighbours[vertex].Where(other => !next.ContainsKey(other) && Math.Abs(Rise(vertex, other)) <= uncut.Tolerance))
            {
                frontier.Enqueue((other, vertex), distance + Distance(vertex, other));
            }
        }
    }
}
