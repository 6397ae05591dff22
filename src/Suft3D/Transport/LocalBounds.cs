using System.Runtime.CompilerServices;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>A trial step seen from one side: with the sign +1 its lower bounds are at stake, and with -1 its upper ones.</summary>
internal readonly record struct Side(Plume Plume, Period Period, int Sign);

/// <summary>
/// The discrete maximum principle, for a step of any length. A new peak is rightful only as high as a path of nodes joins it to an
/// origin that high: the state before the step, entering water, or what a source has added there. The path may use any value that its
/// nodes had during the step, so a pulse can travel many cells. The same holds for troughs.
/// </summary>
/// <remarks>A node and its stores count as one. All is in heights: concentrations for the upper bounds, and their negatives for the lower.</remarks>
internal sealed class LocalBounds(TransportGraph graph, WorkTeam team)
{
    /// <summary>A peak that stands less than this share of the highest concentration too high is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A travelling peak gathers from every source that it passes, so each origin is allowed more than its own gain.</summary>
    private const double SourceMargin = 2;

    /// <summary>By node: its height as the step ends, the height of its origin, and the greatest height that it had during the step.</summary>
    private readonly double[] height = new double[graph.NodeCount];
    private readonly double[] origin = new double[graph.NodeCount];
    private readonly double[] swept = new double[graph.NodeCount];
    private readonly bool[] isPeak = new bool[graph.NodeCount];
    private readonly bool[] isQueued = new bool[graph.NodeCount];
    private readonly List<(double Depth, int Node)> peaks = [];
    private readonly List<int> queued = [];
    private readonly List<int> flooded = [];
    private readonly PriorityQueue<int, double> frontier = new();

    /// <summary>By node: the concentration that it may not pass. Valid once <see cref="Find"/> has returned true.</summary>
    public double[] Bound { get; } = new double[graph.NodeCount];

    /// <summary>Returns whether any node is out of bounds. No bound lies beyond <paramref name="globalBound"/>.</summary>
    public bool Find(Side side, double globalBound)
    {
        Plume plume = side.Plume;
        NodeSet reach = plume.Extent.Reach;
        double ceiling = -side.Sign * globalBound;
        double tolerance = Rounding * Math.Max(plume.Extremes.Highest, -plume.Extremes.Lowest);
        bool isBroken = team.Sum(reach.Count, (Self: this, side, ceiling), static (s, batch) => s.Self.Describe(s.side, s.ceiling, batch)) > 0;
        AddEnteringWater(side);
        DescribeGhosts();
        if (team.Sum(reach.Count, (Self: this, plume.Extent, tolerance), static (s, batch) => s.Self.MarkPeaks(s.Extent, s.tolerance, batch)) > 0)
        {
            isBroken |= LevelPeaks(plume.Extent, tolerance);
        }

        isBroken = graph.Ranks.Any(isBroken);
        if (isBroken)
        {
            Array.Fill(swept, double.NegativeInfinity, 0, reach.Count < swept.Length ? swept.Length : 0);
            team.For(reach.Count, (Self: this, reach), static (s, batch) => s.Self.FindTops(s.reach, batch));
            graph.Halo.Update(swept);
            team.For(reach.Count, (Self: this, side, ceiling), static (s, batch) => s.Self.SetBounds(s.side, s.ceiling, batch));
        }

        return isBroken;
    }

    /// <summary>The mass by which reactions can have raised a compartment's height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Reacted(in Side side, int compartment)
    {
        if (side.Sign > 0)
        {
            return side.Plume.Decayed.Length > 0 ? side.Plume.Decayed[compartment] : 0;
        }

        double produced = 0;
        foreach ((Plume parent, double yield) in side.Plume.Parents)
        {
            produced += yield * parent.Decayed[compartment];
        }

        return produced;
    }

    /// <summary>Sets the three heights, and returns the number of nodes above the ceiling.</summary>
    private int Describe(in Side side, double ceiling, Batch batch)
    {
        Plume plume = side.Plume;
        double[] before = plume.Now.Concentration;
        double[] inner = plume.Stage.Concentration;
        double[] after = plume.Next.Concentration;
        double up = -side.Sign;
        double elapsed = side.Period.End - graph.Period.Start;
        int broken = 0;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            double last = double.NegativeInfinity;
            double first = double.NegativeInfinity;
            double gained = side.Sign > 0 ? 0 : side.Period.Length * (plume.Sources.Released[node] + (graph.Evaporation[node] * Math.Max(before[node], after[node])));
            foreach (int at in graph.CompartmentsOf(node))
            {
                gained += Reacted(side, at);
                double rise = gained > 0 ? SourceMargin * gained / plume.Capacity.Least(at, graph.Water(at, elapsed)) : 0;
                first = double.MaxNative(first, (up * before[at]) + rise);
                last = double.MaxNative(last, up * after[at]);
                gained = 0;
            }

            // A crest can pass between the three known times, by less than their bend.
            double bend = Math.Abs(after[node] - before[node] - ((inner[node] - before[node]) * (1 / StageSolver.Gamma)));
            height[node] = last;
            origin[node] = first;
            swept[node] = double.MaxNative(last, double.MaxNative(up * before[node], up * inner[node])) + bend;
            broken += last > ceiling + (FluxLimiter.Rounding * Math.Abs(ceiling)) ? 1 : 0;
        }

        return broken;
    }

    private void AddEnteringWater(in Side side)
    {
        SoluteSources sources = side.Plume.Sources;
        for (int index = 0; index < graph.Ports.Count; index++)
        {
            double entering = HighestOf(sources.InflowAt(index), side);
            int[] nodes = graph.Ports[index].Nodes;
            double[] inflow = graph.Ports[index].Inflow;
            for (int k = 0; k < nodes.Length; k++)
            {
                origin[nodes[k]] = inflow[k] > 0 ? Math.Max(origin[nodes[k]], entering) : origin[nodes[k]];
            }
        }

        foreach ((int node, TimeSeries value, _) in sources.Fixed)
        {
            origin[node] = Math.Max(origin[node], HighestOf(value, side));
        }

        static double HighestOf(TimeSeries series, in Side side) =>
            Math.Max(-side.Sign * series.At(side.Period.Start, side.Period), -side.Sign * series.AtEnd(side.Period));
    }

    /// <summary>A path is not followed into another rank. It ends at a ghost, whose own rank answers for every height that it had.</summary>
    private void DescribeGhosts()
    {
        graph.Halo.Update(swept);
        graph.Halo.Update(origin);
        foreach (int ghost in graph.Halo.Ghosts)
        {
            height[ghost] = double.NegativeInfinity;
            origin[ghost] = Math.Max(origin[ghost], swept[ghost]);
        }
    }

    /// <summary>Marks the nodes that have no higher neighbour and no origin beside them as high. Returns their number.</summary>
    private int MarkPeaks(PlumeExtent extent, double tolerance, Batch batch)
    {
        int count = 0;
        foreach (int node in batch.Of(extent.Reach.Nodes))
        {
            isPeak[node] = height[node] > origin[node] + tolerance && !HasSupport(extent.Known, node);
            count += isPeak[node] ? 1 : 0;
        }

        return count;
    }

    private bool HasSupport(NodeSet known, int node)
    {
        double own = height[node];
        foreach (int neighbour in graph.Edges.Pattern.Neighbours(node))
        {
            if ((height[neighbour] > own || origin[neighbour] >= own) && known.Contains(neighbour))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the peaks from the highest down, so that all higher ground is already rightful. Returns whether any was lowered.</summary>
    private bool LevelPeaks(PlumeExtent extent, double tolerance)
    {
        peaks.Clear();
        foreach (int node in extent.Reach.Members)
        {
            if (isPeak[node])
            {
                peaks.Add((-height[node], node));
            }
        }

        peaks.Sort();
        bool isLowered = false;
        foreach ((_, int peak) in peaks)
        {
            if (height[peak] > origin[peak] + tolerance)
            {
                isLowered |= Level(extent.Known, peak, tolerance);
            }
        }

        return isLowered;
    }

    /// <summary>Finds the highest pass from a peak to an origin, by a priority flood, and lowers all above that pass to it.</summary>
    private bool Level(NodeSet known, int peak, double tolerance)
    {
        double top = height[peak];
        double level = top;
        double rightful = origin[peak];
        Queue(peak);
        while (frontier.TryDequeue(out int node, out _))
        {
            level = Math.Min(level, swept[node]);
            if (level <= rightful + tolerance)
            {
                break;
            }

            flooded.Add(node);
            foreach (int neighbour in graph.Edges.Pattern.Neighbours(node))
            {
                if (!isQueued[neighbour] && known.Contains(neighbour))
                {
                    rightful = Math.Max(rightful, height[neighbour] > top ? level : Math.Min(level, origin[neighbour]));
                    Queue(neighbour);
                }
            }
        }

        bool isLowered = top > rightful + tolerance;
        foreach (int node in flooded)
        {
            origin[node] = Math.Max(origin[node], rightful);
            if (isLowered && height[node] <= top)
            {
                height[node] = Math.Min(height[node], rightful);
                swept[node] = Math.Min(swept[node], rightful);
            }
        }

        foreach (int node in queued)
        {
            isQueued[node] = false;
        }

        queued.Clear();
        flooded.Clear();
        frontier.Clear();
        return isLowered;
    }

    private void Queue(int node)
    {
        isQueued[node] = true;
        queued.Add(node);
        frontier.Enqueue(node, -swept[node]);
    }

    /// <summary>The peaks are levelled, so <see cref="swept"/> is free to hold the greater of each node's height and origin.</summary>
    private void FindTops(NodeSet reach, Batch batch)
    {
        foreach (int node in batch.Of(reach.Nodes))
        {
            swept[node] = double.MaxNative(height[node], origin[node]);
        }
    }

    /// <summary>A node may rise as high as any rightful height or origin beside it.</summary>
    private void SetBounds(in Side side, double ceiling, Batch batch)
    {
        NodeSet reach = side.Plume.Extent.Reach;
        double[] tops = swept;
        foreach (int node in batch.Of(reach.Nodes))
        {
            double highest = tops[node];
            foreach (int neighbour in graph.Edges.Pattern.Neighbours(node))
            {
                highest = double.MaxNative(highest, tops.At(neighbour));
            }

            Bound[node] = -side.Sign * double.MinNative(highest, ceiling);
        }
    }
}
