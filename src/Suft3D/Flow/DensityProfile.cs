namespace Suft3D.Flow;

/// <summary>The excess density δ = (ρ - ρ₀)/ρ₀ against height alone, linear between levels, and its integral Ψ.</summary>
/// <param name="heights">By level, rising (m).</param>
internal sealed class DensityProfile(double[] heights)
{
    private readonly double[] potentials = new double[heights.Length];

    /// <summary>By level: δ. Call <see cref="Integrate"/> after changing it.</summary>
    public double[] Excess { get; } = new double[heights.Length];

    public void Integrate()
    {
        for (int level = 1; level < heights.Length; level++)
        {
            potentials[level] = potentials[level - 1] + Trapezoid(level - 1, level);
        }
    }

    /// <summary>Ψ = ∫δ dz from the lowest level (m). Beyond the ends, δ stays as it ends.</summary>
    public double PotentialAt(double elevation)
    {
        int found = Array.BinarySearch(heights, elevation);
        int level = Math.Max(found >= 0 ? found : ~found - 1, 0);
        double rise = elevation - heights[level];
        double slope = rise > 0 && level + 1 < heights.Length ? (Excess[level + 1] - Excess[level]) / (heights[level + 1] - heights[level]) : 0;
        return potentials[level] + (rise * (Excess[level] + (0.5 * slope * rise)));
    }

    /// <summary>What one trapezoid misses of the integral between two levels (m).</summary>
    public double Missed(int low, int high) => potentials[high] - potentials[low] - Trapezoid(low, high);

    private double Trapezoid(int low, int high) => 0.5 * (Excess[low] + Excess[high]) * (heights[high] - heights[low]);
}
