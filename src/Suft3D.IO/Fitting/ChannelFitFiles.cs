using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Fitting;

/// <summary>The results of a blind fit, in the curve's units.</summary>
/// <param name="File">The curve.</param>
/// <param name="Flow">In the volume unit for each of the curve's units of time.</param>
/// <param name="VolumeUnit">The flow's, if it has one.</param>
/// <param name="Length">The channels' length (m), which turns the fitted ω·L into ω.</param>
/// <param name="Duration">Of the injection, in the curve's unit of time.</param>
internal sealed record ChannelFitFiles(CurveFile File, double Flow, string? VolumeUnit, double Length, double Duration)
{
    /// <summary>The g/m³ and the m³ in the user's units, or 1 and 1 if their product is not a mass.</summary>
    private (double Concentration, double Volume) Sizes => IsMass ? (1e3 * File.ValueSize!.Value, Units.Unit.Parse(VolumeUnit!)!.Value.Size) : (1, 1);

    private bool IsMass => File.ValueSize is not null && VolumeUnit is not null;

    private string MassUnit => IsMass ? "g" : $"{File.ValueUnit ?? "concentration"} {VolumeUnit ?? "volume"}";

    public static bool IsResultName(string name) =>
        name
            is "fit.json"
                or Page.Name
                or "fit.png"
                or "criteria.png"
                or "fit.csv"
                or "deck.yaml"
                or EstimateFiles.SamplesName
                or EstimateFiles.HistogramsName;

    /// <summary>The shares of a decaying injection are made to add up to 1, which gives its C0.</summary>
    public double Scale(ChannelFit fit, string name) =>
        name switch
        {
            "mass" => Flow * Sizes.Concentration * Sizes.Volume,
            "share" => 1 / fit.Paths.Sum(path => path[0]),
            "omega" => 1 / Length,
            _ => 1,
        };

    public JsonObject Describe(IEnumerable<ChannelFit> fits, ChannelFit best) =>
        new()
        {
            ["model"] = best.Fitter.Kind.Name,
            ["recommended"] = best.Paths.Length,
            ["units"] = new JsonObject
            {
                ["time"] = File.TimeUnit,
                ["concentration"] = File.ValueUnit,
                ["mass"] = MassUnit,
                ["length"] = "m",
            },
            ["fits"] = Json.List(fits.Where(fit => fit.Fitter == best.Fitter), Describe),
            ["models"] = Json.Map(fits.GroupBy(fit => fit.Fitter.Kind.Name), model => model.Key, model => Json.List(model, Describe)),
        };

    /// <summary>Writes the deck, the table and the plots, and puts the plots on the page too.</summary>
    public void Write(ResultFolder folder, Page page, IReadOnlyList<ChannelFit> fits, ChannelFit best)
    {
        (double[] times, double[] values) = File.Curve;
        (string time, string unit) = (File.TimeUnit ?? "-", File.ValueUnit ?? "-");
        double[] fine = [.. Enumerable.Range(1, 600).Select(k => times[^1] * k / 600).Union(times.Length < 600 ? times : []).Order()];
        folder.Write("deck.yaml", Deck(best));
        folder.Write("fit.csv", stream =>
            CsvWriter.Write(
                stream,
                [$"time [{time}]", $"measured [{unit}]", $"fitted [{unit}]"],
                times.Zip(values, (at, value) => (string[])[CsvWriter.Number(at), CsvWriter.Number(value), CsvWriter.Number(best.At(at))])
            )
        );
        Chart curves = File.Chart([
            new($"{best.Fitter.Kind.Name}, {best.Paths.Length}", fine, Array.ConvertAll(fine, best.At)),
            .. best
                .Paths.Where(_ => best.Paths.Length > 1)
                .Select(
                    (path, index) =>
                        new Trace($"channel {index + 1}", fine, Array.ConvertAll(fine, at => best.Fitter.Response(path, at)), Stroke.Dashed)
                ),
        ]);
        Chart[] criteria =
        [
            Criterion("PHI", fit => fit.Phi, byChannels: true),
            Criterion("PHI", fit => fit.Phi),
            Criterion("AIC", fit => fit.Aic),
            Criterion("BIC", fit => fit.Bic),
        ];
        folder.Write("fit.png", stream => Figure.Write(stream, 2, curves, curves.Logarithmic(4)));
        folder.Write("criteria.png", stream => Figure.Write(stream, 2, criteria));
        page.Charts(
            "The recommended fit",
            [
                curves,
                curves.Logarithmic(4),
                new(
                    curves.XLabel,
                    $"fitted less measured ({unit})",
                    [Trace.Measured(times, [.. times.Zip(values, (at, value) => best.At(at) - value)]) with { Name = "" }]
                ),
            ]
        );
        page.Charts("Every fit", [criteria[0], criteria[3]]);
        page.Table(
            ["model", "channels", "PHI", "AIC", "BIC"],
            fits.Select(fit => (string[])[fit.Fitter.Kind.Name, $"{fit.Paths.Length}", $"{fit.Phi:G5}", $"{fit.Aic:F1}", $"{fit.Bic:F1}"])
        );

        Chart Criterion(string name, Func<ChannelFit, double> value, bool byChannels = false) =>
            new(
                byChannels ? "channels" : "parameters",
                name,
                [
                    .. fits.GroupBy(fit => fit.Fitter.Kind.Name)
                        .Select(model => new Trace(
                            model.Key,
                            [.. model.Select(fit => (double)(byChannels ? fit.Paths.Length : fit.ParameterCount))],
                            [.. model.Select(value)],
                            Stroke.Joined
                        )),
                ]
            )
            {
                Floor = name == "PHI" ? 1e-300 : null,
            };
    }

    private IEnumerable<(string Name, double Value)> Named(ChannelFit fit, double[] path) =>
        fit
            .Fitter.Names.Zip(path, (name, value) => (name, value * Scale(fit, name)))
            .Concat(fit.Fitter.Names.Contains("omega") ? [("length", Length)] : []);

    private JsonObject Describe(ChannelFit fit)
    {
        var json = new JsonObject
        {
            ["channels"] = fit.Paths.Length,
            ["parameters"] = fit.ParameterCount,
            ["phi"] = Json.Number(fit.Phi),
            ["aic"] = Json.Number(fit.Aic),
            ["bic"] = Json.Number(fit.Bic),
        };
        if (fit.Fitter.Kind.Amount == "share")
        {
            json["concentration"] = Json.Number(1 / Scale(fit, "share"));
        }

        json["paths"] = Json.List(fit.Paths, path => Json.Map(Named(fit, path), entry => entry.Name, entry => Json.Number(entry.Value)));
        return json;
    }

    private string Deck(ChannelFit fit)
    {
        string[] lines =
        [
            $"# The recommended fit. {(IsMass ? "Its concentrations are in g/m3." : "Its masses and concentrations are in the curve's own units, whatever the labels say.")}",
            "version: 1",
            $"units: {{length: m, time: {(File.TimeUnit?.All(char.IsLetter) == true ? File.TimeUnit : "s")}, mass: g}}",
            "channels:",
            $"  model: {fit.Fitter.Kind.Name}",
            fit.Fitter.Kind.Amount == "share"
                ? $"  concentration: {Sizes.Concentration / Scale(fit, "share"):G9}"
                : $"  flow: {Flow * Sizes.Volume:G9}",
            Duration > 0 ? $"  injection: {Duration:G9}" : "",
            fit.Fitter.Retardation > 1 ? $"  retardation: {fit.Fitter.Retardation:G9}" : "",
            fit.Fitter.Decay > 0 ? $"  decay: {fit.Fitter.Decay:G9}" : "",
            "  paths:",
            .. fit.Paths.Select(path =>
                $"    - {{{string.Join(", ", Named(fit, path).Select(entry => $"{entry.Name}: {(entry.Value < 1e-30 ? 0 : entry.Value):G9}"))}}}"
            ),
            $"time: {{end: {File.Curve.Times[^1]:G9}}}",
            $"output: {{series: {{every: {File.Curve.Times[^1] / 500:G9}}}}}",
        ];
        return string.Concat(lines.Where(line => line.Length > 0).Select(line => $"{line}\n"));
    }
}
