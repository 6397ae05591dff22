using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The steep or the lateral links of ground that drains. It takes a node's links a vector at a time.</summary>
internal sealed class DarcyLinks(FlowState state, bool isLateral) : IConnectionList
{
    /// <summary>The most lanes that a vector of doubles has on any processor.</summary>
    private const int MostLanes = 8;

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
            Flow(links.Items.AsSpan(firstLink + first, count), Linearization.Newton, ref work);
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
        WorkSpace work = default;
        foreach (int node in nodes)
        {
            double outflow = 0;
            double slope = 0;
            double conductance = 0;
            ReadOnlySpan<Link> row = links[node];
            for (int first = 0; first < row.Length; first += Lanes.Count)
            {
                ReadOnlySpan<Link> some = row.Slice(first, Math.Min(Lanes.Count, row.Length - first));
                Flow(some, slopes, ref work);
                for (int lane = 0; lane < some.Length; lane++)
                {
                    ref readonly Link link = ref some[lane];
                    double rate = link.Coupling * Lanes.At(work.Flux.Rate, lane);
                    outflow += rate;
                    slope += link.Coupling * Lanes.At(work.Flux.ByOwn, lane);
                    conductance += link.Coupling * Lanes.At(work.Flux.Conductance, lane);
                    edgeFlow[link.Slot] += rate;
                    offDiagonal[link.Slot] += link.Coupling * Lanes.At(work.Flux.ByOther, lane);
                    drainage[link.OwnPart] += link.Coupling * Lanes.At(work.Flux.Drainage, lane);
                }
            }

            equations.AddOutflow(node, outflow, slope, conductance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flow(ReadOnlySpan<Link> some, Linearization slopes, ref WorkSpace work)
    {
        Load(some, ref work);
        Vector<long> isLevel = Vector.Equals(work.Own.Elevation, work.Other.Elevation);
        if (isLevel != Vector<long>.AllBitsSet)
        {
            DarcyLaw.Sloping(work.Own, work.Other, ref work.Flux);
        }

        if (isLevel != Vector<long>.Zero)
        {
            DarcyLaw.Level(work.Own, work.Other, isLevel, ref work.Flux);
        }

        if (isLateral)
        {
            DarcyLaw.Lateral(work.Own, work.Other, slopes == Linearization.Monotone, ref work.Flux);
        }

        if (slopes == Linearization.Picard)
        {
            work.Flux.MakeSecant(work.Own.Head - work.Other.Head);
        }
    }

    /// <summary>Spare lanes repeat the last link. In water of varying density each edge is as if taller.</summary>
    private void Load(ReadOnlySpan<Link> some, ref WorkSpace work)
    {
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            ref readonly Link link = ref some[Math.Min(lane, some.Length - 1)];
            work.OwnPlaces[lane] = ConductionLanes.Stride * link.OwnPart;
            work.OtherPlaces[lane] = ConductionLanes.Stride * link.OtherPart;
            work.Slots[lane] = link.Slot;
        }

        work.Own.Gather(parts, work.OwnPlaces);
        work.Other.Gather(parts, work.OtherPlaces);
        if (buoyancy is not null)
        {
            Vector<double> lift = 0.5 * Lanes.Gather(buoyancy, work.Slots, 0);
            work.Own.Elevation += lift;
            work.Other.Elevation -= lift;
        }
    }

    private struct WorkSpace
    {
        public ConductionLanes Own;
        public ConductionLanes Other;
        public FluxLanes Flux;
        public Places OwnPlaces;
        public Places OtherPlaces;
        public Places Slots;
    }

    [InlineArray(MostLanes)]
    private struct Places
    {
        private int first;
    }
}
