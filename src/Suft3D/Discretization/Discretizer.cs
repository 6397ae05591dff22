using Suft3D.Discretization.Wells;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>Turns a mesh into control volumes, by control-volume finite elements. Each batch of nodes makes its own rows.</summary>
internal sealed class Discretizer
{
    private readonly Mesh mesh;
    private readonly Conductivities conductivities;
    private readonly bool[] drains;
    private readonly double tolerance;
    private readonly Rows<int> contacts;
    private readonly RowBuilder<Part> parts;
    private readonly RowBuilder<int> columns;
    private readonly RowBuilder<Link> confinedLinks;
    private readonly RowBuilder<Link> steepLinks;
    private readonly RowBuilder<Link> lateralLinks;
    private readonly double[]?[] skewedCells;
    private readonly VerticalEdge[] above;
    private readonly VerticalEdge[] below;
    private int couplings;
    private int negativeCouplings;

    private Discretizer(Mesh mesh, Conductivities conductivities, bool[] drains, IReadOnlyList<Bore> bores, IEnumerable<(int First, int Second)> further)
    {
        this.mesh = mesh;
        this.conductivities = conductivities;
        this.drains = drains;
        tolerance = mesh.Tolerance;
        int size = mesh.Nodes.Length + bores.Count;
        int pieces = Batches.Coarse(mesh.Nodes.Length).Count + 1;
        List<(int First, int Second)> pairs =
        [
            .. bores.SelectMany((bore, well) => bore.Neighbours.Concat(bore.Adits).Select(node => (node, mesh.Nodes.Length + well))),
            .. bores.SelectMany(bore => bore.SharingPairs),
            .. mesh.Continua.Contacts,
            .. further,
        ];
        contacts = Rows.Of(size, [.. pairs, .. pairs.Select(pair => (pair.Second, pair.First))]);
        parts = new(size, pieces);
        columns = new(size, pieces);
        confinedLinks = new(size, pieces);
        steepLinks = new(size, pieces);
        lateralLinks = new(size, pieces);
        bool anyDrains = drains.Contains(true);
        skewedCells = new double[anyDrains ? mesh.CellCount : 0][];
        above = [.. Enumerable.Range(0, anyDrains ? size : 0).Select(node => new VerticalEdge(node, 0))];
        below = [.. above];
        for (int bore = mesh.Nodes.Length; bore < size; bore++)
        {
            AddColumns(pieces - 1, bore, []);
        }
    }

    /// <summary>Builds the graph. <paramref name="drains"/> says, by material, whether its kr can fall below 1.</summary>
    /// <remarks>The pairs of nodes in <paramref name="further"/> get an edge too, beside those of cells, continua and bores.</remarks>
    public static ControlVolumes Build(
        Mesh mesh,
        Conductivities conductivities,
        bool[] drains,
        IReadOnlyList<Bore> bores,
        WorkTeam team,
        IEnumerable<(int First, int Second)>? further = null
    )
    {
        var self = new Discretizer(mesh, conductivities, drains, bores, further ?? []);
        team.For(Batches.Coarse(mesh.Nodes.Length), self, static (self, batch) => self.AddRows(batch));
        (int[] rowStart, int[] columns) = self.columns.Build();
        (int[] partStart, Part[] parts) = self.parts.Build();
        var graph = new ControlVolumes(mesh, conductivities, new SparsePattern(rowStart, columns), partStart, parts)
        {
            Bores = bores,
            Halo = mesh.Subdomain.HaloOf(rowStart.Length - 1, node => ControlVolumes.HomeOf(mesh, bores, node)),
            ConfinedLinks = self.confinedLinks.Build(),
            SteepLinks = self.steepLinks.Build(),
            LateralLinks = self.lateralLinks.Build(),
            SkewedCells = self.skewedCells.Any(cell => cell is not null) ? self.skewedCells : [],
            Above = self.above,
            Below = self.below,
            Couplings = (int)(mesh.Ranks.Sum<long>(self.couplings) / 2),
            NegativeCouplings = (int)(mesh.Ranks.Sum<long>(self.negativeCouplings) / 2),
        };
        team.For(mesh.Nodes.Length, graph, NumberLinks);
        return graph;
    }

    /// <summary>Until the rows are joined, a link has its material in place of its parts, and its neighbour in place of its slot.</summary>
    private static void NumberLinks(ControlVolumes graph, Batch batch)
    {
        Rows<Link>[] lists = [graph.ConfinedLinks, graph.SteepLinks, graph.LateralLinks];
        for (int node = batch.From; node < batch.To; node++)
        {
            foreach ((int[] start, Link[] links) in lists)
            {
                for (int k = start[node]; k < start[node + 1]; k++)
                {
                    (int neighbour, int material, _, double coupling) = links[k];
                    links[k] = new Link(graph.Pattern.Slot(node, neighbour), graph.PartOf(node, material), graph.PartOf(neighbour, material), coupling);
                }
            }
        }
    }

    private void AddRows(Batch batch)
    {
        var sums = new CellSums(mesh, conductivities, drains, batch, skewedCells);
        var volumes = new List<VolumeSum>();
        var edges = new List<EdgeSum>();
        var neighbours = new List<int>();
        int coupled = 0;
        int negative = 0;
        for (int node = batch.From; node < batch.To; node++)
        {
            sums.List(node, volumes, edges);
            neighbours.Clear();
            int counts = mesh.Owns(node) ? 1 : 0;
            foreach (EdgeSum edge in edges)
            {
                coupled += Math.Abs(edge.Coupling) > edge.Noise ? counts : 0;
                negative += edge.Coupling < -edge.Noise ? counts : 0;
                AddEdge(batch.Index, node, edge, neighbours);
            }

            if (above.Length > 0)
            {
                above[node] = Steepest(node, neighbours, 1);
                below[node] = Steepest(node, neighbours, -1);
            }

            foreach (VolumeSum volume in volumes)
            {
                parts.Add(batch.Index, node, PartOf(node, volume));
            }

            AddColumns(batch.Index, node, neighbours);
        }

        Interlocked.Add(ref couplings, coupled);
        Interlocked.Add(ref negativeCouplings, negative);
    }

    private void AddColumns(int piece, int node, List<int> neighbours)
    {
        if (!contacts[node].IsEmpty)
        {
            neighbours.AddRange(contacts[node]);
            neighbours.Sort();
        }

        int last = -1;
        foreach (int neighbour in neighbours)
        {
            if (neighbour != last)
            {
                columns.Add(piece, node, neighbour);
            }

            last = neighbour;
        }
    }

    private void AddEdge(int piece, int node, in EdgeSum edge, List<int> neighbours)
    {
        bool isLinked = Math.Abs(edge.TwoPoint) > edge.Noise;
        if ((isLinked || edge.IsInSkewedCell) && (neighbours.Count == 0 || neighbours[^1] != edge.Neighbour))
        {
            neighbours.Add(edge.Neighbour);
        }

        if (isLinked)
        {
            RowBuilder<Link> list =
                !drains[edge.Material] ? confinedLinks
                : (mesh.Nodes[edge.Neighbour] - mesh.Nodes[node]).IsSteep ? steepLinks
                : lateralLinks;
            list.Add(piece, node, new Link(edge.Neighbour, edge.Material, edge.Material, edge.TwoPoint));
        }
    }

    /// <summary>The edge that climbs (<paramref name="direction"/> 1) or falls (-1) most steeply.</summary>
    private VerticalEdge Steepest(int node, List<int> neighbours, int direction)
    {
        var best = new VerticalEdge(node, 0);
        double steepest = 0;
        foreach (int neighbour in neighbours)
        {
            Vector3D edge = mesh.Nodes[neighbour] - mesh.Nodes[node];
            double height = direction * edge.Z;
            if (height > tolerance && height > steepest * edge.Length)
            {
                best = new VerticalEdge(neighbour, height);
                steepest = height / edge.Length;
            }
        }

        return best;
    }

    private Part PartOf(int node, in VolumeSum sum)
    {
        var part = new Part(sum.Material, sum.Volume);
        if (above.Length == 0)
        {
            return part;
        }

        double upper = sum.UpperArea * above[node].Height;
        double lower = sum.LowerArea * below[node].Height;

        // A half is a prism of the plan area. Where the prisms come nowhere near the volume, the cells are flat, as a bedding plane is.
        double whole = Math.Max(upper + lower, 0.5 * sum.Volume);
        return part with { UpperShare = upper / whole, LowerShare = lower / whole };
    }
}
