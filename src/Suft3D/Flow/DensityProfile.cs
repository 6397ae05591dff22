namespace Suft3D.Flow;

/// <summary>
/// The excess density δ = (ρ - ρ₀)/ρ₀ against height alone, through the mean of the nodes at each level. In layered water
/// its integral Ψ gives every edge the same weight of water between two heights, as the trapezoid rule on sloping edges does not.
/// </summary>
internal sealed class DensityProfile
{
    /// <summary>The profile is trusted while the water's departure from layering is under this share of what it corrects.</summary>
    private const double Trust = 0.1;

    private readonly int[] levelOf;
    private readonly double[] heights;
    private readonly int[] counts;
    private readonly double[] means;

    /// <summary>By level: Ψ (m), and the sums of all the steps between levels and of all the ranges within them, up to it.</summary>
    private readonly (double Potential, double Steps, double Ranges)[] sums;

    private readonly (double Least, double Most)[] ranges;

    /// <param name="elevations">By node (m).</param>
    /// <param name="tolerance">Nodes whose heights differ by less are on one level (m).</param>
    public DensityProfile(double[] elevations, double tolerance)
    {
        levelOf = new int[elevations.Length];
        List<double> levels = [];
        foreach (int node in Enumerable.Range(0, elevations.Length).OrderBy(node => elevations[node]))
        {
            if (levels.Count == 0 || elevations[node] > levels[^1] + tolerance)
            {
                levels.Add(elevations[node]);
            }

            levelOf[node] = levels.Count - 1;
        }

        heights = [.. levels];
        counts = new int[heights.Length];
        Array.ForEach(levelOf, level => counts[level]++);
        means = new double[heights.Length];
        sums = new (double, double, double)[heights.Length];
        ranges = new (double, double)[heights.Length];
    }

    public void Follow(double[] excess)
    {
        Array.Clear(means);
        Array.Fill(ranges, (double.PositiveInfinity, double.NegativeInfinity));
        for (int node = 0; node < levelOf.Length; node++)
        {
            int level = levelOf[node];
            means[level] += excess[node] / counts[level];
            ranges[level] = (Math.Min(ranges[level].Least, excess[node]), Math.Max(ranges[level].Most, excess[node]));
        }

        for (int level = 1; level < heights.Length; level++)
        {
            (double potential, double steps, double within) = sums[level - 1];
            sums[level] = (
                potential + Trapezoid(level - 1, level),
                steps + Math.Abs(means[level] - means[level - 1]),
                within + ranges[level].Most - ranges[level].Least
            );
        }
    }

    /// <summary>Ψ = ∫δ dz from the lowest node (m). Beyond the mesh, δ stays as it ends.</summary>
    public double PotentialAt(double elevation)
    {
        int found = Array.BinarySearch(heights, elevation);
        int level = Math.Max(found >= 0 ? found : ~found - 1, 0);
        double rise = elevation - heights[level];
        double slope = rise > 0 && level + 1 < heights.Length ? (means[level + 1] - means[level]) / (heights[level + 1] - heights[level]) : 0;
        return sums[level].Potential + (rise * (means[level] + (0.5 * slope * rise)));
    }

    /// <summary>What the trapezoid rule misses of ∫δ dz from one node to another, as far as the water about those heights is layered (m).</summary>
    public double Correction(int from, int to)
    {
        int low = Math.Min(levelOf[from], levelOf[to]);
        int high = Math.Max(levelOf[from], levelOf[to]);
        double missed = high - low > 1 ? sums[high].Potential - sums[low].Potential - Trapezoid(low, high) : 0;
        if (missed == 0)
        {
            return 0;
        }

        // In layered water δ is the same within each level, and runs one way between them.
        int first = Math.Max(low - ((high - low) / 2), 0);
        int last = Math.Min(high + ((high - low) / 2), heights.Length - 1);
        double disorder = sums[last].Steps - sums[first].Steps - Math.Abs(means[last] - means[first]) + sums[last].Ranges - sums[first].Ranges;
        double doubt = disorder * (heights[high] - heights[low]) / (Trust * missed);
        return (levelOf[to] == high ? missed : -missed) / (1 + (doubt * doubt));
    }

    private double Trapezoid(int low, int high) => 0.5 * (means[low] + means[high]) * (heights[high] - heights[low]);
}
