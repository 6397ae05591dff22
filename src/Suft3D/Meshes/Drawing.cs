using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A cut mesh as results show it. Its first nodes are the vertices, each of which is the fracture's if it lies on one.
/// After them come the walls of fractures, and the pipes. Fissures have fields of their own on the rock's nodes.
/// </summary>
/// <param name="Mesh">What is drawn.</param>
/// <param name="Nodes">By node: that of the cut mesh.</param>
/// <param name="Cells">By cell: that of the cut mesh.</param>
internal sealed record Drawing(Mesh Mesh, int[] Nodes, int[] Cells)
{
    public static Drawing Of(Mesh cut)
    {
        Continua continua = cut.Continua;
        int[] nodes =
        [
            .. Enumerable.Range(0, continua.Uncut.Nodes.Length).Select(Foremost),
            .. Enumerable.Range(0, continua.Kinds.Length).Where(IsFurther),
        ];
        int[] cells = [.. Enumerable.Range(0, cut.RockCellCount), .. Enumerable.Range(cut.SolidCellCount, cut.CellCount - cut.SolidCellCount)];
        if (nodes.Length == continua.Uncut.Nodes.Length)
        {
            return new(continua.Uncut, nodes, cells);
        }

        int[] drawn = new int[cut.Nodes.Length];
        foreach ((int place, int node) in nodes.Index())
        {
            drawn[node] = place;
        }

        Vector3D[] places = Array.ConvertAll(nodes, node => cut.Nodes[node]);
        foreach (LaidPipe pipe in continua.Pipes)
        {
            foreach ((int node, double distance) in pipe.Nodes.Zip(pipe.Distances))
            {
                places[drawn[node]] = pipe.Pipe.At(distance);
            }
        }

        int[] cellNodes = [.. cells.SelectMany(cell => cut.NodesOf(cell).ToArray()).Select(node => drawn[node])];
        var mesh = new Mesh(places, Array.ConvertAll(cells, cell => cut.Shapes[cell]), cellNodes) { Thickness = cut.Thickness, IsAxisymmetric = cut.IsAxisymmetric };
        return new(mesh, nodes, cells);

        bool IsFurther(int node) => continua.Of(node) == Continuum.Pipe || (continua.Of(node) != Continuum.Fissures && Foremost(continua.VertexOf(node)) != node);

        int Foremost(int vertex) => Math.Max(continua.FirstAt(vertex), continua.FractureAt(vertex));
    }
}
