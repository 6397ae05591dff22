namespace Suft3D.Numerics;

/// <summary>
/// Numbers nodes by where they lie in plan, along a Z-order curve, so that any run of tiles is a compact set of whole columns. Ground is
/// cut into thin layers, whose couplings are strongest up and down. Blocks that are cut along the tiles keep all of those.
/// </summary>
internal static class PlanTiles
{
    public const int Count = PerSide * PerSide;

    private const int Bits = 6;
    private const int PerSide = 1 << Bits;

    /// <summary>The tiles' edges are the quantiles of about so many nodes. It is a prime, so that the sample does not follow a grid's rows.</summary>
    private const int Samples = 4093;

    public static ushort[] Of(int nodes, Func<int, Vector3D> placeOf)
    {
        double[] eastings = Quantiles(nodes, node => placeOf(node).X);
        double[] northings = Quantiles(nodes, node => placeOf(node).Y);
        ushort[] tiles = new ushort[nodes];
        for (int node = 0; node < nodes; node++)
        {
            Vector3D place = placeOf(node);
            int column = 0;
            int row = 0;
            for (int bit = PerSide / 2; bit > 0; bit /= 2)
            {
                int east = place.X >= eastings[column + bit] ? 1 : 0;
                int north = place.Y >= northings[row + bit] ? 1 : 0;
                column += east * bit;
                row += north * bit;
                tiles[node] = (ushort)((4 * tiles[node]) + (2 * north) + east);
            }
        }

        return tiles;
    }

    /// <summary>For a graph that has no places.</summary>
    public static ushort[] InOrder(int nodes) => [.. Enumerable.Range(0, nodes).Select(node => (ushort)((long)node * Count / nodes))];

    private static double[] Quantiles(int nodes, Func<int, double> coordinate)
    {
        double[] sample = [.. Enumerable.Range(0, Samples).Select(index => coordinate((int)((long)index * nodes / Samples)))];
        Array.Sort(sample);
        return [.. Enumerable.Range(0, PerSide).Select(tile => sample[tile * Samples / PerSide])];
    }
}
