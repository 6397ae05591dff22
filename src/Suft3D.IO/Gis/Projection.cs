namespace Suft3D.IO.Gis;

/// <summary>The origin of a map's grid. A shapefile gives that and no code, and GeoJSON only a code, so the two are compared by it.</summary>
/// <param name="FalseEasting">In the grid's unit.</param>
/// <param name="FalseNorthing">Likewise.</param>
/// <param name="Meridian">Degrees east.</param>
internal readonly record struct Projection(double FalseEasting, double FalseNorthing, double? Meridian)
{
    /// <summary>The UTM zones, and the national grids of Europe's chalk and karst. Null for any other code.</summary>
    public static Projection? Of(int? code) =>
        code switch
        {
            (> 32600 and <= 32660) or (>= 25828 and <= 25838) or (> 26900 and <= 26923) => new(500_000, 0, (6 * (code.Value % 100)) - 183),
            > 32700 and <= 32760 => new(500_000, 10_000_000, (6 * (code.Value % 100)) - 183),
            27700 => new(400_000, -100_000, -2),
            2157 => new(600_000, 750_000, -8),
            29902 or 29903 => new(200_000, 250_000, -8),
            31370 => new(150_000, 5_400_088, 4.367),
            3812 => new(649_328, 665_262, 4.359),
            2154 => new(700_000, 6_600_000, 3),
            28992 => new(155_000, 463_000, 5.388),
            2056 => new(2_600_000, 1_200_000, 7.44),
            21781 => new(600_000, 200_000, 7.44),
            3035 => new(4_321_000, 3_210_000, 10),
            3857 => new(0, 0, 0),
            _ => null,
        };

    public bool IsNear(Projection other) =>
        Math.Abs(FalseEasting - other.FalseEasting) < 1 && Math.Abs(FalseNorthing - other.FalseNorthing) < 1 && Math.Abs((Meridian - other.Meridian) ?? 0) < 0.01;
}
