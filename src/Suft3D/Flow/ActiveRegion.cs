using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// The nodes worth solving for in a step: those out of balance, and those that a change in them would reach.
/// In most of a dry model nothing happens, and there no work is done. Convergence is still judged on every node.
/// </summary>
internal sealed class ActiveRegion(FlowEquations equations, Convergence convergence, WorkTeam team)
{
    /// <summary>A disturbance is followed through this many nodes whose storage damps it, and through any number whose storage does not.</summary>
    private const byte Depth = 4;

    /// <summary>Storage damps a disturbance where the node's conductance is less than this share of its diagonal.</summary>
    private const double DampingShare = 0.3;

    /// <summary>Beyond this share of the nodes, keeping a region costs more than it saves.</summary>
    private const double LargestShare = 0.6;

    /// <summary>With this share of them out of balance, it is not worth finding out.</summary>
    private const double LargestSeedShare = 0.25;

    private const byte Outside = 0;
    private const byte Rim = 1;
    private const byte Seed = byte.MaxValue;

    private readonly byte[] reach = new byte[equations.Residual.Length];
    private readonly int[] queue = new int[equations.Residual.Length];
    private bool isEverything;

    /// <summary>All that this rank owns.</summary>
    public NodeSet All { get; } = new(equations.Residual.Length, equations.State.Halo.Owns);

    /// <summary>The free nodes of the region.</summary>
    public NodeSet Unknowns { get; } = new(equations.Residual.Length);

    /// <summary>The nodes whose equations depend on the unknowns.</summary>
    public NodeSet Affected => isEverything ? All : Surroundings;

    private NodeSet Surroundings { get; } = new(equations.Residual.Length);

    public void Reset(bool everything)
    {
        isEverything = everything;
        Array.Clear(reach);
    }

    /// <summary>Takes in the nodes that are out of balance, and drops the held ones.</summary>
    public void Update(bool holdsChanged)
    {
        bool grew = !isEverything && Grow();
        if (grew && !isEverything)
        {
            Surroundings.Select(reach, static (reach, node) => reach[node] != Outside);
        }

        if (grew || holdsChanged)
        {
            Unknowns.Select((reach, equations.State.Holder, isEverything, All), static (s, node) =>
                s.Holder[node] == FlowState.Free && (s.isEverything ? s.All.Contains(node) : s.reach[node] > Rim)
            );
        }
    }

    private int FindSeeds(Batch batch)
    {
        int seeds = 0;
        for (int node = batch.From; node < batch.To; node++)
        {
            if (reach[node] <= Rim && convergence.NeedsWork(node) && equations.State.IsFree(node))
            {
                reach[node] = Seed;
                seeds++;
            }
        }

        return seeds;
    }

    private bool Grow()
    {
        int seeds = team.Sum(reach.Length, this, static (self, batch) => self.FindSeeds(batch));
        isEverything = seeds > LargestSeedShare * reach.Length;
        if (seeds == 0 || isEverything)
        {
            return isEverything;
        }

        int count = 0;
        for (int node = Array.IndexOf(reach, Seed); node >= 0; node = Array.IndexOf(reach, Seed, node))
        {
            reach[node] = Depth;
            queue[count++] = node;
        }

        for (int next = 0; next < count; next++)
        {
            if (count > LargestShare * reach.Length)
            {
                isEverything = true;
                break;
            }

            int node = queue[next];
            foreach (int neighbour in equations.Jacobian.Pattern.Neighbours(node))
            {
                if (reach[neighbour] <= Rim)
                {
                    bool damps = equations.Conductance[neighbour] < DampingShare * equations.Jacobian.Diagonal[neighbour];
                    reach[neighbour] = damps ? (byte)(reach[node] - 1) : Depth;
                    if (reach[neighbour] > Rim)
                    {
                        queue[count++] = neighbour;
                    }
                }
            }
        }

        return true;
    }
}
