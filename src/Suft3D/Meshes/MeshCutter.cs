using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A cell's fissures: their share of its volume, which is 0 if it has none, and whether its matrix only stores.</summary>
internal readonly record struct Fissuring(double Share, bool MatrixOnlyStores);

/// <summary>
/// Gives each continuum its own nodes and cells, so that all else can treat them as one mesh. A vertex gets a node for each
/// sector of rock, one for the fissures of each, one for its fractures, and those of the pipes that pass it, in that order.
/// The cells are the rock's, then copies of those that have fissures, then the fractures' and then the pipes'.
/// </summary>
internal sealed class MeshCutter
{
    private readonly Mesh uncut;
    private readonly Fissuring[] fissuring;
    private readonly PipeNetwork network;
    private readonly Sectors sectors;
    private readonly int[] fissuredCells;
    private readonly List<Vector3D> positions = [];
    private readonly List<int> vertices = [];
    private readonly List<Continuum> kinds = [];
    private readonly int[] firstNodes;

    /// <summary>By sector.</summary>
    private readonly int[] rockNodes;

    /// <summary>By sector.</summary>
    private readonly int[] fissureNodes;

    /// <summary>By vertex.</summary>
    private readonly int[] fractureNodes;

    /// <summary>By node of the network.</summary>
    private readonly int[] pipeNodes;

    private MeshCutter(Mesh uncut, Fissuring[] fissuring, PipeNetwork network)
    {
        this.uncut = uncut;
        this.fissuring = fissuring;
        this.network = network;
        sectors = new Sectors(uncut);
        fissuredCells = [.. Enumerable.Range(0, fissuring.Length).Where(cell => fissuring[cell].Share > 0)];
        firstNodes = new int[uncut.Nodes.Length + 2];
        rockNodes = new int[sectors.Start[^1]];
        fissureNodes = new int[rockNodes.Length];
        fractureNodes = new int[uncut.Nodes.Length];
        pipeNodes = new int[network.Nodes.Count];
    }

    /// <param name="uncut">With its fractures.</param>
    /// <param name="fissuring">By solid cell, or empty.</param>
    /// <param name="network">Laid on <paramref name="uncut"/>.</param>
    public static Mesh Cut(Mesh uncut, Fissuring[] fissuring, PipeNetwork network) =>
        uncut.CellCount == uncut.SolidCellCount && fissuring.Length == 0 && network.Pipes.Count == 0
            ? uncut
            : new MeshCutter(uncut, fissuring, network).Cut();

    private Mesh Cut()
    {
        NumberNodes();
        List<CellShape> shapes = [];
        List<int> cellNodes = [];
        AddCells(Enumerable.Range(0, uncut.SolidCellCount), (cell, corner) => rockNodes[sectors.Of(cell, corner)]);
        AddCells(fissuredCells, (cell, corner) => fissureNodes[sectors.Of(cell, corner)]);
        AddCells(uncut.FractureCells, (cell, corner) => fractureNodes[uncut.NodesOf(cell)[corner]]);
        List<LaidPipe> pipes = [];
        foreach (LaidPipe pipe in network.Pipes)
        {
            pipes.Add(Renumber(pipe) with { FirstCell = shapes.Count });
            foreach ((int from, int to) in pipes[^1].Nodes.Zip(pipes[^1].Nodes.Skip(1)))
            {
                shapes.Add(CellShape.Segment);
                cellNodes.AddRange([from, to]);
            }
        }

        var continua = new Continua(uncut) { FirstNodes = firstNodes, Vertices = [.. vertices], Kinds = [.. kinds], Pipes = pipes };
        Mesh mesh = uncut.CutInto([.. positions], [.. shapes], [.. cellNodes], fissuring.Length > 0 ? WithTwins(continua) : continua);
        CutGroups.Add(mesh);
        return mesh;

        void AddCells(IEnumerable<int> cells, Func<int, int, int> nodeAt)
        {
            foreach (int cell in cells)
            {
                shapes.Add(uncut.Shapes[cell]);
                for (int corner = 0; corner < uncut.NodesOf(cell).Length; corner++)
                {
                    cellNodes.Add(nodeAt(cell, corner));
                }
            }
        }
    }

    private void NumberNodes()
    {
        bool[] hasFissures = MarkSectors(fissuredCells);
        bool[] flows = MarkSectors(Enumerable.Range(0, fissuring.Length).Where(cell => !fissuring[cell].MatrixOnlyStores));
        ILookup<int, int> passing = Enumerable.Range(0, pipeNodes.Length).ToLookup(node => network.Nodes[node].Vertex);
        for (int vertex = 0; vertex < uncut.Nodes.Length; vertex++)
        {
            Vector3D place = uncut.Nodes[vertex];
            for (int sector = sectors.Start[vertex]; sector < sectors.Start[vertex + 1]; sector++)
            {
                rockNodes[sector] = AddNode(vertex, place, hasFissures[sector] && !flows[sector] ? Continuum.Store : Continuum.Rock);
            }

            for (int sector = sectors.Start[vertex]; sector < sectors.Start[vertex + 1]; sector++)
            {
                fissureNodes[sector] = hasFissures[sector] ? AddNode(vertex, place, Continuum.Fissures) : Continua.None;
            }

            fractureNodes[vertex] = sectors.IsOnFracture[vertex] ? AddNode(vertex, place, Continuum.Fracture) : Continua.None;
            EndVertex(vertex);
        }

        EndVertex(uncut.Nodes.Length);

        void EndVertex(int vertex)
        {
            foreach (int node in passing[vertex])
            {
                pipeNodes[node] = AddNode(vertex, network.Nodes[node].Crown, Continuum.Pipe);
            }

            firstNodes[vertex + 1] = kinds.Count;
        }
    }

    private int AddNode(int vertex, Vector3D position, Continuum kind)
    {
        positions.Add(position);
        vertices.Add(vertex);
        kinds.Add(kind);
        return kinds.Count - 1;
    }

    /// <summary>By sector: whether one of some cells lies in it.</summary>
    private bool[] MarkSectors(IEnumerable<int> cells)
    {
        bool[] isMarked = new bool[rockNodes.Length];
        foreach (int cell in cells)
        {
            for (int corner = 0; corner < uncut.NodesOf(cell).Length; corner++)
            {
                isMarked[sectors.Of(cell, corner)] = true;
            }
        }

        return isMarked;
    }

    private LaidPipe Renumber(LaidPipe pipe) =>
        pipe with
        {
            Nodes = Array.ConvertAll(pipe.Nodes, node => pipeNodes[node]),
            Walls = Array.ConvertAll(pipe.Walls, wall =>
                wall with { Node = pipeNodes[wall.Node], Rock = rockNodes[sectors.Of(wall.Cell, uncut.NodesOf(wall.Cell).IndexOf(wall.Rock))] }
            ),
        };

    private Continua WithTwins(Continua continua)
    {
        int[] twinNodes = [.. Enumerable.Repeat(Continua.None, kinds.Count)];
        foreach ((int rock, int fissures) in rockNodes.Zip(fissureNodes).Where(sector => sector.Second != Continua.None))
        {
            twinNodes[rock] = fissures;
            twinNodes[fissures] = rock;
        }

        int[] twinCells = [.. Enumerable.Repeat(Continua.None, uncut.SolidCellCount), .. fissuredCells];
        foreach ((int copy, int cell) in fissuredCells.Index())
        {
            twinCells[cell] = uncut.SolidCellCount + copy;
        }

        return continua with
        {
            TwinNodes = twinNodes,
            TwinCells = twinCells,
            Shares = [.. fissuring.Select(cell => 1 - cell.Share), .. fissuredCells.Select(cell => fissuring[cell].Share)],
        };
    }
}
