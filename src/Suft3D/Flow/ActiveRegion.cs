using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// The nodes worth solving for in a step: those out of balance, and those that a change in them would reach.
/// In most of a dry model nothing happens, and there no work is done. Convergence is still judged on every node.
/// </summary>
internal sealed class ActiveRegion(FlowEquations equations, Convergence convergence)
{
    /// <summary>A disturbance is followed through this many nodes whose storage damps it, and through any number whose storage does not.</summary>
    private const byte Depth = 4;

    private const byte Outside = 0, Rim = 1;

    private readonly byte[] reach = new byte[equations.Residual.Length];
    private readonly int[] queue = new int[equations.Residual.Length];
    private bool isEverything;

    public NodeSet All { get; } = new(equations.Residual.Length);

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
            Unknowns.Select(
                (reach, equations.State.Holder, isEverything),
                static (s, node) => s.Holder[node] == FlowState.Free && (s.isEverything || s.reach[node] > Rim));
        }
    }

    private bool Grow()
    {
        int count = 0;
        for (int node = 0; node < reach.Length; node++)
        {
            if (reach[node] <= Rim && equations.State.IsFree(node) && convergence.NeedsWork(node))
            {
                (reach[node], queue[count++]) = (Depth, node);
            }
        }

        for (int next = 0; next < count; next++)
        {
            if (count > 0.6 * reach.Length)
            {
                isEverything = true;
                break;
            }

            int node = queue[next];
            foreach (int neighbour in equations.Jacobian.Pattern.Neighbours(node))
            {
                if (reach[neighbour] <= Rim)
                {
                    bool damps = equations.Conductance[neighbour] < 0.3 * equations.Jacobian.Diagonal[neighbour];
                    reach[neighbour] = damps ? (byte)(reach[node] - 1) : Depth;
                    if (reach[neighbour] > Rim)
                    {
                        queue[count++] = neighbour;
                    }
                }
            }
        }

        return count > 0;
    }
}
