using System.Text;
using Suft3D.IO.Charts;

namespace Suft3D.IO.Reports;

/// <summary>One field on a vertical section, in the units that are shown. Rasters run row after row from the bottom.</summary>
internal sealed record SectionView(
    string Title,
    (string X, string Y) Labels,
    Axis Across,
    Axis Up,
    string Name,
    double[] Values,
    double[] PressureHead,
    double[] Fractures
)
{
    public const int Columns = 320,
        Rows = 128;

    /// <summary>Whether a wide range of values is coloured by its logarithm.</summary>
    public bool MayBeLog { get; init; }
}

/// <summary>Draws a section as a bitmap of 255 shades, with the water table and the fractures over it. The pointer reads its values from those shades.</summary>
internal static class SectionSvg
{
    private const int Columns = SectionView.Columns,
        Rows = SectionView.Rows,
        Shades = 255,
        Decades = 4;
    private const string WaterTable = "#0050d0",
        Fracture = "#333333";

    /// <summary>From pale sand to dark wine, darker all the way, so that it reads in grey too.</summary>
    private static readonly int[] Ramp = [0xfdf8e8, 0xf8dc8c, 0xf0a040, 0xd85030, 0x981c40, 0x400830];

    public static string Draw(SectionView view)
    {
        var linear = Axis.Over(view.Values, false, 0);
        Axis scale =
            view.MayBeLog && linear.From < 0.01 * linear.To ? new(Math.Log10(linear.To) - Decades, Math.Log10(linear.To), IsLog: true) : linear;
        double trueHeight = 980 * (view.Up.To - view.Up.From) / (view.Across.To - view.Across.From);
        var frame = new SvgFrame(
            view.Across,
            view.Up,
            Math.Round(trueHeight > 360 ? Math.Max(980 * 360 / trueHeight, 440) : 980),
            Math.Round(Math.Clamp(trueHeight, 220, 360))
        );
        string table = Contour(view, frame);
        string fractures = string.Concat(view.Fractures.Chunk(4).Select(ends => $"M{frame.Point(ends[0], ends[1])} {frame.Point(ends[2], ends[3])}"));
        return frame.Figure(
            "section",
            view.Title,
            view.Labels,
            $"<image x=\"{SvgFrame.Left}\" y=\"{SvgFrame.Top}\" width=\"{frame.Width}\" height=\"{frame.Height}\" preserveAspectRatio=\"none\" href=\"data:image/bmp;base64,{Bitmap(view.Values, scale)}\"/>"
                + $"<path class=\"dashed\" color=\"{Fracture}\" d=\"{fractures}\"/><path class=\"halo\" d=\"{table}\"/><path class=\"line\" color=\"{WaterTable}\" d=\"{table}\"/>",
            $"\"columns\":{Columns},\"rows\":{Rows},\"scale\":{SvgFrame.Describe(scale, view.Name)}",
            $"<span>{Page.Escape(view.Name)}{(scale.IsLog ? ", logarithmic" : "")}: {End(scale.From)} <i class=\"ramp\" style=\"background:linear-gradient(90deg,{string.Join(',', Ramp.Select(colour => $"#{colour:x6}"))})\"></i>{End(scale.To)}</span>"
                + SvgFrame.Key("line", WaterTable, table.Length > 0 ? "water table" : "")
                + SvgFrame.Key("dashed", Fracture, fractures.Length > 0 ? "fracture or pipe" : "")
        );

        string End(double place) => Axis.Label(scale.IsLog ? Math.Pow(10, place) : place, scale.IsLog ? 3 : 5);
    }

    /// <summary>Zero pressure head, by marching squares.</summary>
    private static string Contour(SectionView view, SvgFrame frame)
    {
        (StringBuilder path, double[] heads, List<string> ends) = (new(), view.PressureHead, []);
        (int Column, int Row)[] around = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)];
        for (int at = 0; at < heads.Length - Columns; at++)
        {
            (int row, int column) = Math.DivRem(at, Columns);
            ends.Clear();
            for (int k = 0; k < 4 && column < Columns - 1; k++)
            {
                (double from, double to) = (
                    heads[at + around[k].Column + (Columns * around[k].Row)],
                    heads[at + around[k + 1].Column + (Columns * around[k + 1].Row)]
                );
                if (from < 0 != to < 0 && from / (from - to) is var share && double.IsFinite(share))
                {
                    (double x, double y) = (
                        column + double.Lerp(around[k].Column, around[k + 1].Column, share),
                        row + double.Lerp(around[k].Row, around[k + 1].Row, share)
                    );
                    ends.Add(
                        frame.Point(
                            double.Lerp(view.Across.From, view.Across.To, (x + 0.5) / Columns),
                            double.Lerp(view.Up.From, view.Up.To, (y + 0.5) / Rows)
                        )
                    );
                }
            }

            for (int k = 1; k < ends.Count; k += 2)
            {
                path.Append($"M{ends[k - 1]} {ends[k]}");
            }
        }

        return path.ToString();
    }

    /// <summary>A Windows bitmap with a palette, in base64. Shade 0 is outside the mesh.</summary>
    private static string Bitmap(double[] values, Axis scale)
    {
        const int Pixels = 14 + 40 + (4 * (Shades + 1)),
            OnePlaneOfEightBits = 0x00080001,
            White = 0xffffff;
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write("BM"u8);
        Array.ForEach(
            [
                Pixels + values.Length,
                0,
                Pixels,
                40,
                Columns,
                Rows,
                OnePlaneOfEightBits,
                0,
                values.Length,
                0,
                0,
                Shades + 1,
                0,
                White,
                .. Enumerable.Range(0, Shades).Select(Colour),
            ],
            writer.Write
        );
        foreach (double value in values)
        {
            stream.WriteByte(
                double.IsNaN(value)
                    ? (byte)0
                    : (byte)(1 + Math.Round((Shades - 1) * Math.Clamp(scale.Share(scale.IsLog ? Math.Log10(Math.Max(value, 0)) : value), 0, 1)))
            );
        }

        return Convert.ToBase64String(stream.ToArray());
    }

    private static int Colour(int shade)
    {
        double place = (Ramp.Length - 1.0) * shade / (Shades - 1);
        int stop = Math.Min((int)place, Ramp.Length - 2);
        return ((int[])[0, 8, 16]).Sum(shift =>
            (int)double.Lerp((Ramp[stop] >> shift) & 0xff, (Ramp[stop + 1] >> shift) & 0xff, place - stop) << shift
        );
    }
}
