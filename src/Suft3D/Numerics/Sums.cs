namespace Suft3D.Numerics;

/// <summary>Sums of short lists. Loading and compiling those of TensorPrimitives would take longer than a small run's own work.</summary>
internal static class Sums
{
    public static double Of(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double OfPositive(ReadOnlySpan<double> values) => 0.5 * (Of(values) + OfMagnitudes(values));

    public static double OfMagnitudes(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }
}
