using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Suft3D.Maps;

namespace Suft3D.Capture;

/// <summary>The chance that a place lies in a capture zone, from the outlines of an ensemble's members.</summary>
internal sealed class CaptureChance
{
    /// <summary>The raster has about so many pixels.</summary>
    private const double Pixels = 250_000;

    /// <param name="name">Of the zone.</param>
    /// <param name="outlines">Each member's, as <see cref="Pack"/> gives it.</param>
    public CaptureChance(string name, IReadOnlyList<double[]> outlines)
    {
        Name = name;
        var box = new Envelope();
        foreach (double[] side in outlines.SelectMany(outline => outline.Chunk(4)))
        {
            box.ExpandToInclude(side[0], side[1]);
        }

        if (box.Area > 0)
        {
            double pixel = Contours.RoundUp(Math.Sqrt(box.Area / Pixels));
            box.ExpandBy(2 * pixel);
            Raster = Count(Raster.Covering(box, pixel), outlines);
        }
    }

    public static IReadOnlyList<double> Levels { get; } = [0.05, 0.5, 0.95];

    public string Name { get; }

    /// <summary>Null if no member has a zone.</summary>
    public Raster? Raster { get; }

    /// <summary>The ground that has at least each of the <see cref="Levels"/> of chance.</summary>
    public IReadOnlyList<(double Chance, MultiPolygon Outline)> Outlines => field ??= [.. Levels.Select(level => (level, OutlineAt(level)))];

    /// <summary>The two ends of every side of an outline.</summary>
    public static double[] Pack(MultiPolygon outline) =>
        [.. from ring in LinearComponentExtracter.GetLines(outline) from side in ring.Coordinates.Zip(ring.Coordinates.Skip(1)) from value in (double[])[side.First.X, side.First.Y, side.Second.X, side.Second.Y] select value];

    /// <summary>Each side that crosses a row adds or removes one member from there eastward, by its direction.</summary>
    private static Raster Count(Raster raster, IReadOnlyList<double[]> outlines)
    {
        int[] changes = new int[raster.Values.Length];
        foreach (double[] side in outlines.SelectMany(outline => outline.Chunk(4)))
        {
            for (int row = RowUnder(Math.Max(side[1], side[3])); row < RowUnder(Math.Min(side[1], side[3])); row++)
            {
                double x = double.Lerp(side[0], side[2], (raster.CentreY(row) - side[1]) / (side[3] - side[1]));
                changes[(row * raster.Columns) + (int)Math.Round((x - raster.Extent.MinX) / raster.PixelWidth)] += side[3] < side[1] ? 1 : -1;
            }
        }

        int members = 0;
        for (int pixel = 0; pixel < changes.Length; pixel++)
        {
            members += changes[pixel];
            raster.Values[pixel] = (float)members / outlines.Count;
        }

        return raster;

        int RowUnder(double y) => (int)Math.Round((raster.Extent.MaxY - y) / raster.PixelHeight);
    }

    private MultiPolygon OutlineAt(double chance)
    {
        const int SeedEvery = 97;

        // A chance that equals the level counts, in single precision too.
        const double Rounding = 1e-6;
        if (Raster is not { } raster)
        {
            return MultiPolygon.Empty;
        }

        IEnumerable<Coordinate> seeds = Enumerable
            .Range(0, raster.Values.Length)
            .Where(pixel => raster.Values[pixel] >= chance - Rounding)
            .Where((_, count) => count % SeedEvery == 0)
            .Select(pixel => new Coordinate(raster.CentreX(pixel % raster.Columns), raster.CentreY(pixel / raster.Columns)));
        return new OutlineTracer((x, y) => raster.At(x, y) >= chance - Rounding, raster.PixelWidth).Trace(seeds);
    }
}
