using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Curves;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;

namespace Suft3D.IO.Fitting;

/// <summary>Some fits of channels, with the errors of the one that is chosen.</summary>
internal sealed class ChannelFitReport
{
    public ChannelFitReport(FitInput input, IReadOnlyList<ChannelFit> fits, ChannelFit best, int threads)
    {
        Uncertainty uncertainty = best.Assess(threads)
            ?? throw new InputException(new(input.Units.File.Path), "no channel could be fitted to it; check its values, --decay and --retardation");
        Summary = new(input.Units, fits, best);
        Estimates = new(uncertainty, parameter => input.Units.Scale(best, parameter.Name.Split('.')[1]))
        {
            Errors = Summary.Errors,
            OtherWarnings = [.. input.Warnings, .. Summary.Warnings()],
        };
    }

    public ChannelFitSummary Summary { get; }

    public EstimateFiles Estimates { get; }

    /// <param name="folder">For the results.</param>
    /// <param name="command">What asked for them.</param>
    /// <param name="addSamples">Adds to the summary and the page, after the parameters.</param>
    public void Write(ResultFolder folder, IEnumerable<string> command, Action<JsonObject, Page> addSamples)
    {
        CurveFile file = Summary.Units.File;
        var files = new ChannelFitFiles(Summary);
        var cleaning = new CleaningFiles(file.Readings, file.TimeUnit);
        var page = new Page($"Channels fitted to {Path.GetFileName(file.Path)}", $"{Summary.Recommendation} {Summary.WhatIsHeld}");
        JsonObject json = files.Describe();
        Estimates.AddTo(json);
        folder.Delete(_ => true);
        page.Box("warning", Estimates.Warnings);
        page.Box("notice", [$"The curve was read as {file.Understood}"]);
        files.Write(folder, page);
        Estimates.AddTo(page);
        addSamples(json, page);
        files.AddEveryFit(page);
        cleaning.AddTo(page);
        cleaning.Write(folder, command);
        page.Write(folder);
        Json.Write(folder, ChannelFitFiles.SummaryName, json);
    }
}
