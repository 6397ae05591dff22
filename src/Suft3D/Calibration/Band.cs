using MathNet.Numerics.Statistics;

namespace Suft3D.Calibration;

/// <summary>The 5 %, 50 % and 95 % quantiles of a sample. An infinite one stands for a time beyond the end of the runs.</summary>
internal readonly record struct Band(double Lower, double Median, double Upper)
{
    /// <summary>With Weibull's plotting positions, a further draw falls in the band nine times in ten, however small the sample.</summary>
    public static Band Of(IEnumerable<double> sample)
    {
        double[] sorted = [.. sample.Order()];
        return new(At(0.05), At(0.5), At(0.95));

        double At(double share) =>
            SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.Weibull) is var value && double.IsNaN(value) ? double.PositiveInfinity : value;
    }

    public bool Covers(double value) => Lower <= value && value <= Upper;
}
