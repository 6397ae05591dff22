namespace Suft3D.Tracers;

/// <summary>The discharge where a curve was measured, in volume for each of the curve's units of time. Beyond its record it keeps its nearest value.</summary>
internal sealed record Discharge(BreakthroughCurve Record)
{
    public bool Varies => Record.Times.Length > 1;

    public static Discharge Constant(double value) => new(new BreakthroughCurve([0], [value]));

    public double At(double time) => Record.NearestAt(time);

    /// <summary>The mean while a tracer passes, weighted by its concentration.</summary>
    public double MeanOver(BreakthroughCurve curve) => Varies ? WeightedMean(curve, At) : Record.Values[0];

    /// <summary>The share of a tracer that passes outside the record.</summary>
    public double ShareMissed(BreakthroughCurve curve) => Varies ? WeightedMean(curve, time => time < Record.Times[0] || time > Record.Times[^1] ? 1 : 0) : 0;

    private static double WeightedMean(BreakthroughCurve curve, Func<double, double> of) =>
        curve.Select((row, value) => Math.Abs(value) * of(curve.Times[row])).Area() / curve.Select((_, value) => Math.Abs(value)).Area();
}
