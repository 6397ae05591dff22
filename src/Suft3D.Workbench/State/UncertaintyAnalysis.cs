using Suft3D.IO.Charts;
using Suft3D.IO.Results;

namespace Suft3D.Workbench.State;

/// <summary>How well a fit is known, in the units that are shown.</summary>
/// <param name="Basis">See <see cref="Work.FitBasis"/>.</param>
/// <param name="Method">What the samples are, and what the intervals rest on.</param>
/// <param name="Intervals">For each parameter: its name, its value and its interval.</param>
/// <param name="Names">Of the free parameters.</param>
/// <param name="Correlation">Among those, by linear theory.</param>
/// <param name="Samples">For each of those, its values.</param>
/// <param name="Bands">For each curve, the readings and the band of the samples' curves.</param>
/// <param name="Warnings">Of the fit and its parameters.</param>
internal sealed record UncertaintyAnalysis(string Basis, string[] Method, string[][] Intervals, string[] Names, double[][] Correlation, double[][] Samples, Chart[] Bands, string[] Warnings)
{
    public static string[] IntervalsHeader => ["parameter", "value", "95 % interval"];

    public Chart[] Histograms() =>
        [.. from entry in Names.Zip(Samples) where entry.Second.Length > 1 select new Chart(entry.First, "samples", [new Histogram(entry.Second.Min(), entry.Second.Max()).Of("", entry.Second)])];

    /// <summary>The header, and a row for each parameter.</summary>
    public string[][] CorrelationTable() =>
        [
            ["", .. Names.Select((_, k) => $"{k + 1}")],
            .. Correlation.Select((row, k) => (string[])[$"{k + 1}. {Names[k]}", .. row.Select(entry => double.IsNaN(entry) ? "-" : $"{entry:F2}")]),
        ];

    public void WriteSamples(Stream stream) =>
        CsvWriter.Write(stream, Names, Enumerable.Range(0, Samples[0].Length).Select(row => Samples.Select(column => CsvWriter.Number(column[row]))));
}
