using Suft3D.Decomposition;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>Finds the fracture that each place's runoff reaches: down the steepest slope, and over level ground by the shortest way.</summary>
internal sealed class Outcrops
{
    private readonly Mesh mesh;

    /// <summary>By the key of a vertex. Water runs far, so every rank has the whole surface.</summary>
    private readonly Dictionary<long, Corner> surface;
    private readonly ILookup<long, long> neighbours;

    /// <summary>By vertex: the next one on the water's way, or itself where that ends.</summary>
    private readonly Dictionary<long, long> next = [];

    public Outcrops(Mesh mesh, Face[] faces)
    {
        this.mesh = mesh;
        Corner[] all = mesh.Ranks.Any(mesh.Continua.IsCut && mesh.FractureCells.Any()) ? CornersOf(faces) : [];
        long[][] corners = [.. all.GroupBy(corner => corner.Face, corner => corner.Vertex).Select(face => face.ToArray())];
        surface = all.DistinctBy(corner => corner.Vertex).ToDictionary(corner => corner.Vertex);
        neighbours = (from face in corners from vertex in face from other in face where other != vertex select (vertex, other))
            .Distinct()
            .ToLookup(edge => edge.vertex, edge => edge.other);
        HashSet<long> rim = Rim(corners);
        foreach (IGrouping<long, long> around in neighbours)
        {
            long vertex = around.Key;
            long steepest = around.MinBy(other => Rise(vertex, other) / Distance(vertex, other));
            if (!surface[vertex].IsOutcrop && Rise(vertex, steepest) < -mesh.Tolerance)
            {
                next[vertex] = steepest;
            }
            else if (surface[vertex].IsOutcrop || (rim.Contains(vertex) && around.Any(other => Rise(vertex, other) > mesh.Tolerance)))
            {
                next[vertex] = vertex;
            }
        }

        CrossLevelGround();
        if (mesh.Subdomain.Decomposer is { } decomposer)
        {
            KeepWithOutcrops(decomposer);
        }
    }

    /// <summary>The fracture's node that a node's runoff enters, or <see cref="Continua.None"/> if it leaves the mesh or ends in a hollow.</summary>
    public int Reached(int node)
    {
        int end = mesh.Subdomain.VertexWith(EndOf(mesh.Subdomain.KeyOf(mesh.Continua.VertexOf(node))));
        return end < 0 ? Continua.None : mesh.Continua.FractureAt(end);
    }

    /// <summary>The vertices of the sides that only one face has.</summary>
    private static HashSet<long> Rim(long[][] faces) =>
        [
            .. faces
                .SelectMany(face => face.Zip(face.Length == 2 ? face : [.. face[1..], face[0]], (from, to) => (Math.Min(from, to), Math.Max(from, to))))
                .CountBy(side => side)
                .Where(side => side.Value == 1)
                .SelectMany(side => (long[])[side.Key.Item1, side.Key.Item2]),
        ];

    /// <summary>Those of every rank's faces, in the order of the cells.</summary>
    private Corner[] CornersOf(Face[] faces)
    {
        Mesh uncut = mesh.Continua.Uncut;
        IEnumerable<Corner> own =
            from face in faces
            where uncut.OwnsCell(face.Cell)
            from vertex in uncut.NodesOf(face)
            select new Corner((mesh.Subdomain.KeyOfCell(face.Cell), face.Side), mesh.Subdomain.KeyOf(vertex), uncut.Nodes[vertex], mesh.Continua.FractureAt(vertex) != Continua.None);
        return [.. mesh.Ranks.Concat(own.ToArray()).OrderBy(corner => corner.Face)];
    }

    private long EndOf(long vertex)
    {
        while (next.GetValueOrDefault(vertex, vertex) is var onward && onward != vertex)
        {
            vertex = onward;
        }

        return vertex;
    }

    /// <summary>An overflow ties its two ends strongly, however far apart they lie.</summary>
    private void KeepWithOutcrops(Decomposer decomposer)
    {
        foreach (Corner corner in surface.Values)
        {
            if (surface[EndOf(corner.Vertex)] is { IsOutcrop: true } end)
            {
                decomposer.KeepTogether(corner.Place, end.Place);
            }
        }
    }

    private double Rise(long from, long to) => surface[to].Place.Z - surface[from].Place.Z;

    private double Distance(long from, long to) => (surface[to].Place - surface[from].Place).Length;

    /// <summary>Dijkstra's search, outward from every vertex whose water has a way.</summary>
    private void CrossLevelGround()
    {
        var frontier = new PriorityQueue<(long Vertex, long Next), double>();
        foreach (long vertex in next.Keys)
        {
            Reach(vertex, 0);
        }

        while (frontier.TryDequeue(out (long Vertex, long Next) step, out double distance))
        {
            if (next.TryAdd(step.Vertex, step.Next))
            {
                Reach(step.Vertex, distance);
            }
        }

        void Reach(long vertex, double distance)
        {
            foreach (long other in neighbours[vertex].Where(other => !next.ContainsKey(other) && Math.Abs(Rise(vertex, other)) <= mesh.Tolerance))
            {
                frontier.Enqueue((other, vertex), distance + Distance(vertex, other));
            }
        }
    }

    private readonly record struct Corner((long Cell, int Side) Face, long Vertex, Vector3D Place, bool IsOutcrop);
}
