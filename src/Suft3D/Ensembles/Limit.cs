using Suft3D.Simulations;

namespace Suft3D.Ensembles;

/// <summary>A value that a column of the series, or a field, should not pass.</summary>
internal sealed record Limit(Column Column, double Value, bool IsLower)
{
    public bool IsPassedBy(double value) => IsLower ? value < Value : value > Value;

    /// <summary>When a curve first passes it, between its rows. Null if it never does.</summary>
    public double? FirstPassed(double[] times, double[] values) =>
        Array.FindIndex(values, IsPassedBy) switch
        {
            < 0 => null,
            0 => times[0],
            int row => double.Lerp(times[row - 1], times[row], (Value - values[row - 1]) / (values[row] - values[row - 1])),
        };
}
