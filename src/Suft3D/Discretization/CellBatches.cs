using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>
/// Lets threads sum over cells without locks. Each visits every cell that touches its batch of nodes, in ascending
/// order, and writes only to those nodes. Sums then come out the same for both ends of an edge, on any thread count.
/// </summary>
internal static class CellBatches
{
    public static int[] Touching(Mesh mesh, Batch batch)
    {
        var cells = new List<int>();
        bool[] touches = new bool[mesh.CellCount];
        (int first, int last) = (int.MaxValue, -1);
        for (int node = batch.From; node < batch.To; node++)
        {
            foreach (int cell in mesh.CellsAround(node))
            {
                (touches[cell], first, last) = (true, Math.Min(first, cell), Math.Max(last, cell));
            }
        }

        for (int cell = first; cell <= last; cell++)
        {
            if (touches[cell])
            {
                cells.Add(cell);
            }
        }

        return [.. cells];
    }
}
