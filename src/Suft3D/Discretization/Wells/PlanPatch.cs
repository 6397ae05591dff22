using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization.Wells;

/// <summary>
/// The plan of the cells round a well, in a mesh whose nodes stand in vertical columns. Radial flow is solved on it to find the
/// equivalent radius: the distance at which the exact head is the node's (Peaceman 1978). That holds for any shape and grading of cells.
/// </summary>
internal sealed class PlanPatch
{
    /// <summary>The patch reaches this many of the well's longest edges, beyond which the discrete and exact heads agree.</summary>
    private const double Reach = 6;

    private const int MostVertices = 4000;
    private const double Radial = 1e-6;

    private readonly Mesh mesh;
    private readonly Vector3D centre;
    private readonly PlanMetric metric;
    private readonly Dictionary<(long, long), int> vertexAt = [];
    private readonly List<Vector3D> vertices = [];
    private readonly Dictionary<(int, int, int), int[]> polygons = [];
    private readonly PriorityQueue<int, double> frontier = new();

    private PlanPatch(Mesh mesh, Vector3D centre, PlanMetric metric)
    {
        this.mesh = mesh;
        this.centre = centre;
        this.metric = metric;
    }

    /// <summary>The equivalent radius of each node of a screen, in the mapped plan. Null if the cells there do not stand in columns.</summary>
    /// <param name="mesh">A mesh in three dimensions.</param>
    /// <param name="screen">The nodes, and their shares of the rate.</param>
    /// <param name="centre">The axis of the well.</param>
    /// <param name="metric">The anisotropy.</param>
    /// <param name="angle">The angle of ground round the well, in the mapped plan.</param>
    public static double[]? EquivalentRadii(Mesh mesh, NodeShares screen, Vector3D centre, PlanMetric metric, double angle)
    {
        var patch = new PlanPatch(mesh, centre, metric);
        int[] sources = Array.ConvertAll(screen.Nodes, patch.VertexOf);
        if (!patch.Grow())
        {
            return null;
        }

        double[] outflow = new double[patch.vertices.Count];
        foreach ((int source, double share) in sources.Zip(screen.Weights))
        {
            outflow[source] += angle * share;
        }

        double[] heads = patch.Solve(outflow);
        return Array.ConvertAll(sources, source => Math.Exp(heads[source]));
    }

    /// <summary>The number of a node's column. A new column joins the frontier, with that node to stand for it.</summary>
    private int VertexOf(int node)
    {
        Vector3D offset = mesh.Nodes[node] - centre;
        double grain = 100 * mesh.Tolerance;
        (long, long) key = ((long)Math.Round(offset.X / grain), (long)Math.Round(offset.Y / grain));
        if (vertexAt.TryAdd(key, vertices.Count))
        {
            vertices.Add(metric.Map(offset));
            frontier.Enqueue(node, vertices[^1].Length);
        }

        return vertexAt[key];
    }

    private bool Grow()
    {
        int sources = vertices.Count;
        double reach = 0;
        for (int done = 0; frontier.TryDequeue(out int node, out double distance); done++)
        {
            if (done >= sources && (distance > reach || vertices.Count > MostVertices))
            {
                break;
            }

            foreach (int cell in mesh.CellsAround(node))
            {
                if (cell < mesh.SolidCellCount && !AddPlanOf(cell))
                {
                    return false;
                }
            }

            reach = done < sources ? Reach * vertices.Max(vertex => vertex.Length) : reach;
        }

        return true;
    }

    private bool AddPlanOf(int cell)
    {
        int[] corners = [.. mesh.NodesOf(cell).ToArray().Select(VertexOf).Distinct().Order()];
        if (corners.Length != (mesh.Shapes[cell] is CellShape.Hexahedron or CellShape.Pyramid ? 4 : 3))
        {
            return false;
        }

        Vector3D middle = corners.Aggregate(default(Vector3D), (sum, corner) => sum + vertices[corner]) / corners.Length;
        int[] anticlockwise = [.. corners.OrderBy(corner => Math.Atan2(vertices[corner].Y - middle.Y, vertices[corner].X - middle.X))];
        polygons.TryAdd((corners[0], corners[1], corners[2]), anticlockwise);
        return true;
    }

    /// <summary>The vertices on the patch's edge, except where that edge runs straight out from the well and so carries no flow.</summary>
    private HashSet<int> Rim()
    {
        HashSet<(int From, int To)> sides = [.. polygons.Values.SelectMany(polygon => polygon.Zip([.. polygon[1..], polygon[0]]))];
        return
        [
            .. from side in sides
            let start = vertices[side.From]
            let end = vertices[side.To]
            where !sides.Contains((side.To, side.From)) && Math.Abs(start.Cross(end).Z) > Radial * (end - start).Dot(end - start)
            from vertex in (int[])[side.From, side.To]
            select vertex,
        ];
    }

    /// <summary>The heads at unit transmissivity, with ln ρ held on the rim.</summary>
    private double[] Solve(double[] outflow)
    {
        var section = new Mesh(
            [.. vertices.Select(vertex => new Vector3D(vertex.X, 0, vertex.Y))],
            [.. polygons.Values.Select(polygon => polygon.Length == 3 ? CellShape.Triangle : CellShape.Quadrilateral)],
            [.. polygons.Values.SelectMany(polygon => polygon)]
        );
        using var team = new WorkTeam(1);
        ControlVolumes graph = Discretizer.Build(section, new(new int[section.CellCount], [SymmetricTensor.Isotropic(1)]), [false], [], team);
        HashSet<int> rim = Rim();
        double[] heads = [.. vertices.Select((vertex, index) => rim.Contains(index) ? Math.Log(vertex.Length) : 0)];
        double[] inflow = Array.ConvertAll(outflow, rate => -rate);
        var matrix = new SparseMatrix(graph.Pattern);
        for (int vertex = 0; vertex < heads.Length; vertex++)
        {
            foreach (Link link in graph.ConfinedLinks[vertex])
            {
                matrix.Diagonal[vertex] += link.Coupling;
                matrix.OffDiagonal[link.Slot] = -link.Coupling;
                inflow[vertex] += link.Coupling * heads[graph.NeighbourOf(link)];
            }
        }

        var unknowns = new NodeSet(heads.Length);
        unknowns.Select(rim, static (rim, vertex) => !rim.Contains(vertex));
        var solver = new LinearSolver(matrix, team);
        solver.Prepare(unknowns);
        double[] solution = new double[heads.Length];
        solver.Solve(inflow, solution, 1e-9);
        return [.. heads.Select((held, vertex) => rim.Contains(vertex) ? held : solution[vertex])];
    }
}
