using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Restates a solved step as masses handed from one compartment to another (kg), and takes the new state from those alone.
/// Mass is then conserved to rounding, however loosely the equations were solved.
/// </summary>
internal sealed class MassTransfers(TransportGraph graph, double[] mixing, WorkTeam team)
{
    private const double Gamma = StageSolver.Gamma;

    /// <summary>By node. The method's flux over a step is the flux of this mean concentration.</summary>
    private readonly double[] means = new double[graph.NodeCount];

    /// <summary>By compartment: the mass that each store takes from its node.</summary>
    public double[] IntoStore { get; } = new double[graph.CompartmentCount];

    /// <summary>By node: the concentration of the water that leaves through ports.</summary>
    public double[] Leaving { get; } = new double[graph.NodeCount];

    public void Find(Plume plume, Period period, double upperBound)
    {
        int count = plume.Extent.Reach.Count;
        plume.Sources.SetRates(period.Middle, period);
        if (count < graph.NodeCount)
        {
            Array.Clear(means);
        }

        team.For(count, (Self: this, plume), static (s, batch) => s.Self.FindMeans(s.plume, batch));
        graph.Halo.Update(means);
        team.For(count, (Self: this, plume, period, upperBound), static (s, batch) => s.Self.Transfer(s.plume, s.period, s.upperBound, batch));
        foreach (int bore in graph.MixedNodes)
        {
            PassOnResidual(plume, bore, period);
        }

        for (int index = graph.ThinNodes.Length - 1; index >= 0; index--)
        {
            PassToHost(plume, graph.ThinNodes[index], period, upperBound);
        }

        team.For(count, (Self: this, plume, period), static (s, batch) =>
        {
            foreach (int node in batch.Of(s.plume.Extent.Reach.Nodes))
            {
                s.Self.FollowMass(s.plume, node, s.period);
            }
        });
    }

    /// <summary>Sets the fixed nodes, and books the step as pending.</summary>
    public void Close(Plume plume, Period period, double releaseRate)
    {
        double[] pending = plume.Budget.Pending;
        double elapsed = period.End - graph.Period.Start;
        Array.Clear(pending);
        pending[SoluteBudget.Decayed] = TensorPrimitives.Sum<double>(plume.Decayed);
        for (int index = 0; index < graph.Ports.Count; index++)
        {
            Port port = graph.Ports[index];
            double entering = plume.Sources.InflowAt(index).Mean(period);
            for (int k = 0; k < port.Nodes.Length; k++)
            {
                int node = port.Nodes[k];
                Book(
                    pending,
                    index,
                    period.Length
                        * port.Inflow[k]
                        * (
                            port.Inflow[k] > 0 ? entering
                            : plume.Extent.Reach.Contains(node) ? Leaving[node]
                            : 0
                        )
                );
            }
        }

        foreach ((int port, int node, double water) in plume.Sources.Uptake)
        {
            Book(pending, port, plume.Extent.Reach.Contains(node) ? -period.Length * water * Leaving[node] : 0);
        }

        foreach ((int node, TimeSeries value, int port) in plume.Sources.Fixed)
        {
            double mass = plume.Capacity.Mass(node, graph.Water(node, elapsed), value.AtEnd(period));
            Book(pending, port, mass - plume.Next.Mass[node]);
            plume.Next.Mass[node] = mass;
        }

        graph.Ranks.Reduce(pending, Reduction.Sum);
        pending[SoluteBudget.Released] = releaseRate * period.Length;
        foreach ((Plume parent, double yield) in plume.Parents)
        {
            pending[SoluteBudget.Produced] += yield * parent.Budget.Pending[SoluteBudget.Decayed];
        }
    }

    /// <summary>Brings the concentrations of a node and its stores in line with their masses. A fixed node keeps its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FollowMass(Plume plume, int node, Period period)
    {
        (double[] mass, double[] concentration) = plume.Next;
        double elapsed = period.End - graph.Period.Start;
        foreach (int at in graph.CompartmentsOf(node))
        {
            if (at != node || !plume.Extent.IsFixed[node])
            {
                concentration[at] = plume.Capacity.Concentration(at, graph.Water(at, elapsed), mass[at], concentration[at]);
            }
        }
    }

    private static void Book(double[] pending, int port, double entering) =>
        pending[entering > 0 ? SoluteBudget.In(port) : SoluteBudget.Out(port)] += Math.Abs(entering);

    /// <summary>The mass made in a compartment less the mass that decays there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double React(Plume plume, int compartment, Period period, bool isSolved)
    {
        double gain = 0;
        if (plume.Decayed.Length > 0)
        {
            double elapsed = period.Start - graph.Period.Start;
            double inner = plume.DecayOf(plume.Stage, compartment, elapsed + (Gamma * period.Length));
            double last = plume.DecayOf(plume.Next, compartment, elapsed + period.Length);
            plume.Decayed[compartment] = isSolved ? period.Length * Math.Max(((1 - Gamma) * inner) + (Gamma * last), 0) : 0;
            gain -= plume.Decayed[compartment];
        }

        foreach ((Plume parent, double yield) in plume.Parents)
        {
            gain += yield * parent.Decayed[compartment];
        }

        return gain;
    }

    private void FindMeans(Plume plume, Batch batch)
    {
        double[] inner = plume.Stage.Concentration;
        double[] last = plume.Next.Concentration;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            means[node] = ((1 - Gamma) * inner[node]) + (Gamma * last[node]);
        }
    }

    private void Transfer(Plume plume, Period period, double upperBound, Batch batch)
    {
        var edges = new EdgeFluxes(graph.Edges, mixing);
        double[] now = plume.Now.Mass;
        double[] next = plume.Next.Mass;
        double length = period.Length;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            bool isSolved = plume.Extent.Unknowns.Contains(node) || plume.Extent.IsFixed[node];
            Leaving[node] = isSolved ? Math.Clamp(means[node], plume.Bounds.Lower, upperBound) : 0;
            double gain = React(plume, node, period, isSolved) + (length * (plume.Sources.Rate[node] - (plume.Sources.OutflowAt(node) * Leaving[node])));
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                gain -= IntoStore[store] = next[store] - now[store] - React(plume, store, period, isSolved);
            }

            next[node] = now[node] + (gain - (length * edges.Outflow(node, means)));
        }
    }

    /// <summary>The solver's residual would swamp a bore that holds almost no water, so its busiest edge takes that into the ground.</summary>
    private void PassOnResidual(Plume plume, int bore, Period period)
    {
        (SparsePattern pattern, double[] flow, _, _) = graph.Edges;
        (int first, int end) = (pattern.RowStart[bore], pattern.RowStart[bore + 1]);
        if (plume.Extent.Unknowns.Contains(bore) && first < end)
        {
            double solved = plume.Capacity.Mass(bore, graph.Water(bore, period.End - graph.Period.Start), plume.Next.Concentration[bore]);
            plume.Next.Mass[pattern.Columns[first + TensorPrimitives.IndexOfMaxMagnitude<double>(flow.AsSpan(first..end))]] +=
                plume.Next.Mass[bore] - solved;
            plume.Next.Mass[bore] = solved;
        }
    }

    /// <summary>So it would a fracture or pipe. If its host trades nothing with it, as at a spring, the water that leaves there takes the residual.</summary>
    private void PassToHost(Plume plume, (int Node, int Host) thin, Period period, double upperBound)
    {
        (int node, int host) = thin;
        if (!plume.Extent.Unknowns.Contains(node))
        {
            return;
        }

        SparsePattern pattern = graph.Edges.Pattern;
        double solved = plume.Capacity.Mass(node, graph.Water(node, period.End - graph.Period.Start), plume.Next.Concentration[node]);
        double residual = plume.Next.Mass[node] - solved;
        if (pattern.Neighbours(node).IndexOf(host) is >= 0 and int place && mixing[pattern.RowStart[node] + place] > 0)
        {
            plume.Next.Mass[host] += residual;
            plume.Next.Mass[node] = solved;
        }
        else if (period.Length * plume.Sources.OutflowAt(node) is var volume && volume > graph.WaterBefore[node])
        {
            double leaving = Math.Clamp(Leaving[node] + (residual / volume), plume.Bounds.Lower, upperBound);
            plume.Next.Mass[node] -= volume * (leaving - Leaving[node]);
            Leaving[node] = leaving;
        }
    }
}
