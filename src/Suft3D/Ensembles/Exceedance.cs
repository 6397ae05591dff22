using MathNet.Numerics.Distributions;

namespace Suft3D.Ensembles;

/// <summary>How likely a column is to pass its limit within the run, and when.</summary>
/// <param name="Limit">Which.</param>
/// <param name="Times">For each finished member, when it first passed (s).</param>
/// <param name="Failed">The members that gave no answer.</param>
internal sealed record Exceedance(Limit Limit, IReadOnlyList<double?> Times, int Failed)
{
    public int Count => Times.Count(time => time is not null);

    public double Probability => (double)Count / Times.Count;

    /// <summary>Clopper and Pearson's 95 % interval. A failed member may have gone either way, and widens it at both ends.</summary>
    public (double Lower, double Upper) Interval =>
        (
            Count == 0 ? 0 : Beta.InvCDF(Count, Times.Count + Failed - Count + 1, 0.025),
            Count == Times.Count ? 1 : Beta.InvCDF(Count + Failed + 1, Times.Count - Count, 0.975)
        );

    /// <summary>Among the members that pass.</summary>
    public double TimeQuantile(double share) => SeriesStatistics.Quantile([.. Times.OfType<double>().Order()], share);
}
