using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Curves;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Tracers.Channels;

namespace Suft3D.IO.Fitting;

/// <summary>The results of a blind fit, in the curve's units.</summary>
internal sealed class ChannelFitFiles(ChannelFitSummary summary)
{
    public const string SummaryName = "fit.json";

    private const string DeckName = "deck.yaml";
    private const string TableName = "fit.csv";
    private const string PlotName = "fit.png";
    private const string CriteriaName = "criteria.png";

    private readonly ChannelUnits units = summary.Units;
    private readonly CurveFile file = summary.Units.File;
    private readonly ChannelFit best = summary.Best;

    public static bool IsResultName(string name) =>
        name is SummaryName or Page.Name or PlotName or CriteriaName or TableName or DeckName or EstimateFiles.SamplesName or EstimateFiles.HistogramsName
        || CleaningFiles.IsResultName(name);

    /// <summary>A deck that runs a fit, under a comment that starts with some words.</summary>
    public static string DeckText(ChannelUnits units, ChannelFit best, string words)
    {
        CurveFile file = units.File;
        ChannelResponses test = best.Problem.Responses;
        string[] lines =
        [
            $"# {words} {(units.IsMass ? "Its concentrations are in g/m3." : "Its masses and concentrations are in the curve's own units, whatever the labels say.")}",
            test.Dilution is null ? "" : "# The discharge varied. This deck has its mean, so it gives the fitted load over that mean.",
            "version: 1",
            $"units: {{length: m, time: {(file.TimeUnit?.All(char.IsLetter) == true ? file.TimeUnit : "s")}, mass: g}}",
            "channels:",
            $"  model: {best.Kind.Name}",
            best.Kind.HasMass ? $"  flow: {units.MassFlow:G9}" : $"  concentration: {units.ConcentrationSize * best.Amount:G9}",
            test.Duration > 0 ? $"  injection: {test.Duration:G9}" : "",
            test.Retardation > 1 ? $"  retardation: {test.Retardation:G9}" : "",
            test.Decay > 0 ? $"  decay: {test.Decay:G9}" : "",
            "  paths:",
            .. best.Paths.Select(path => $"    - {{{string.Join(", ", units.Named(best, path).Select(entry => $"{entry.Name}: {(entry.Value < 1e-30 ? 0 : entry.Value):G9}"))}}}"),
            $"time: {{end: {file.Curve.Times[^1]:G9}}}",
            $"output: {{series: {{every: {file.Curve.Times[^1] / 500:G9}}}}}",
        ];
        return string.Concat(lines.Where(line => line.Length > 0).Select(line => $"{line}\n"));
    }

    public JsonObject Describe() =>
        new()
        {
            ["model"] = best.Kind.Name,
            ["recommended"] = best.Paths.Length,
            ["units"] = new JsonObject
            {
                ["time"] = file.TimeUnit,
                ["concentration"] = file.ValueUnit,
                ["mass"] = units.MassUnit,
                ["length"] = "m",
            },
            ["cleaning"] = Json.List(file.Readings.Steps, step => step),
            ["noise"] = Describe(summary.Noise),
            ["fits"] = Json.List(summary.Fits.Where(fit => fit.Kind == best.Kind), Describe),
            ["models"] = Json.Map(summary.Fits.GroupBy(fit => fit.Kind.Name), model => model.Key, model => Json.List(model, Describe)),
        };

    /// <summary>Writes the deck, the table and the plots, and puts the recommended fit on the page.</summary>
    public void Write(ResultFolder folder, Page page)
    {
        (double[] times, double[] values) = file.Curve;
        double[] fitted = best.At(times);
        string unit = file.ValueUnit ?? "-";
        Chart[] curves = ChannelFitCharts.Curves(file, best);
        folder.Write(DeckName, DeckText(units, best, "The recommended fit."));
        folder.Write(TableName, stream =>
            CsvWriter.Write(
                stream,
                [$"time [{file.TimeUnit ?? "-"}]", $"measured [{unit}]", $"fitted [{unit}]"],
                times.Select((time, row) => (string[])[CsvWriter.Number(time), CsvWriter.Number(values[row]), CsvWriter.Number(fitted[row])])
            )
        );
        folder.Write(PlotName, stream => Figure.Write(stream, 2, curves));
        folder.Write(CriteriaName, stream => Figure.Write(stream, 2, ChannelFitCharts.Criteria(summary.Fits)));
        page.Charts("The recommended fit", [.. curves, .. ChannelFitCharts.Residuals(file, best)]);
        page.Table(summary.Hydraulics[0], summary.Hydraulics[1..]);
    }

    public void AddEveryFit(Page page)
    {
        Chart[] criteria = ChannelFitCharts.Criteria(summary.Fits);
        page.Charts("Every fit", summary.Fits.Count > 1 ? [criteria[0], criteria[^1]] : []);
        page.Table(ChannelFitSummary.CriteriaHeader(best.Problem.Controls), summary.Fits.Select(ChannelFitSummary.Criteria));
        foreach (ChannelFit fit in summary.Fits.Where(fit => fit != best && double.IsFinite(fit.Phi)))
        {
            page.Charts($"{fit.Kind.Name}, {fit.Paths.Length}", ChannelFitCharts.Curves(file, fit));
            page.Table(
                ["channel", .. units.Named(fit, fit.Paths[0]).Select(entry => entry.Name)],
                fit.Paths.Select((path, k) => (string[])[$"paths[{k}]", .. units.Named(fit, path).Select(entry => $"{entry.Value:G5}")])
            );
        }
    }

    private static JsonObject? Describe(NoiseModel? noise) =>
        noise is null
            ? null
            : new()
            {
                ["floor"] = Json.Number(noise.Floor),
                ["proportional"] = Json.Number(noise.Proportional),
                ["correlation_time"] = Json.Number(noise.CorrelationTime),
                ["white"] = Json.Number(noise.White),
            };

    private JsonObject Describe(ChannelFit fit)
    {
        var json = new JsonObject
        {
            ["channels"] = fit.Paths.Length,
            ["parameters"] = fit.ParameterCount,
            ["phi"] = Json.Number(fit.Phi),
            ["aic"] = Json.Number(fit.Aic),
            ["bic"] = Json.Number(fit.Bic),
            ["kic"] = Json.Number(fit.Kic),
        };
        if (!fit.Kind.HasMass)
        {
            json["concentration"] = Json.Number(fit.Amount);
        }

        if (fit.Regularization > 0)
        {
            json["regularization"] = Json.Number(fit.Regularization);
        }

        json["paths"] = Json.List(fit.Paths, path => Json.Map(units.Named(fit, path), entry => entry.Name, entry => Json.Number(entry.Value)));
        json["hydraulics"] = Json.List(fit.Paths, path => Json.Map(units.Hydraulics(fit, path), figure => figure.Name, figure => Json.Number(figure.Value)));
        return json;
    }
}
