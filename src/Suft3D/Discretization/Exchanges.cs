using Suft3D.Materials;
using Suft3D.Meshes;

namespace Suft3D.Discretization;

/// <summary>One part of a node of the matrix, the part of its fissures, and the bulk volume of the two (m³).</summary>
internal readonly record struct FissureContact(int Matrix, int Fissures, int MatrixPart, int FissurePart, double Volume, Transfer Transfer);

/// <summary>Two nodes at one place, and the conductance between them (m²/s).</summary>
internal readonly record struct Tie(int First, int Second, double Conductance);

/// <summary>All the ways by which water passes from one continuum to another, apart from bores and overflows.</summary>
/// <param name="Fissures">Between a matrix and its fissures.</param>
/// <param name="Walls">Between the rock and fractures.</param>
/// <param name="Pipes">Between the ground and pipes.</param>
/// <param name="Ties">The walls, node by node, and the borders at which fissures open into plain ground.</param>
internal sealed record Exchanges(FissureContact[] Fissures, WallShare[] Walls, PipeContact[] Pipes, Tie[] Ties)
{
    /// <summary>Fissures are tied to the plain ground that they meet this many times more strongly than that is to its own neighbours.</summary>
    private const double Ideal = 100;

    /// <summary>
    /// The nodes of fissures, fractures and pipes. When dry they hold less than the rounding of their flows, so each has a host,
    /// one edge nearer to the rock, to take its residuals. Each comes after its host, and one rank owns both.
    /// </summary>
    public required (int Node, int Host)[] ThinNodes { get; init; }

    public static Exchanges Of(ControlVolumes graph, IReadOnlyList<Material> materials)
    {
        List<FissureContact> fissures = [];
        List<Tie> borders = [];
        for (int node = 0; node < graph.Mesh.Continua.TwinNodes.Length; node++)
        {
            if (graph.Mesh.Continua.TwinOf(node) > node)
            {
                AddFissures(graph, materials, node, fissures, borders);
            }
        }

        WallShare[] walls = FractureWalls.Of(graph, materials);
        PipeContact[] pipes = PipeWalls.Of(graph, materials);
        return new([.. fissures], walls, pipes, [.. FractureWalls.Ties(graph, walls), .. borders]) { ThinNodes = FindHosts(graph, pipes) };
    }

    private static (int Node, int Host)[] FindHosts(ControlVolumes graph, PipeContact[] pipes)
    {
        Continua continua = graph.Mesh.Continua;
        List<(int Node, int Host)> nodes =
        [
            .. from node in Enumerable.Range(0, continua.Kinds.Length)
            where continua.Of(node) is Continuum.Fissures or Continuum.Fracture && graph.Halo.Owns(node)
            select (node, continua.Of(node) == Continuum.Fissures ? continua.TwinOf(node) : continua.FirstAt(continua.VertexOf(node))),
        ];
        int next = nodes.Count;
        HashSet<int> left = [.. continua.Pipes.SelectMany(pipe => pipe.Nodes).Where(graph.Halo.Owns)];
        nodes.AddRange(pipes.Where(contact => graph.Halo.Owns(contact.Ground) && left.Remove(contact.Node)).Select(contact => (contact.Node, contact.Ground)));
        for (; next < nodes.Count; next++)
        {
            int host = nodes[next].Node;
            nodes.AddRange(graph.Pattern.Neighbours(host).ToArray().Where(left.Remove).Select(node => (node, host)));
        }

        return [.. nodes];
    }

    private static void AddFissures(ControlVolumes graph, IReadOnlyList<Material> materials, int node, List<FissureContact> fissures, List<Tie> borders)
    {
        Mesh mesh = graph.Mesh;
        int twin = mesh.Continua.TwinOf(node);
        for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
        {
            int cell = CellOf(graph, node, graph.Parts[part].Material);
            int copy = mesh.Continua.TwinCellOf(cell);
            if (copy == Continua.None)
            {
                borders.Add(new(node, twin, Ideal * graph.CouplingOf(node, part)));
                continue;
            }

            int material = graph.CellMaterials[copy];
            Transfer transfer = materials[material].Transfer!;

            // On a border a matrix that only stores has the plain ground's head, and a difference in saturation would drive water round for ever.
            transfer = transfer.MatrixOnlyStores && graph.ContinuumOf(node) != Continuum.Store ? transfer with { Rate = 0 } : transfer;
            fissures.Add(new(node, twin, part, graph.PartOf(twin, material), graph.Parts[part].Volume / mesh.ShareOf(cell), transfer));
        }
    }

    private static int CellOf(ControlVolumes graph, int node, int material)
    {
        ReadOnlySpan<int> cells = graph.CellsAround(node);
        int place = 0;
        while (graph.CellMaterials[cells[place]] != material)
        {
            place++;
        }

        return cells[place];
    }
}
