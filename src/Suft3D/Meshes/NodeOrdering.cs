namespace Suft3D.Meshes;

/// <summary>Numbers nodes so that neighbours lie close together in memory.</summary>
internal static class NodeOrdering
{
    /// <summary>
    /// The nodes of each connected piece, breadth first from a far end (Cuthill-McKee).
    /// CSparse offers only minimum degree, which scatters neighbours.
    /// </summary>
    public static List<List<int>> Pieces(Mesh mesh)
    {
        var pieces = new List<List<int>>();
        int[] visits = new int[mesh.Nodes.Length];
        for (int seed = 0; seed < visits.Length; seed++)
        {
            if (visits[seed] == 0 && !mesh.CellsAround(seed).IsEmpty)
            {
                pieces.Add(Sweep(mesh, Sweep(mesh, seed, visits)[^1], visits));
            }
        }

        return pieces;
    }

    private static List<int> Sweep(Mesh mesh, int start, int[] visits)
    {
        int visit = ++visits[start];
        var queue = new List<int> { start };
        for (int next = 0; next < queue.Count; next++)
        {
            foreach (int cell in mesh.CellsAround(queue[next]))
            {
                foreach (int node in mesh.NodesOf(cell))
                {
                    if (visits[node] < visit)
                    {
                        visits[node] = visit;
                        queue.Add(node);
                    }
                }
            }
        }

        return queue;
    }
}
