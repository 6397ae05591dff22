namespace Suft3D.Materials;

/// <summary>Diffusion into the slabs between parallel fissures, as first-order zones.</summary>
internal static class MatrixSlabs
{
    private const int LastMode = 1 << 13;

    /// <summary>The zones of slabs, from modes in bins that double in width.</summary>
    /// <param name="immobile">The slabs' water per bulk volume.</param>
    /// <param name="spacing">The distance between fissures, 2B (m).</param>
    /// <param name="diffusion">D, in the slabs' pore water (m²/s).</param>
    public static ImmobileZone[] Zones(double immobile, double spacing, double diffusion) =>
        Array.ConvertAll(Bins([.. Enumerable.Range(0, int.Log2(LastMode) + 1).Select(bin => 1 << bin)]), bin =>
            new ImmobileZone(bin.Share, bin.Share * immobile * diffusion * Math.Pow(bin.WaveNumber / spacing, 2))
        );

    /// <summary>
    /// A slab of half-thickness B is exactly the sum of modes k = 1, 2, ... that hold the share 8/w² of its water and exchange at the rate
    /// (w/2B)²·D, with w = (2k - 1)π. Modes are merged in bins, each with the w that keeps its uptake at early times, which grows as √t.
    /// The last bin also holds the water of all higher modes.
    /// </summary>
    /// <param name="lastModes">Of each bin.</param>
    public static (double Share, double WaveNumber)[] Bins(int[] lastModes)
    {
        List<(double Share, double WaveNumber)> bins = [];
        foreach ((int before, int last) in lastModes.Prepend(0).Zip(lastModes))
        {
            double[] waveNumbers = [.. Enumerable.Range(before + 1, last - before).Select(k => ((2 * k) - 1) * Math.PI)];
            double share = waveNumbers.Sum(wave => 8 / (wave * wave));
            bins.Add((last == lastModes[^1] ? 1 - bins.Sum(bin => bin.Share) : share, waveNumbers.Sum(wave => 8 / wave) / share));
        }

        return [.. bins];
    }
}
