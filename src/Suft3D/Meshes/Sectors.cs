using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// The pieces into which fractures divide the rock round each vertex. Most vertices have one, those on a fracture two,
/// and those on a crossing more. At a fracture's tip the rock reaches round, so there is one.
/// </summary>
internal sealed class Sectors
{
    private readonly Mesh mesh;

    /// <summary>By corner of a solid cell: its sector, counted within its vertex.</summary>
    private readonly byte[] ofCorner;

    public Sectors(Mesh mesh)
    {
        this.mesh = mesh;
        ofCorner = new byte[mesh.FirstCorner(mesh.SolidCellCount)];
        IsOnFracture = new bool[mesh.Nodes.Length];
        HashSet<Face> walls = [];
        foreach (int cell in mesh.FractureCells)
        {
            walls.UnionWith(mesh.WallsOf(cell));
            foreach (int vertex in mesh.NodesOf(cell))
            {
                IsOnFracture[vertex] = true;
            }
        }

        Start = CompressedRows.CountsToStarts([0, .. IsOnFracture.Select((isCut, vertex) => isCut ? Divide(vertex, walls) : 1)]);
    }

    /// <summary>By vertex.</summary>
    public bool[] IsOnFracture { get; }

    /// <summary>The first sector of each vertex, and the count of all.</summary>
    public int[] Start { get; }

    public int Of(int cell, int corner) => Start[mesh.NodesOf(cell)[corner]] + ofCorner[mesh.FirstCorner(cell) + corner];

    /// <summary>Floods the cells round a vertex through every face that is no wall, and returns the number of floods.</summary>
    private int Divide(int vertex, HashSet<Face> walls)
    {
        List<int> left = [.. mesh.CellsAround(vertex).ToArray().Where(cell => cell < mesh.SolidCellCount)];
        var reached = new Queue<int>();
        int count = 0;
        for (; left.Count > 0; count++)
        {
            reached.Enqueue(left[0]);
            left.RemoveAt(0);
            while (reached.TryDequeue(out int cell))
            {
                ofCorner[mesh.FirstCorner(cell) + mesh.NodesOf(cell).IndexOf(vertex)] = checked((byte)count);
                foreach (int next in Neighbours(cell, vertex, walls).Where(left.Remove))
                {
                    reached.Enqueue(next);
                }
            }
        }

        return count;
    }

    private IEnumerable<int> Neighbours(int cell, int vertex, HashSet<Face> walls) =>
        from side in Enumerable.Range(0, mesh.Reference(cell).Faces.Length)
        let face = new Face(cell, side)
        let corners = mesh.NodesOf(face)
        where corners.Contains(vertex) && !walls.Contains(face)
        from shared in mesh.FindFaces(corners, [])
        select shared.Cell;
}
