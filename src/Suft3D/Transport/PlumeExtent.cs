using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// The nodes that a solute has reached, with a margin. Only they are solved for. The ring round them counts as clean in
/// the solve and keeps whatever crosses into it, so no mass is lost. The extent never shrinks.
/// On ranks it is everywhere, and each lists its own nodes.
/// </summary>
internal sealed class PlumeExtent
{
    /// <summary>As shares of the highest concentration: where the extent starts to grow, and what its edge may reach in a step.</summary>
    private const double Trace = 1e-11,
        Spill = 1e-8;

    private const byte Outside = 0,
        Ring = 1,
        Edge = 2,
        Margin = 5;

    private readonly SparsePattern pattern;
    private readonly Halo halo;
    private readonly byte[] depth;
    private readonly int[] queue;
    private readonly bool isEverywhere;
    private int queued;

    public PlumeExtent(SparsePattern pattern, Halo halo, bool isEverywhere)
    {
        this.pattern = pattern;
        this.halo = halo;
        this.isEverywhere = isEverywhere || halo.IsShared;
        depth = new byte[pattern.Size];
        queue = new int[pattern.Size];
        Unknowns = new NodeSet(pattern.Size, halo.Owns);
        Reach = new NodeSet(pattern.Size, halo.Owns);
        Known = halo.IsShared ? new NodeSet(pattern.Size, halo.Knows) : Reach;
        Array.Fill(depth, this.isEverywhere ? byte.MaxValue : Outside);
        IsFixed = new bool[pattern.Size];
    }

    /// <summary>The nodes inside the ring whose concentration is not fixed.</summary>
    public NodeSet Unknowns { get; }

    /// <summary>The nodes inside the ring and on it.</summary>
    public NodeSet Reach { get; }

    /// <summary>Those, and any ghosts.</summary>
    public NodeSet Known { get; }

    public bool[] IsFixed { get; }

    private bool IsListed { get; set; }

    public void Sync(SavedState saved, string name)
    {
        Spread(Margin);
        if (!(halo.IsShared && saved.IsRestoring))
        {
            halo.Layout.Sync(saved, $"{name}.extent", depth);
        }

        IsListed &= !saved.IsRestoring;
    }

    public void Include(int node)
    {
        if (depth[node] < Margin)
        {
            (depth[node], queue[queued++]) = (Margin, node);
        }
    }

    /// <summary>Keeps the margin clear of the solute, before a step.</summary>
    public void Follow(double[] concentration, double highest)
    {
        Spread(Margin);
        Seed(concentration, Trace * highest, Margin);
        Spread(Margin);
    }

    /// <summary>If a trial step has carried solute to the edge, widens the extent and returns true. Each attempt widens it more.</summary>
    public bool Overflowed(double[] concentration, double highest, int attempt)
    {
        // An overflow moves the edge on, and a mesh has only so many nodes, so the caller's loop ends.
        double atEdge = 0;
        highest = Math.Max(highest, 0);
        foreach (int node in isEverywhere ? [] : Reach.Members)
        {
            highest = double.MaxNative(highest, concentration[node]);
            atEdge = depth[node] == Edge ? double.MaxNative(atEdge, Math.Abs(concentration[node])) : atEdge;
        }

        bool overflowed = atEdge > Spill * highest;
        if (overflowed)
        {
            byte margin = (byte)Math.Min(Margin << Math.Min(attempt, 6), byte.MaxValue);
            Seed(concentration, Trace * highest, margin);
            Spread(margin);
        }

        return overflowed;
    }

    private void Seed(double[] concentration, double threshold, byte margin)
    {
        foreach (int node in isEverywhere ? [] : Reach.Members)
        {
            if (depth[node] <= Edge + 1 && Math.Abs(concentration[node]) > threshold)
            {
                (depth[node], queue[queued++]) = (margin, node);
            }
        }
    }

    private void Spread(byte margin)
    {
        for (int next = 0; next < queued; next++)
        {
            foreach (int neighbour in pattern.Neighbours(queue[next]))
            {
                if (depth[neighbour] < Math.Min(depth[queue[next]], margin) - 1)
                {
                    (depth[neighbour], queue[queued++]) = ((byte)(depth[queue[next]] - 1), neighbour);
                }
            }
        }

        if (queued > 0 || !IsListed)
        {
            Reach.Select(this, static (self, node) => self.depth[node] != Outside && self.halo.Owns(node));
            Unknowns.Select(this, static (self, node) => self.depth[node] > Ring && !self.IsFixed[node] && self.halo.Owns(node));
        }

        (queued, IsListed) = (0, true);
    }
}
