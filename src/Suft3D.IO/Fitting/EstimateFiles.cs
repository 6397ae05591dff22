using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;

namespace Suft3D.IO.Fitting;

/// <summary>What every kind of fit reports of its parameters. Each has a scale, from the fit's own units to those of the report.</summary>
internal sealed record EstimateFiles(Uncertainty Uncertainty, Func<Parameter, double> Scale)
{
    public const string SamplesName = "samples.csv",
        HistogramsName = "histograms.png";

    public const string IndependentErrors = "The intervals assume independent errors. The residuals of a dense record rarely are, and its intervals are then too narrow.";

    /// <summary>What the intervals rest on, in words.</summary>
    public string Errors { get; init; } = IndependentErrors;

    /// <summary>Those of the data and the fit, which come before those of the parameters.</summary>
    public string[] OtherWarnings { get; init; } = [];

    public string[] Warnings => [.. OtherWarnings, .. Uncertainty.Warnings];

    private Parameter[] Free => [.. Uncertainty.Estimates.Select(estimate => estimate.Parameter).Where(parameter => parameter.IsFree)];

    public void AddTo(JsonObject json)
    {
        json["parameters"] = Json.Map(
            Uncertainty.Estimates,
            estimate => estimate.Parameter.Name,
            estimate => new JsonObject
            {
                ["value"] = Json.Number(Scale(estimate.Parameter) * estimate.Value),
                ["std_error"] = Json.Number(Scale(estimate.Parameter) * estimate.StandardError),
                ["interval"] = new JsonArray(
                    Json.Number(Scale(estimate.Parameter) * estimate.Interval.Lower),
                    Json.Number(Scale(estimate.Parameter) * estimate.Interval.Upper)
                ),
                ["sensitivity"] = Json.Number(estimate.Sensitivity),
            }
        );
        Parameter[] free = Free;
        json["free"] = Json.List(free, parameter => parameter.Name);
        json["covariance"] = Rows(Uncertainty.Covariance.MapIndexed((i, j, entry) => entry * Scale(free[i]) * Scale(free[j])));
        json["correlation"] = Rows(Uncertainty.Correlation);
        json["warnings"] = Json.List(Warnings, warning => warning);

        static JsonArray Rows(Matrix<double> matrix) => Json.List(matrix.ToRowArrays(), row => Json.List(row, entry => Json.Number(entry)));
    }

    public void AddTo(Page page)
    {
        page.Heading("Parameters");
        page.Table(["parameter", "value", "95 % interval"], Rows());
        page.Paragraph(Errors);
    }

    public void Print(TextWriter output)
    {
        int width = Uncertainty.Estimates.Max(estimate => estimate.Parameter.Name.Length);
        foreach (string[] row in Rows().Prepend(["parameter", "value", "95 % interval"]))
        {
            output.WriteLine($"{row[0].PadRight(width)}{row[1],14}  {row[2]}");
        }

        Warnings.Take(20).ToList().ForEach(warning => output.WriteLine($"warning: {warning}"));
    }

    /// <summary>Runs the nonlinear method, and writes its samples and their histograms.</summary>
    public void AddSamples(JsonObject json, Page page, ResultFolder folder, int count, int seed, TextWriter output)
    {
        double[][] samples = Uncertainty.Sample(count, seed);
        (string Name, double[] Values)[] columns =
        [
            .. Uncertainty
                .Estimates.Select((estimate, k) => (estimate.Parameter, k))
                .Where(entry => entry.Parameter.IsFree)
                .Select(entry => (entry.Parameter.Name, Array.ConvertAll(samples, sample => Scale(entry.Parameter) * sample[entry.k]))),
        ];
        output.WriteLine($"{samples.Length} of {count} samples came within 5 % of the best PHI.");
        json["samples"] = new JsonObject
        {
            ["tried"] = count,
            ["kept"] = samples.Length,
            ["seed"] = seed,
            ["intervals"] = Json.Map(
                columns,
                column => column.Name,
                column => new JsonArray(Json.Number(column.Values.Quantile(0.025)), Json.Number(column.Values.Quantile(0.975)))
            ),
        };
        folder.Write(SamplesName, stream =>
            CsvWriter.Write(
                stream,
                columns.Select(column => column.Name),
                samples.Select((_, row) => columns.Select(column => CsvWriter.Number(column.Values[row])))
            )
        );
        if (samples.Length > 1)
        {
            Chart[] histograms = [.. columns.Take(60).Select(column => HistogramOf(column.Name, column.Values))];
            folder.Write(HistogramsName, stream => Figure.Write(stream, 3, histograms));
            page.Charts($"{samples.Length} samples within 5 % of the best PHI", histograms);
        }
    }

    /// <summary>Each parameter's name, value and interval.</summary>
    public IEnumerable<string[]> Rows() =>
        from estimate in Uncertainty.Estimates
        let scale = Scale(estimate.Parameter)
        let interval = estimate.Parameter.IsFixed ? "fixed"
        : !estimate.Parameter.IsFree ? "tied"
        : double.IsNaN(estimate.Interval.Lower) ? "not determined"
        : $"{scale * estimate.Interval.Lower:G5} to {scale * estimate.Interval.Upper:G5}"
        select (string[])[estimate.Parameter.Name, $"{scale * estimate.Value:G6}", interval];

    private static Chart HistogramOf(string name, double[] values) => new(name, "samples", [new Charts.Histogram(values.Min(), values.Max()).Of("", values)]);
}
