namespace Suft3D.IO.Charts;

/// <summary>The range of an axis and its ticks. A logarithmic one holds powers of ten.</summary>
internal sealed record Axis(double From, double To, bool IsLog)
{
    /// <summary>Whether its ticks are at whole numbers.</summary>
    public bool IsWhole { get; init; } = IsLog;

    public bool IsReversed { get; init; }

    /// <summary>Set if its ticks are dates.</summary>
    public Calendar? Calendar { get; init; }

    /// <summary>The range of some places, with a margin as a share of it. A range that is only rounding is widened.</summary>
    public static Axis Over(IEnumerable<double> places, bool isLog, double margin)
    {
        double[] shown = [.. places.Where(double.IsFinite).DefaultIfEmpty()];
        (double from, double to) = (shown.Min(), shown.Max());
        double least =
            isLog ? 1
            : from == 0 && to == 0 ? 2
            : 1e-4 * Math.Max(Math.Abs(from), Math.Abs(to));
        double pad = Math.Max(margin * (to - from), 0.5 * (least - (to - from)));
        return new(from == 0 && !isLog ? 0 : from - pad, to + pad, isLog);
    }

    /// <summary>From 0 at the start to 1 at the end.</summary>
    public double Share(double place) => (IsReversed ? To - place : place - From) / (To - From);

    /// <summary>At most so many, unless that would leave a single one, which gives no scale.</summary>
    public IEnumerable<(double Place, string Label)> Ticks(int most) =>
        Calendar?.Ticks(From, To, most) ?? (RoundTicks(most).Count() > 1 ? RoundTicks(most) : RoundTicks(2 * most));

    /// <summary>At 1, 2 or 5 times a power of ten.</summary>
    private IEnumerable<(double Place, string Label)> RoundTicks(int most)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10((To - From) / most)));
        double step = ((double[])[1, 2, 5, 10]).Select(factor => factor * decade).FirstOrDefault(size => (To - From) / size <= most, 10 * decade);
        step = IsWhole ? Math.Max(step, 1) : step;
        return from k in Enumerable.Range(0, most + 2)
               let place = (Math.Ceiling((From / step) - 1e-9) + k) * step
               where place <= To + (1e-9 * step)
               select (place, Label(IsLog ? Math.Pow(10, place) : place, 8));
    }

    /// <summary>A number as people write it, to so many digits.</summary>
    public static string Label(double value, int digits) =>
        value == 0 ? "0"
        : Math.Abs(value) is >= 1e-3 and < 1e7 ? $"{double.Parse(value.ToString($"G{digits}")):0.############}"
        : value.ToString($"0.{new string('#', digits - 1)}e0");
}
