using Suft3D.Decomposition;

namespace Suft3D.Flow;

/// <summary>
/// How far the water is layered by density. In layered water every edge must have the same weight of water between two heights,
/// which the trapezoid rule on sloping edges does not give. So each edge is corrected by what that rule misses of the layers' profile.
/// </summary>
internal sealed class Stratification
{
    /// <summary>A profile is trusted while the water's departure from it is under this share of what it accounts for.</summary>
    private const double Trust = 0.1;

    /// <summary>Ranks sum over every level in each step. Where cells slope, each node has its own, and they are then merged into so many.</summary>
    private const int MostSharedLevels = 1 << 17;

    private readonly Halo halo;
    private readonly int[] owned;
    private readonly int[] levelOf;
    private readonly double[] heights;
    private readonly double[] counts;

    /// <summary>By level: the greatest δ, and the negative of the least.</summary>
    private readonly double[] most;
    private readonly double[] mostNegated;

    /// <summary>The nearest profile that grows no heavier upward. What departs from it is pushed back, so stable layers stay stable.</summary>
    private readonly DensityProfile stable;

    /// <summary>The runs of levels that the stable profile pools: the last level of each, its nodes, and their mean δ.</summary>
    private readonly (int Last, double Count, double Mean)[] pools;

    /// <summary>
    /// By level, summed up to it: the steps between the means, the ranges within levels, the squared departures from the stable profile, and the nodes.
    /// </summary>
    private readonly (double Steps, double Ranges, double Squares, double Count)[] sums;

    /// <param name="elevations">By node (m).</param>
    /// <param name="tolerance">Nodes whose heights differ by less are on one level (m).</param>
    /// <param name="halo">Of the nodes. Every rank has all the levels.</param>
    public Stratification(double[] elevations, double tolerance, Halo halo)
    {
        this.halo = halo;
        owned = [.. halo.OwnedItems.Where(node => node < elevations.Length)];
        heights = SharedLevels(Levels(owned.Select(node => elevations[node]), tolerance), tolerance, halo.Ranks);
        levelOf = Array.ConvertAll(elevations, elevation => Math.Max(Array.BinarySearch(heights, elevation) is var found && found >= 0 ? found : ~found - 1, 0));
        counts = new double[heights.Length];
        Array.ForEach(owned, node => counts[levelOf[node]]++);
        halo.Ranks.Reduce(counts, Reduction.Sum);
        Means = new DensityProfile(heights);
        stable = new DensityProfile(heights);
        pools = new (int, double, double)[heights.Length];
        sums = new (double, double, double, double)[heights.Length];
        most = new double[heights.Length];
        mostNegated = new double[heights.Length];
    }

    /// <summary>The profile through the mean of the nodes at each level.</summary>
    public DensityProfile Means { get; }

    /// <param name="excess">By node: δ.</param>
    public void Follow(double[] excess)
    {
        double[] means = Means.Excess;
        Array.Clear(means);
        Array.Fill(most, double.NegativeInfinity);
        Array.Fill(mostNegated, double.NegativeInfinity);
        foreach (int node in owned)
        {
            int level = levelOf[node];
            means[level] += excess[node] / counts[level];
            most[level] = Math.Max(most[level], excess[node]);
            mostNegated[level] = Math.Max(mostNegated[level], -excess[node]);
        }

        halo.Ranks.Reduce(means, Reduction.Sum);
        halo.Ranks.Reduce(most, Reduction.Max);
        halo.Ranks.Reduce(mostNegated, Reduction.Max);
        Means.Integrate();
        PoolAdjacentViolators();
        for (int level = 1; level < heights.Length; level++)
        {
            (double steps, double within, double squares, double count) = sums[level - 1];
            double range = most[level] + mostNegated[level];
            double departure = Math.Abs(means[level] - stable.Excess[level]) + (0.5 * range);
            sums[level] = (steps + Math.Abs(means[level] - means[level - 1]), within + range, squares + (counts[level] * departure * departure), count + counts[level]);
        }
    }

    /// <summary>What the trapezoid rule misses of ∫δ dz from one node to another, as far as the water there is layered (m).</summary>
    public double Correction(int from, int to, double[] excess)
    {
        if (levelOf[from] > levelOf[to])
        {
            return -Correction(to, from, excess);
        }

        (int low, int high) = (levelOf[from], levelOf[to]);
        if (high - low <= 1)
        {
            return 0;
        }

        double missed = Means.Missed(low, high);
        return double.Lerp(StableCorrection(low, high, excess[to] - excess[from]), missed, TrustInMeans(low, high, missed));
    }

    /// <summary>The lowest elevation of each level, ascending.</summary>
    private static double[] Levels(IEnumerable<double> elevations, double tolerance)
    {
        List<double> levels = [];
        foreach (double elevation in elevations.Order())
        {
            if (levels.Count == 0 || elevation > levels[^1] + tolerance)
            {
                levels.Add(elevation);
            }
        }

        return [.. levels];
    }

    private static double[] SharedLevels(double[] own, double tolerance, Communicator ranks)
    {
        if (!ranks.IsShared || ranks.Sum(own.Length) <= MostSharedLevels)
        {
            return Levels(ranks.Concat(own), tolerance);
        }

        (double lowest, double highest) = ranks.Range(own.FirstOrDefault(double.PositiveInfinity), own.LastOrDefault(double.NegativeInfinity));
        double[] negated = [.. Enumerable.Repeat(double.NegativeInfinity, MostSharedLevels + 1)];
        foreach (double height in Enumerable.Reverse(own))
        {
            negated[(int)(MostSharedLevels * (height - lowest) / (highest - lowest))] = -height;
        }

        ranks.Reduce(negated, Reduction.Max);
        return Levels(negated.Where(double.IsFinite).Select(height => -height), tolerance);
    }

    /// <summary>It fades with the scatter about the profile, and where the edge's own change of δ is unlike the profile's.</summary>
    private double StableCorrection(int low, int high, double change)
    {
        double expected = stable.Excess[high] - stable.Excess[low];
        if (change * expected <= 0)
        {
            return 0;
        }

        double variance = Math.Max(sums[high].Squares - sums[low].Squares, 0) / (sums[high].Count - sums[low].Count);
        double likeness = 2 / ((change / expected) + (expected / change));
        return stable.Missed(low, high) * likeness / (1 + (variance / expected / expected / Trust));
    }

    /// <summary>This covers heavy layers over light ones too: δ must be the same within each level, and run one way between them.</summary>
    private double TrustInMeans(int low, int high, double missed)
    {
        int first = Math.Max(low - ((high - low) / 2), 0);
        int last = Math.Min(high + ((high - low) / 2), heights.Length - 1);
        double disorder = sums[last].Steps - sums[first].Steps - Math.Abs(Means.Excess[last] - Means.Excess[first]) + sums[last].Ranges - sums[first].Ranges;
        double doubt = disorder * (heights[high] - heights[low]) / (Trust * missed);
        return missed == 0 ? 0 : 1 / (1 + (doubt * doubt));
    }

    /// <summary>Isotonic regression (Ayer et al. 1955).</summary>
    private void PoolAdjacentViolators()
    {
        int top = -1;
        for (int level = 0; level < heights.Length; level++)
        {
            (double count, double mean) = (counts[level], Means.Excess[level]);
            while (top >= 0 && pools[top].Mean < mean)
            {
                count += pools[top].Count;
                mean += (pools[top].Mean - mean) * pools[top].Count / count;
                top--;
            }

            pools[++top] = (level, count, mean);
        }

        for (int pool = 0; pool <= top; pool++)
        {
            int first = pool == 0 ? 0 : pools[pool - 1].Last + 1;
            stable.Excess.AsSpan(first..(pools[pool].Last + 1)).Fill(pools[pool].Mean);
        }

        stable.Integrate();
    }
}
