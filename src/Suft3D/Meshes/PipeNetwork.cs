using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// Pipes laid through a mesh, with nodes of their own: one for each control volume that they pass, and those at their bends, points
/// and junctions. A pipe joins another where one of its ends lies within that other. Every rank has all their nodes, and the walls in its own part.
/// </summary>
internal sealed class PipeNetwork
{
    /// <summary>A node this near to another, as a share of its stretch, would only make a sliver, so the other serves for both.</summary>
    private const double Near = 0.1;

    private readonly List<(Vector3D Crown, int Vertex)> nodes = [];
    private readonly List<LaidPipe> laid = [];

    /// <param name="courses">Each pipe, with its <see cref="PipeCourse"/>.</param>
    /// <param name="mesh">The mesh that those run through.</param>
    public PipeNetwork(IReadOnlyList<(Pipe Pipe, List<Stretch> Stretches)> courses, Mesh mesh)
    {
        List<Junction> junctions = FindJunctions([.. courses.Select(course => course.Pipe)]);
        foreach ((int index, (Pipe pipe, List<Stretch> stretches)) in courses.Index())
        {
            laid.Add(Lay(pipe, stretches, junctions.Where(junction => junction.Other == index).Select(junction => junction.Along), mesh));
        }

        junctions.ForEach(Join);
        DropUnusedNodes();
        mesh.Subdomain.Decomposer?.Widen(laid.Exists(pipe => ReachesPastGhosts(pipe, mesh)), "a cell of a pipe");
        laid = laid.ConvertAll(pipe => pipe with { Walls = Array.FindAll(pipe.Walls, wall => mesh.Subdomain.Knows(wall.Rock)) });
    }

    /// <summary>A node lies at its pipe's crown, so the pipe is full where the pressure head is positive.</summary>
    public IReadOnlyList<(Vector3D Crown, int Vertex)> Nodes => nodes;

    public IReadOnlyList<LaidPipe> Pipes => laid;

    private static List<Junction> FindJunctions(Pipe[] pipes) =>
        [
            .. from own in pipes.Index()
            from end in (double[])[0, own.Item.Length]
            from other in pipes.Index()
            where other.Index != own.Index
            let place = own.Item.At(end)
            let along = other.Item.Nearest(place, 0, other.Item.Length)
            let reach = 0.5 * Math.Max(own.Item.Diameter, other.Item.Diameter)
            where (other.Item.At(along) - place).Length <= reach
            select new Junction(own.Index, end, other.Index, along <= reach ? 0 : along >= other.Item.Length - reach ? other.Item.Length : along),
        ];

    /// <summary>Adds a distance, unless one lies within some slack of it.</summary>
    private static void Offer(SortedSet<double> distances, double distance, double slack)
    {
        if (distances.GetViewBetween(distance - slack, distance + slack).Count == 0)
        {
            distances.Add(distance);
        }
    }

    private static IEnumerable<double> Divide(double from, double to, double longest)
    {
        int count = Math.Max((int)Math.Ceiling(((to - from) / longest) - Near), 1);
        return Enumerable.Range(0, count).Select(cell => from + ((to - from) * cell / count));
    }

    /// <summary>One that this rank does not hold is one past its last.</summary>
    private static int VertexOf(Stretch stretch, Mesh mesh) => mesh.Subdomain.VertexWith(stretch.Vertex) is >= 0 and int vertex ? vertex : mesh.Nodes.Length;

    /// <summary>Whether a node that this rank owns is joined to one that is not even its ghost.</summary>
    private bool ReachesPastGhosts(LaidPipe pipe, Mesh mesh) =>
        pipe.Nodes.Zip(pipe.Nodes.Skip(1), (from, to) => (First: nodes[from].Vertex, Second: nodes[to].Vertex))
            .Concat(pipe.Walls.Select(wall => (First: nodes[wall.Node].Vertex, Second: wall.Rock)))
            .Any(pair => (mesh.Subdomain.Owns(pair.First) && !mesh.Subdomain.Knows(pair.Second)) || (mesh.Subdomain.Owns(pair.Second) && !mesh.Subdomain.Knows(pair.First)));

    private LaidPipe Lay(Pipe pipe, List<Stretch> stretches, IEnumerable<double> junctions, Mesh mesh)
    {
        SortedSet<double> kept = [0, pipe.Length];
        foreach (double distance in junctions.Concat(pipe.Points.Select(point => point.Distance)).Concat(pipe.Bends))
        {
            Offer(kept, distance, Near * pipe.Diameter);
        }

        double[] nearest = [.. stretches.Select(stretch => pipe.Nearest(stretch.VertexPlace, stretch.From, stretch.To))];
        foreach ((Stretch stretch, double distance) in stretches.Zip(nearest))
        {
            Offer(kept, distance, Near * Math.Max(stretch.To - stretch.From, pipe.Diameter));
        }

        // With two cells at least, no two pipes join the same two nodes.
        double longest = Math.Min(pipe.CellSize, 0.5 * pipe.Length);
        double[] distances = [.. kept.Zip(kept.Skip(1)).SelectMany(gap => Divide(gap.First, gap.Second, longest)), pipe.Length];
        var result = new LaidPipe(pipe, [.. Enumerable.Range(nodes.Count, distances.Length)], distances, []);
        int within = 0;
        foreach (double distance in distances)
        {
            while (within < stretches.Count - 1 && stretches[within].To < distance)
            {
                within++;
            }

            nodes.Add((pipe.At(distance) + new Vector3D(0, 0, 0.5 * pipe.Diameter), VertexOf(stretches[within], mesh)));
        }

        return result with
        {
            Walls =
            [
                .. stretches.Zip(nearest, (stretch, distance) =>
                    new PipeWall(result.Nodes[result.PlaceAt(distance)], VertexOf(stretch, mesh), mesh.Subdomain.CellWith(stretch.Cell), stretch.To - stretch.From, pipe.DirectionAt(distance))
                ),
            ],
        };
    }

    /// <summary>The node with the higher crown stands for both.</summary>
    private void Join(Junction junction)
    {
        int first = laid[junction.Own].Nodes[laid[junction.Own].PlaceAt(junction.End)];
        int second = laid[junction.Other].Nodes[laid[junction.Other].PlaceAt(junction.Along)];
        (int lower, int higher) = nodes[first].Crown.Z <= nodes[second].Crown.Z ? (first, second) : (second, first);
        Renumber(node => node == lower ? higher : node);
    }

    private void DropUnusedNodes()
    {
        int[] used = [.. laid.SelectMany(pipe => pipe.Nodes).Distinct().Order()];
        (Vector3D, int)[] kept = Array.ConvertAll(used, node => nodes[node]);
        Renumber(node => Array.BinarySearch(used, node));
        nodes.Clear();
        nodes.AddRange(kept);
    }

    private void Renumber(Func<int, int> number)
    {
        for (int index = 0; index < laid.Count; index++)
        {
            laid[index] = laid[index] with
            {
                Nodes = [.. laid[index].Nodes.Select(number)],
                Walls = Array.ConvertAll(laid[index].Walls, wall => wall with { Node = number(wall.Node) }),
            };
        }
    }

    /// <summary>One pipe's end, and the distance along another at which it lies (m).</summary>
    private readonly record struct Junction(int Own, double End, int Other, double Along);
}
