using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Covers the nodes' shortfalls by transfers along edges. Each draws on its neighbours in proportion to what they can spare, and hands
/// any rest one node nearer to a large reserve. No more moves than was short, whatever the Courant number, and the sum is kept.
/// </summary>
internal sealed class ShortfallRouting(SparsePattern pattern, Halo halo)
{
    private const int MostPasses = 30;
    private const int Unreached = -1;

    /// <summary>Two ranks may draw on one node at once, and leave it short. They then go round again, up to so many times.</summary>
    private const int MostRounds = 3;

    /// <summary>A reserve is large if it could cover this share of all the shortfalls.</summary>
    private const double ReserveShare = 0.1;

    private readonly int[] order = new int[pattern.Size],
        nearer = new int[pattern.Size];

    /// <summary>By node: the mass that it can spare, or if negative its shortfall (kg).</summary>
    public double[] Spare { get; } = new double[pattern.Size];

    /// <summary>Returns whether every shortfall was covered. The nodes include any ghosts.</summary>
    public bool Cover(NodeSet nodes) => halo.IsShared ? CoverAcrossRanks(nodes) : Route(nodes);

    private bool CoverAcrossRanks(NodeSet nodes)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            halo.Update(Spare);
            Array.ForEach(halo.Ghosts, ghost => Spare[ghost] = Math.Max(Spare[ghost], 0));
            double[] lent = Array.ConvertAll(halo.Ghosts, ghost => Spare[ghost]);
            Route(nodes);
            for (int k = 0; k < lent.Length; k++)
            {
                Spare[halo.Ghosts[k]] -= lent[k];
            }

            halo.AddToOwners(Spare);
            if (halo.Range(Spare).Lowest >= 0)
            {
                return true;
            }
        }

        return DrawOnAll();
    }

    /// <summary>What no rank could cover from its own nodes and its ghosts comes from every reserve, in proportion.</summary>
    private bool DrawOnAll()
    {
        double shortfall = halo.Sum(node => Math.Max(-Spare[node], 0));
        double reserves = halo.Sum(node => Math.Max(Spare[node], 0));
        foreach (int node in reserves >= shortfall ? halo.OwnedItems : [])
        {
            Spare[node] = Math.Max(Spare[node], 0) * (1 - (shortfall / reserves));
        }

        return reserves >= shortfall;
    }

    private bool Route(NodeSet nodes)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double shortfall = 0;
            double richest = 0;
            foreach (int node in nodes.Members)
            {
                shortfall -= double.MinNative(Spare[node], 0);
                richest = double.MaxNative(richest, Spare[node]);
            }

            if (shortfall == 0 || richest == 0)
            {
                return shortfall == 0;
            }

            // Later passes take smaller reserves too, since a separate piece of the mesh may have no large one.
            double reserve = Math.ScaleB(Math.Min(ReserveShare * shortfall, richest), -pass);
            for (int next = Search(nodes, reserve) - 1; next >= 0; next--)
            {
                if (Spare[order[next]] < 0)
                {
                    Draw(nodes, order[next]);
                }
            }
        }

        return false;
    }

    /// <summary>Lists the nodes breadth first from those that can spare so much, until all that are short are listed. Returns their number.</summary>
    private int Search(NodeSet nodes, double reserve)
    {
        int[] queue = order;
        int[] parent = nearer;
        double[] spare = Spare;
        int count = 0;
        int wanted = 0;
        Array.Clear(parent);
        foreach (int node in nodes.Members)
        {
            parent[node] = spare[node] >= reserve ? queue[count++] = node : Unreached;
            wanted += spare[node] < 0 ? 1 : 0;
        }

        for (int next = 0; next < count && wanted > 0; next++)
        {
            int node = queue[next];
            foreach (int neighbour in pattern.Neighbours(node))
            {
                if (parent.At(neighbour) == Unreached)
                {
                    parent[neighbour] = node;
                    queue[count++] = neighbour;
                    wanted -= spare[neighbour] < 0 ? 1 : 0;
                }
            }
        }

        return count;
    }

    private void Draw(NodeSet nodes, int node)
    {
        (double[] spare, int[] place) = (Spare, nodes.Place);
        double near = 0;
        foreach (int neighbour in pattern.Neighbours(node))
        {
            near += place[neighbour] < 0 ? 0 : double.MaxNative(spare[neighbour], 0);
        }

        double rest = spare[node] + near,
            kept = rest > 0 ? rest / near : 0;
        foreach (int neighbour in near > 0 ? pattern.Neighbours(node) : [])
        {
            spare[neighbour] = double.MinNative(spare[neighbour], kept * spare[neighbour]);
        }

        spare[node] = 0;
        spare[nearer[node]] += double.MinNative(rest, 0);
    }
}
