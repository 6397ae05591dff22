using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Sets each edge's mixing G, in the solute flux Q·(Ci + Cj)/2 + G·(Ci - Cj). G is the physical coupling, plus, where the cell
/// Péclet number is above 2, as much of upstream weighting's diffusion as is needed to make no new extremum. A node may be
/// sharpened in proportion to its distance from its neighbours' extremes, a limit that does not depend on the step.
/// </summary>
internal sealed class EdgeMixing(TransportGraph graph, WorkTeam team)
{
    /// <summary>2 is the most that keeps a uniform 1D scheme total-variation diminishing.</summary>
    private const double Sharpening = 2;

    /// <summary>
    /// On a profile that side inflow tilts, an overshoot is no extremum and would go unchecked. So a node is sharpened less, in
    /// proportion to that inflow, which shrinks with the cell.
    /// </summary>
    private const double Dilution = 15;

    /// <summary>For each node: the shares of the diffusion that may be taken back, from edges that would raise it and that would lower it.</summary>
    private readonly (double Raising, double Lowering)[] removable = new (double, double)[graph.NodeCount];

    /// <summary>By slot (m³/s).</summary>
    public double[] Mixing { get; } = new double[graph.Edges.Pattern.SlotCount];

    public void Set(Plume plume)
    {
        int count = plume.Extent.Reach.Count;
        if (team.Sum(count, (Self: this, plume), static (s, batch) => s.Self.FindLimits(s.plume, batch)) > 0)
        {
            team.For(count, (Self: this, plume), static (s, batch) => s.Self.AddUpstreamDiffusion(s.plume, batch));
        }
    }

    /// <summary>Of all the mixing as last set, the share that was added. Each edge counts by the variance that it destroys, G·(Ci - Cj)².</summary>
    public double AddedShare(Plume plume)
    {
        (double all, double added) = team.Sum(plume.Extent.Reach.Count, (Self: this, plume), static (s, batch) => s.Self.Dissipation(s.plume, batch));
        return all > 0 ? Math.Clamp(added / all, 0, 1) : 0;
    }

    private static double UpstreamDiffusion(double flow, double physical) =>
        double.MaxNative((0.5 * Math.Abs(flow)) - double.MaxNative(physical, 0), 0);

    private SumPair Dissipation(Plume plume, Batch batch)
    {
        (SparsePattern pattern, _, double[] dispersion, double[] diffusion) = graph.Edges;
        (double[] concentration, double molecular, double all, double added) = (plume.Now.Concentration, plume.Solute.Diffusion, 0, 0);
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                // A bore is mixed, so the steps in concentration along its screen are no error.
                double step =
                    graph.IsMixed[node] || graph.IsMixed[pattern.Columns[slot]] ? 0 : concentration[pattern.Columns[slot]] - concentration[node];
                double physical = dispersion[slot] + (molecular > 0 ? molecular * diffusion[slot] : 0);
                (all, added) = (all + (Mixing[slot] * step * step), added + ((Mixing[slot] - physical) * step * step));
            }
        }

        return new(all, added);
    }

    /// <summary>Sets the physical mixing, and returns the number of nodes with edges that need more.</summary>
    private int FindLimits(Plume plume, Batch batch)
    {
        (SparsePattern pattern, double[] flow, double[] dispersion, double[] diffusion) = graph.Edges;
        (double[] concentration, double[] mixing, double molecular) = (plume.Now.Concentration, Mixing, plume.Solute.Diffusion);
        int advective = 0;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            double own = concentration[node],
                above = 0,
                below = 0,
                raising = 0,
                lowering = 0,
                total = 0;
            for (int slot = pattern.RowStart[node], end = pattern.RowStart[node + 1]; slot < end; slot++)
            {
                double physical = mixing[slot] = dispersion[slot] + (molecular > 0 ? molecular * diffusion[slot] : 0);
                double rise = concentration[pattern.Columns[slot]] - own;
                (above, below) = (double.MaxNative(above, rise), double.MaxNative(below, -rise));
                if (flow[slot] > 2 * physical && UpstreamDiffusion(flow[slot], physical) is var added && flow[slot] > 0)
                {
                    (total, raising, lowering) = (
                        total + added,
                        raising + (added * double.MaxNative(-rise, 0)),
                        lowering + (added * double.MaxNative(rise, 0))
                    );
                }
            }

            double allowed = total == 0 || graph.IsMixed[node] ? 0 : double.MaxNative(1 - (Dilution * graph.Inflow[node] / total), 0);
            advective += total > 0 ? 1 : 0;
            removable[node] =
                allowed == 0
                    ? default
                    : (allowed * Share(Sharpening * total * above, raising), allowed * Share(Sharpening * total * below, lowering));
        }

        return advective;

        static double Share(double room, double wanted) => room >= wanted ? 1 : room / wanted;
    }

    private void AddUpstreamDiffusion(Plume plume, Batch batch)
    {
        (SparsePattern pattern, double[] flow, _, _) = graph.Edges;
        (double[] concentration, double[] mixing) = (plume.Now.Concentration, Mixing);
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            for (int slot = pattern.RowStart[node], end = pattern.RowStart[node + 1]; slot < end; slot++)
            {
                if (UpstreamDiffusion(flow[slot], mixing[slot]) is > 0 and double added)
                {
                    (int source, int sink) = flow[slot] > 0 ? (node, pattern.Columns[slot]) : (pattern.Columns[slot], node);
                    double fall = graph.IsMixed[sink] ? 0 : concentration[source] - concentration[sink];
                    mixing[slot] +=
                        added
                        * (
                            1
                            - (
                                fall > 0 ? removable[source].Raising
                                : fall < 0 ? removable[source].Lowering
                                : 0
                            )
                        );
                }
            }
        }
    }
}
