namespace Suft3D.Tracers;

/// <summary>
/// A measured curve as something to fit. A residual is a weight times the difference from the measurement, or with a floor the difference
/// of ln(C + floor), which gives the tail its say. A reading under a detection limit is missed only by a value above that limit,
/// and one over the instrument's range only by a value below it.
/// </summary>
internal sealed record CurveTarget(BreakthroughCurve Curve, double Weight = 1, double? LogFloor = null)
{
    public double[] Residuals(Func<int, double> simulated) => [.. Curve.Times.Select((_, row) => Residual(row, simulated(row)))];

    public double Residual(int row, double simulated) =>
        IsMet(row, simulated)
            ? 0
            : WeightOf(row) * (Scaled(simulated) - Scaled(Curve.Limits?[row] is > 0 and double limit ? limit : Curve.Values[row]));

    /// <summary>The residual's slope in the simulated value.</summary>
    public double Slope(int row, double simulated) => IsMet(row, simulated) ? 0 : Scale(row, simulated);

    /// <summary>The residual for a unit error in a reading near a value.</summary>
    public double Scale(int row, double value) => WeightOf(row) / (LogFloor is { } floor ? Math.Max(value, 0) + floor : 1);

    private bool IsMet(int row, double simulated) =>
        (Curve.Limits?[row] is > 0 and double limit && simulated <= limit) || (Curve.IsOverRange?[row] == true && simulated >= Curve.Values[row]);

    private double WeightOf(int row) => Weight * (Curve.Weights?[row] ?? 1);

    private double Scaled(double value) => LogFloor is { } floor ? Math.Log(Math.Max(value, 0) + floor) : value;
}
