using System.Numerics;
using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The steep or the lateral links of ground that drains. It takes them a vector at a time.</summary>
internal sealed class DarcyLinks(FlowState state, bool isLateral) : IConnectionList
{
    private readonly Rows<Link> links = isLateral ? state.Graph.LateralLinks : state.Graph.SteepLinks;
    private readonly Conduction[] parts = state.Conduction;
    private readonly double[]? buoyancy = state.Buoyancy?.BySlot;

    public bool IsEmpty => links.Items.Length == 0;

    public int Count => links.Items.Length;

    /// <summary>The number of the link from a node to a neighbour's part, or -1 if their coupling is nothing.</summary>
    public int Find(int node, int otherPart)
    {
        ReadOnlySpan<Link> row = links[node];
        for (int k = 0; k < row.Length; k++)
        {
            if (row[k].OtherPart == otherPart)
            {
                return links.Start[node] + k;
            }
        }

        return -1;
    }

    /// <summary>The flows along a run of links, for unit couplings (m).</summary>
    public void FindUnitFlows(int firstLink, Span<double> flows)
    {
        WorkSpace work = default;
        for (int first = 0; first < flows.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, flows.Length - first);
            Flow(firstLink + first, Linearization.Newton, ref work);
            for (int lane = 0; lane < count; lane++)
            {
                flows[first + lane] = Lanes.At(work.Flux.Rate, lane);
            }
        }
    }

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        Linearization slopes = equations.Slopes;
        double[] edgeFlow = equations.EdgeFlow;
        double[] offDiagonal = equations.Jacobian.OffDiagonal;
        double[] drainage = equations.Drainage;
        (int[] start, Link[] items) = links;
        WorkSpace work = default;
        int lane = Lanes.Count;
        int next = -1;
        foreach (int node in nodes)
        {
            double outflow = 0;
            double slope = 0;
            double conductance = 0;

            // The lanes that one node leaves over serve the next, if its links follow.
            lane = start[node] == next ? lane : Lanes.Count;
            int end = start.At(node + 1);
            for (next = start[node]; next < end; next++, lane++)
            {
                if (lane == Lanes.Count)
                {
                    Flow(next, slopes, ref work);
                    lane = 0;
                }

                ref readonly Link link = ref items.At(next);
                double coupling = link.Coupling;
                double rate = coupling * Lanes.At(work.Flux.Rate, lane);
                outflow += rate;
                slope += coupling * Lanes.At(work.Flux.ByOwn, lane);
                conductance += coupling * Lanes.At(work.Flux.Conductance, lane);
                edgeFlow.At(link.Slot) += rate;
                offDiagonal.At(link.Slot) += coupling * Lanes.At(work.Flux.ByOther, lane);
                drainage.At(link.OwnPart) += coupling * Lanes.At(work.Flux.Drainage, lane);
            }

            equations.AddOutflow(node, outflow, slope, conductance);
        }
    }

    /// <summary>Applies the law to a vector of links. Beyond the end of the list, the lanes repeat its last.</summary>
    private void Flow(int first, Linearization slopes, ref WorkSpace work)
    {
        Link[] items = links.Items;
        ref readonly Link a = ref items[first];
        ref readonly Link b = ref items.At(Math.Min(first + 1, items.Length - 1));
        ref readonly Link c = ref items.At(Math.Min(first + 2, items.Length - 1));
        ref readonly Link d = ref items.At(Math.Min(first + 3, items.Length - 1));
        Conduction[] all = parts;
        work.Own.Gather(ref all.At(a.OwnPart), ref all.At(b.OwnPart), ref all.At(c.OwnPart), ref all.At(d.OwnPart));
        work.Other.Gather(ref all.At(a.OtherPart), ref all.At(b.OtherPart), ref all.At(c.OtherPart), ref all.At(d.OtherPart));
        if (buoyancy is not null)
        {
            Raise([a.Slot, b.Slot, c.Slot, d.Slot], ref work);
        }

        DarcyLaw.Apply(work.Own, work.Other, isLateral, slopes, ref work.Flux);
    }

    /// <summary>In water of varying density each edge is as if taller.</summary>
    private void Raise(ReadOnlySpan<int> slots, ref WorkSpace work)
    {
        Vector<double> lift = 0.5 * Lanes.Gather(buoyancy, slots, 0);
        work.Own.Elevation += lift;
        work.Other.Elevation -= lift;
    }

    private struct WorkSpace
    {
        public ConductionLanes Own;
        public ConductionLanes Other;
        public FluxLanes Flux;
    }
}
