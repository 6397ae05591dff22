using Suft3D.Decomposition;

namespace Suft3D.Meshes;

/// <summary>Takes one rank's part out of a mesh that had to be read whole.</summary>
internal static class MeshPart
{
    public static Mesh Of(Mesh whole, Decomposer decomposer)
    {
        IEnumerable<int[]> corners = Enumerable.Range(0, whole.CellCount).Select(cell => whole.NodesOf(cell).ToArray());
        Partition partition = decomposer.Divide(PlanCells.Of(whole.Nodes, corners, Math.Pow(whole.Nodes.Length, 1.0 / whole.Dimension)));
        int[] vertices = [.. Enumerable.Range(0, whole.Nodes.Length).Where(vertex => partition.HoldsPoint[vertex])];
        int[] cells = [.. Enumerable.Range(0, whole.CellCount).Where(cell => partition.HoldsCell[cell])];
        var part = new Mesh(
            Array.ConvertAll(vertices, vertex => whole.Nodes[vertex]),
            Array.ConvertAll(cells, cell => whole.Shapes[cell]),
            [.. cells.SelectMany(cell => whole.NodesOf(cell).ToArray()).Select(vertex => Array.BinarySearch(vertices, vertex))]
        );
        part.Join(new(partition, Array.ConvertAll(vertices, vertex => ((long)vertex, vertex)), part.Nodes, Array.ConvertAll(cells, cell => (long)cell)));
        foreach ((string name, MeshGroup group) in whole.Groups)
        {
            part.Groups[name] = group with
            {
                Cells = Among(cells, group.Cells),
                Faces = [.. group.Faces.Select(face => face with { Cell = Array.BinarySearch(cells, face.Cell) }).Where(face => face.Cell >= 0)],
                Nodes = Among(vertices, group.Nodes),
            };
        }

        return part;

        static int[] Among(int[] held, int[] members) => [.. members.Select(member => Array.BinarySearch(held, member)).Where(place => place >= 0)];
    }
}
