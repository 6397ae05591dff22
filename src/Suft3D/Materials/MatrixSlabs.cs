namespace Suft3D.Materials;

/// <summary>Diffusion into the slabs between parallel fissures, as first-order zones.</summary>
internal static class MatrixSlabs
{
    /// <summary>
    /// A slab of half-thickness B is exactly the sum of modes k = 1, 2, ... that hold the share 8/((2k-1)π)² of its water and
    /// exchange at the rate ((2k-1)π/2B)²·D. Modes are merged in bins that double in width, each at the rate that keeps the
    /// bin's uptake at early times, which grows as √t.
    /// </summary>
    /// <param name="immobile">The slabs' water per bulk volume.</param>
    /// <param name="spacing">The distance between fissures, 2B (m).</param>
    /// <param name="diffusion">D, in the slabs' pore water (m²/s).</param>
    public static ImmobileZone[] Zones(double immobile, double spacing, double diffusion)
    {
        const int LastMode = 1 << 13;
        var zones = new List<ImmobileZone>();
        for (int first = 1, last = 1; last <= LastMode; first = last + 1, last *= 2)
        {
            double[] waveNumbers = [.. Enumerable.Range(first, last - first + 1).Select(k => ((2 * k) - 1) * Math.PI)];
            double share = waveNumbers.Sum(wave => 8 / (wave * wave)),
                waveNumber = waveNumbers.Sum(wave => 8 / wave) / share;
            share = last == LastMode ? 1 - zones.Sum(zone => zone.Share) : share;
            zones.Add(new(share, share * immobile * diffusion * Math.Pow(waveNumber / spacing, 2)));
        }

        return [.. zones];
    }
}
