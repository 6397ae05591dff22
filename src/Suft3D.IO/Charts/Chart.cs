namespace Suft3D.IO.Charts;

internal enum Stroke
{
    Line,
    Dashed,
    Points,

    /// <summary>A line through values at whole numbers.</summary>
    Joined,

    /// <summary>The area between <see cref="Trace.Y"/> and <see cref="Trace.Upper"/>.</summary>
    Band,

    /// <summary>Evenly spaced, and touching.</summary>
    Bars,

    /// <summary>A vertical line at the one X.</summary>
    Instant,

    /// <summary>A horizontal line at the one Y.</summary>
    Level,
}

/// <summary>One named set of values, in the units that are shown. Without a colour, it takes that of its place in the chart.</summary>
internal sealed record Trace(string Name, double[] X, double[] Y, Stroke Stroke = Stroke.Line)
{
    /// <summary>Values of <see cref="Colour"/>.</summary>
    public const int Blue = 0;
    public const int Red = 3;

    public const int Grey = -1;

    public double[] Upper { get; init; } = [];

    public int? Colour { get; init; }

    public static Trace Measured(double[] x, double[] y) => new("measured", x, y, Stroke.Points) { Colour = Grey };

    public static Trace At(string name, double x, int colour = Grey) => new(name, [x], [double.NaN], Stroke.Instant) { Colour = colour };

    public static Trace Across(string name, double y) => new(name, [double.NaN], [y], Stroke.Level) { Colour = Grey };

    public Trace Within(double from, double to)
    {
        int[] rows = [.. Enumerable.Range(0, X.Length).Where(row => !(X[row] < from || X[row] > to))];
        return this with { X = Kept(X), Y = Kept(Y), Upper = Kept(Upper) };

        double[] Kept(double[] all) => all.Length == 0 ? all : Array.ConvertAll(rows, row => all[row]);
    }
}

/// <summary>What a plot shows. <see cref="Figure"/> draws it as a picture, and a report as part of a page.</summary>
internal sealed record Chart(string XLabel, string YLabel, IReadOnlyList<Trace> Traces)
{
    /// <summary>Tableau's ten, which ScottPlot also uses.</summary>
    private static readonly string[] Palette =
    [
        "#1f77b4",
        "#ff7f0e",
        "#2ca02c",
        "#d62728",
        "#9467bd",
        "#8c564b",
        "#e377c2",
        "#17becf",
        "#bcbd22",
        "#393b79",
    ];

    public string Title { get; init; } = "";

    /// <summary>With a floor, Y is on a logarithmic axis, and values under the floor are left out.</summary>
    public double? Floor { get; init; }

    public bool HasLogX { get; init; }

    /// <summary>Whether Y is a depth, and so grows downward.</summary>
    public bool IsDownward { get; init; }

    /// <summary>Set if X is a time that a report shows as dates.</summary>
    public Calendar? Calendar { get; init; }

    /// <summary>The range of X, where it is not that of the traces.</summary>
    public (double From, double To)? Span { get; private init; }

    /// <summary>Joined points stand at counts, such as of channels or iterations.</summary>
    public bool HasWholeX => Traces is [{ Stroke: Stroke.Joined }, ..];

    /// <summary>The same on a logarithmic axis, over so many decades below its peak.</summary>
    public Chart Logarithmic(int decades = 5) =>
        this with
        {
            Floor = Math.Max(
                Math.Pow(10, -decades) * Traces.SelectMany(trace => trace.Y.Concat(trace.Upper)).Where(double.IsFinite).DefaultIfEmpty().Max(),
                1e-300
            ),
        };

    /// <summary>The part of it between two values of X.</summary>
    public Chart Within(double from, double to) => this with { Span = (from, to), Traces = [.. Traces.Select(trace => trace.Within(from, to)).Where(trace => trace.Stroke != Stroke.Instant || trace.X.Length > 0)] };

    public static string ColourAt(int index) => Palette[index % Palette.Length];

    public string ColourOf(Trace trace) =>
        (trace.Colour ?? Traces.Where(other => other.Colour is null).TakeWhile(other => !ReferenceEquals(other, trace)).Count())
            is >= 0
                and int colour
            ? ColourAt(colour)
            : "#555555";

    /// <summary>Where a value lies on its axis, or NaN if it is left out.</summary>
    public double PlaceX(double x) => HasLogX ? (x > 0 ? Math.Log10(x) : double.NaN) : x;

    /// <inheritdoc cref="PlaceX"/>
    public double PlaceY(double y) => Floor is { } floor ? (y >= floor ? Math.Log10(y) : double.NaN) : y;
}
