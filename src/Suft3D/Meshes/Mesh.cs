using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A face of a cell, by its number in <see cref="ReferenceCell.Faces"/>.</summary>
internal readonly record struct Face(int Cell, int Side);

/// <summary>A named part of a mesh. <paramref name="Nodes"/> holds the nodes of all its cells, faces, lines and points.</summary>
internal sealed record MeshGroup(int[] Cells, Face[] Faces, int[] Nodes, bool HasNodesOfCells)
{
    /// <summary>The two ends of each of its lines, in the direction that they were drawn.</summary>
    public IReadOnlyList<(Vector3D From, Vector3D To)> Lines { get; init; } = [];
}

/// <summary>Nodes and cells. A mesh of fewer than three dimensions stands for a solid, through <see cref="Breadth"/>.</summary>
/// <remarks>After the solid cells come those of fractures, which have one dimension less, and then those of pipes.</remarks>
internal sealed class Mesh
{
    /// <summary>The group of all outer faces, which every mesh has.</summary>
    public const string Boundary = "boundary";

    /// <summary>The most nodes that a mesh, or one rank's part of it, may have. Its edges then still fit 32-bit indices.</summary>
    public const int MostNodes = 30_000_000;

    private readonly int[] cellStart;
    private readonly int[] cellNodes;
    private readonly Lazy<(int[] Start, int[] Cells)> cellsAround;

    public Mesh(Vector3D[] nodes, CellShape[] shapes, int[] cellNodes)
    {
        (Nodes, Shapes, this.cellNodes) = (nodes, shapes, cellNodes);
        cellStart = new int[shapes.Length + 1];
        for (int cell = 0; cell < shapes.Length; cell++)
        {
            cellStart[cell + 1] = cellStart[cell] + Reference(cell).Corners.Length;
        }

        SolidCellCount = 1 + Array.FindLastIndex(shapes, shape => ReferenceCell.Of(shape).Dimension == Dimension);
        (Lowest, Highest) = Bounds(nodes);
        cellsAround = new(ListCellsAround);
        Continua = new Continua(this);
    }

    public Vector3D[] Nodes { get; }

    public CellShape[] Shapes { get; }

    public int CellCount => Shapes.Length;

    /// <summary>The cells of the rock and of its fissures.</summary>
    public int SolidCellCount { get; }

    /// <summary>The first cells, which fill the mesh's space once.</summary>
    public int RockCellCount => Continua.Uncut.SolidCellCount;

    public IEnumerable<int> FractureCells => Enumerable.Range(SolidCellCount, OnFaces.Length);

    public Continua Continua { get; private init; }

    public Drawing Drawing => field ??= Drawing.Of(this);

    public GroundSurface Surface => field ??= new(this);

    public Verticals Verticals => field ??= new(this);

    public int Dimension => Reference(0).Dimension;

    /// <summary>Which part of the model's mesh this one is.</summary>
    public Subdomain Subdomain { get; private set; } = Subdomain.Whole;

    public Communicator Ranks => Subdomain.Ranks;

    /// <summary>Of the whole mesh, like <see cref="Highest"/>.</summary>
    public Vector3D Lowest { get; private set; }

    public Vector3D Highest { get; private set; }

    /// <summary>The thickness of a section (m), or the area of a column (m²).</summary>
    public double Thickness { get; set; } = 1;

    /// <summary>Whether a section is turned about the line x = 0.</summary>
    public bool IsAxisymmetric { get; set; }

    public Dictionary<string, MeshGroup> Groups { get; private init; } = [];

    /// <summary>Positions that differ by less than this are the same one (m).</summary>
    public double Tolerance => (1e-9 * (Highest - Lowest).Length) + (1e-14 * Math.Max(Lowest.Length, Highest.Length));

    /// <summary>For each cell of a fracture.</summary>
    private (Fracture Fracture, Face Face)[] OnFaces { get; init; } = [];

    public static (Vector3D Lowest, Vector3D Highest) Bounds(ReadOnlySpan<Vector3D> points)
    {
        (Vector3D low, Vector3D high) = (points[0], points[0]);
        foreach (Vector3D point in points)
        {
            (low, high) = (Vector3D.Min(low, point), Vector3D.Max(high, point));
        }

        return (low, high);
    }

    /// <summary>Makes it one rank's part of a larger mesh, as soon as it is built.</summary>
    public void Join(Subdomain subdomain)
    {
        Subdomain = subdomain;
        (Lowest, Highest) = Bounds(Ranks.Concat([Lowest, Highest]));
    }

    public bool Owns(int node) => Subdomain.IsWhole || Subdomain.Owns(Continua.VertexOf(node));

    /// <summary>Whether what lies at a place is this rank's to read. It then holds every cell on the vertical there.</summary>
    public bool AnswersFor(Vector3D place) => Subdomain.Owns(Project(place));

    /// <summary>A cell goes with its first corner.</summary>
    public bool OwnsCell(int cell) => Owns(NodesOf(cell)[0]);

    /// <summary>The same nodes, groups and cells, with a further cell on each face of each fracture.</summary>
    public Mesh With(IEnumerable<Fracture> fractures)
    {
        (Fracture Fracture, Face Face)[] added = [.. fractures.SelectMany(fracture => fracture.Faces.Select(face => (fracture, face)))];
        int[][] corners = Array.ConvertAll(added, cell => NodesOf(cell.Face));
        return new Mesh(
            Nodes,
            [.. Shapes, .. corners.Select(face => ReferenceCell.OfFace(face.Length).Shape)],
            [.. cellNodes, .. corners.SelectMany(face => face)]
        )
        {
            Thickness = Thickness,
            IsAxisymmetric = IsAxisymmetric,
            Subdomain = Subdomain,
            Lowest = Lowest,
            Highest = Highest,
            Groups = Groups,
            OnFaces = added,
        };
    }

    /// <summary>Other nodes and cells in the same space, with no groups yet.</summary>
    public Mesh CutInto(Vector3D[] nodes, CellShape[] shapes, int[] nodesOfCells, Continua continua) =>
        new(nodes, shapes, nodesOfCells)
        {
            Thickness = Thickness,
            IsAxisymmetric = IsAxisymmetric,
            Subdomain = Subdomain,
            Lowest = Lowest,
            Highest = Highest,
            OnFaces = OnFaces,
            Continua = continua,
        };

    /// <summary>The fracture that a cell belongs to, if any.</summary>
    public Fracture? FractureOf(int cell) => (uint)(cell - SolidCellCount) < OnFaces.Length ? OnFaces[cell - SolidCellCount].Fracture : null;

    /// <summary>The pipe that a cell belongs to, if any.</summary>
    public LaidPipe? PipeOf(int cell)
    {
        int pipe = Continua.Pipes.Count - 1;
        while (pipe >= 0 && Continua.Pipes[pipe].FirstCell > cell)
        {
            pipe--;
        }

        return pipe >= 0 ? Continua.Pipes[pipe] : null;
    }

    /// <summary>The faces of the rock that a fracture's cell lies between. On the mesh's edge there is one.</summary>
    public Face[] WallsOf(int cell)
    {
        Face own = OnFaces[cell - SolidCellCount].Face;
        return [own, .. Continua.Uncut.FindFaces(Continua.Uncut.NodesOf(own), []).Where(face => face != own)];
    }

    /// <summary>What turns a cell's size into its volume, beside <see cref="Breadth"/>: a share of the bulk, an aperture or a pipe's area.</summary>
    public double ShareOf(int cell) =>
        cell < Continua.Shares.Length ? Continua.Shares[cell]
        : cell < SolidCellCount ? 1
        : FractureOf(cell)?.Aperture ?? (PipeOf(cell)!.Pipe.Area / Breadth(0));

    /// <summary>The size of the dimensions that the mesh leaves out, at a place.</summary>
    public double Breadth(double x) =>
        IsAxisymmetric ? 2 * Math.PI * x
        : Dimension == 3 ? 1
        : Thickness;

    /// <summary>Brings a point into the plane of a section, or onto the line of a column.</summary>
    public Vector3D Project(Vector3D point) =>
        Dimension switch
        {
            1 => Lowest with { Z = point.Z },
            2 => new(IsAxisymmetric ? point.HorizontalLength : point.X, Lowest.Y, point.Z),
            _ => point,
        };

    public ReferenceCell Reference(int cell) => ReferenceCell.Of(Shapes[cell]);

    public ReadOnlySpan<int> NodesOf(int cell) => cellNodes.AsSpan(cellStart[cell], cellStart[cell + 1] - cellStart[cell]);

    /// <summary>Where a cell's corners start in a list of all cells' corners. One past the last cell, it is the length of that list.</summary>
    public int FirstCorner(int cell) => cellStart[cell];

    public int[] NodesOf(Face face) => Array.ConvertAll(Reference(face.Cell).Faces[face.Side], corner => NodesOf(face.Cell)[corner]);

    /// <summary>The cells that touch a node, ascending.</summary>
    public ReadOnlySpan<int> CellsAround(int node)
    {
        (int[] start, int[] cells) = cellsAround.Value;
        return cells.AsSpan(start[node], start[node + 1] - start[node]);
    }

    /// <summary>Copies a cell's corners into a buffer, and returns the part that it filled. Those of a plane fracture lie on its plane.</summary>
    public Span<Vector3D> Corners(int cell, Span<Vector3D> buffer)
    {
        ReadOnlySpan<int> nodes = NodesOf(cell);
        FracturePlane? plane = FractureOf(cell)?.Plane;
        for (int corner = 0; corner < nodes.Length; corner++)
        {
            buffer[corner] = plane is null ? Nodes[nodes[corner]] : plane.Project(Nodes[nodes[corner]]);
        }

        return buffer[..nodes.Length];
    }

    /// <summary>The normal out of a cell's side, within the cell's own plane or line. Its length is the side's area, length or 1.</summary>
    public Vector3D Outward(Face face)
    {
        Span<Vector3D> c = Corners(face.Cell, stackalloc Vector3D[ReferenceCell.MostCorners]);
        return Reference(face.Cell).Faces[face.Side] switch
        {
            [int end] => (c[end] - c[1 - end]).Direction,
            [int from, int to] => (c[to] - c[from]).Cross((c[2] - c[0]).Cross(c[^1] - c[1]).Direction),
            var around => 0.5 * (c[around[2]] - c[around[0]]).Cross(c[around[^1]] - c[around[1]]),
        };
    }

    /// <summary>Fills a list with the sides of cells that have just these nodes, and returns it.</summary>
    public List<Face> FindFaces(ReadOnlySpan<int> nodes, List<Face> found)
    {
        found.Clear();
        foreach (int cell in CellsAround(nodes[0]))
        {
            ReadOnlySpan<int> own = NodesOf(cell);
            int[][] sides = own.Contains(nodes[^1]) ? Reference(cell).Faces : [];
            for (int side = 0; side < sides.Length; side++)
            {
                bool matches = sides[side].Length == nodes.Length;
                foreach (int corner in sides[side])
                {
                    matches = matches && nodes.Contains(own[corner]);
                }

                if (matches)
                {
                    found.Add(new Face(cell, side));
                }
            }
        }

        return found;
    }

    public Vector3D Centre(ReadOnlySpan<int> nodes)
    {
        Vector3D sum = default;
        foreach (int node in nodes)
        {
            sum += Nodes[node] - Nodes[nodes[0]];
        }

        return Nodes[nodes[0]] + (sum / nodes.Length);
    }

    public void AddGroup(string name, int[] cells, Face[] faces, IEnumerable<int> otherNodes, bool hasNodesOfCells = true)
    {
        bool[] member = new bool[Nodes.Length];
        foreach (int cell in hasNodesOfCells ? cells : [])
        {
            foreach (int node in NodesOf(cell))
            {
                member[node] = true;
            }
        }

        foreach (int node in faces.SelectMany(NodesOf).Concat(otherNodes))
        {
            member[node] = true;
        }

        Groups[name] = new MeshGroup(cells, faces, [.. Enumerable.Range(0, Nodes.Length).Where(node => member[node])], hasNodesOfCells);
    }

    private (int[] Start, int[] Cells) ListCellsAround()
    {
        int[] start = new int[Nodes.Length + 1],
            cells = new int[cellNodes.Length];
        foreach (int node in cellNodes)
        {
            start[node + 1]++;
        }

        int[] next = [.. CompressedRows.CountsToStarts(start)];
        for (int cell = 0; cell < CellCount; cell++)
        {
            foreach (int node in NodesOf(cell))
            {
                cells[next[node]++] = cell;
            }
        }

        return (start, cells);
    }
}
