using MathNet.Numerics.Statistics;

namespace Suft3D.Calibration;

/// <summary>What a calibration has learnt, as samples that are equally likely. Each marginal and each field lists them in the same order.</summary>
/// <param name="Method">How they were drawn, in words.</param>
/// <param name="Marginals">Of every parameter.</param>
/// <param name="Fields">By field, then by sample.</param>
/// <param name="Warnings">What whoever uses them should know.</param>
internal sealed record Posterior(string Method, IReadOnlyList<Marginal> Marginals, IReadOnlyList<FieldSample[]> Fields, IReadOnlyList<string> Warnings)
{
    public int Count => Marginals.Count > 0 ? Marginals[0].Samples.Length : Fields[0].Length;

    public IEnumerable<string> Uninformed => Marginals.Where(marginal => marginal.IsInformed == false).Select(marginal => marginal.Name);

    /// <summary>The mean and the standard deviation of a field's score at each of its points. The prior's are 0 and 1.</summary>
    public static (double Mean, double Deviation)[] MomentsOf(FieldSample[] field) =>
        [.. field[0].Scores.Values.Select((_, point) => field.Select(sample => sample.Scores.Values[point]).MeanStandardDeviation())];
}
