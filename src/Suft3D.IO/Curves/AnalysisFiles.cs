using System.Text.Json.Nodes;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Tracers;

namespace Suft3D.IO.Curves;

/// <summary>A curve's analysis as text, JSON, a plot and a page.</summary>
internal sealed class AnalysisFiles(CurveFile file, TracerTestFigures test)
{
    private const string PlotName = "curve.png";
    private const string SummaryName = "analysis.json";
    private const string PageBesideFit = "analysis.html";
    private const double GramsInKilogram = 1e3;
    private const int MostPeaksListed = 20;

    private readonly CurveAnalysis analysis = test.Analysis;

    public string[] Warnings
    {
        get
        {
            var warnings = new CurveWarnings(file.Readings, analysis, file.ShowTime);
            return [.. warnings.OfRecord(), .. warnings.OfDischarge(test.GivenDischarge), .. warnings.OfFigures(test)];
        }
    }

    public string Text => string.Join('\n', Known.Select(figure => $"{figure[0],-23}{figure[1],12} {figure[2]}".TrimEnd()).Append(Peaks));

    private string Peaks =>
        analysis.IsOnlyNoise
            ? "The curve is only noise: nothing rises clear of the background."
            : $"peaks: {string.Join(", ", analysis.Peaks.Take(MostPeaksListed).Select(peak => $"{peak.Height:G4} at {peak.Time:G5}"))}";

    /// <summary>The name, value and unit of each figure that can be given.</summary>
    public IEnumerable<string[]> Known =>
        from figure in Figures
        where figure.Value is { } value && double.IsFinite(value)
        select (string[])[figure.Name.Replace('_', ' '), $"{figure.Value:G5}", figure.Unit ?? ""];

    private (string Name, double? Value, string? Unit)[] Figures
    {
        get
        {
            string? time = file.TimeUnit;
            string speed = $"m/{time ?? "time"}";
            return
            [
                ("background", file.Readings.Cleaned.Baseline?.Level ?? 0, file.ValueUnit),
                ("background_slope", file.Readings.Cleaned.Baseline is { Slope: not 0 } line ? line.Slope : null, $"{file.ValueUnit} per {time ?? "time"}".Trim()),
                ("noise", analysis.Noise, file.ValueUnit),
                ("first_arrival", analysis.FirstArrival, time),
                ("peak_time", test.Peak?.Time, time),
                ("peak", test.Peak?.Height, file.ValueUnit),
                ("mean_time", test.Moments?.MeanTime, time),
                ("variance", test.Moments?.Variance, time is null ? null : $"{time}2"),
                ("skewness", test.Moments?.Skewness, null),
                ("peclet", test.Peclet, null),
                ("recovered_mass", GramsInKilogram * test.RecoveredMass, "g"),
                ("recovery", test.Recovery, null),
                ("extrapolated_mass", GramsInKilogram * test.ExtrapolatedMass, "g"),
                ("extrapolated_recovery", test.ExtrapolatedRecovery, null),
                ("extrapolated_mean_time", test.ExtrapolatedMeanTime, time),
                ("discharge", test.GaugedDischarge, "m3/s"),
                ("conduit_volume", test.ConduitVolume, "m3"),
                ("conduit_section", test.ConduitSection, "m2"),
                ("conduit_diameter", test.ConduitDiameter, "m"),
                ("reynolds", test.Reynolds, null),
                ("fastest_velocity", test.FastestVelocity, speed),
                ("peak_velocity", test.PeakVelocity, speed),
                ("mean_velocity", test.MeanVelocity, speed),
                ("dispersivity", test.Dispersivity, "m"),
            ];
        }
    }

    public static bool IsResultName(string name) => name is PlotName or SummaryName or Page.Name or PageBesideFit || CleaningFiles.IsResultName(name);

    public JsonObject Describe()
    {
        JsonObject summary = Json.Map(Figures, figure => figure.Name, figure => Json.Number(figure.Value));
        summary["only_noise"] = analysis.IsOnlyNoise;
        summary["units"] = Json.Map(Figures, figure => figure.Name, figure => figure.Unit);
        summary["peaks"] = Json.List(analysis.Peaks, peak => new JsonObject { ["time"] = Json.Number(peak.Time), ["height"] = Json.Number(peak.Height) });
        summary["cleaning"] = Json.List(file.Readings.Steps, step => step);
        summary["warnings"] = Json.List(Warnings, warning => warning);
        return summary;
    }

    /// <summary>Returns the page's path. A fit in the same folder keeps its own report.</summary>
    public string Write(ResultFolder folder, string title, IEnumerable<string> notices, IEnumerable<string> command)
    {
        folder.Delete(name => name != Page.Name);
        return WriteBesideOthers(folder, title, notices, command);
    }

    /// <summary>The same, leaving all else in the folder.</summary>
    public string WriteBesideOthers(ResultFolder folder, string title, IEnumerable<string> notices, IEnumerable<string> command)
    {
        Chart[] charts = Charts();
        var cleaning = new CleaningFiles(file.Readings, file.TimeUnit);
        var page = new Page(title, Peaks);
        page.Box("warning", Warnings);
        page.Box("notice", notices);
        page.Charts("The curve", charts);
        page.Table(["figure", "value", "unit"], Known);
        cleaning.AddTo(page);
        string pageName = folder.Has(Fitting.ChannelFitFiles.SummaryName) ? PageBesideFit : Page.Name;
        Json.Write(folder, SummaryName, Describe());
        folder.Write(PlotName, stream => Figure.Write(stream, 2, charts));
        cleaning.Write(folder, command);
        page.Write(folder, pageName);
        return folder.PathOf(pageName);
    }

    /// <summary>With its peaks and its arrival.</summary>
    public Chart MarkedCurve()
    {
        Trace[] marks =
        [
            new("peak", [.. analysis.Peaks.Select(peak => peak.Time)], [.. analysis.Peaks.Select(peak => peak.Height)], Stroke.Points) { Colour = Trace.Red },
            Trace.At(analysis.FirstArrival is null ? "first reading" : "first arrival", analysis.FirstArrival ?? file.Curve.Times[0]),
        ];
        return file.Chart(analysis.IsOnlyNoise ? [] : marks);
    }

    private Chart[] Charts()
    {
        const int Decades = 4;
        if (analysis.IsOnlyNoise)
        {
            return [file.Chart([])];
        }

        Chart curve = MarkedCurve();
        Chart[] flow = test.GivenDischarge is { Varies: true } discharge
            ? [new(curve.XLabel, "discharge (m3/s)", [new("", file.Curve.Times, Array.ConvertAll(file.Curve.Times, time => discharge.At(time) / file.TimeSize!.Value))])]
            : [];
        return [curve, (curve with { Traces = [.. curve.Traces, .. Tail((tail, time) => tail.At(time))] }).Logarithmic(Decades), .. Recovery(curve.XLabel), .. flow];
    }

    private Chart[] Recovery(string timeLabel)
    {
        (string label, double total, double? extrapolated) =
            test.Recovery is { } recovery ? ("recovery", recovery, test.ExtrapolatedRecovery)
            : test.RecoveredMass is { } mass ? ("recovered mass (g)", GramsInKilogram * mass, GramsInKilogram * test.ExtrapolatedMass)
            : ("share that has passed", 1, null);
        Trace measured = new("measured", analysis.Passage.Times, Array.ConvertAll(test.CumulativeShares(), share => total * share)) { Colour = Trace.Grey };
        Trace[] beyond = extrapolated is { } whole ? Tail((tail, time) => double.Lerp(whole, total, tail.At(time) / tail.Level)) : [];
        return test.Moments is null ? [] : [new(timeLabel, label, [measured, .. beyond])];
    }

    /// <summary>Some quantity along the extrapolated tail, until it has fallen twentyfold.</summary>
    private Trace[] Tail(Func<ExponentialTail, double, double> value)
    {
        const int Points = 40;
        const double Lifetimes = 3;
        if (test.Tail is not { } tail)
        {
            return [];
        }

        double[] times = [.. Enumerable.Range(0, Points + 1).Select(k => tail.Start + (Lifetimes * k / (Points * tail.Rate)))];
        return [new("extrapolated", times, Array.ConvertAll(times, time => value(tail, time)), Stroke.Dashed)];
    }
}
