using System.CommandLine;
using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Tracers.Channels;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Cli;

internal sealed class FitCommand : Command
{
    private readonly TextWriter output;
    private readonly TextWriter messages;
    private readonly FitProblemOptions test;
    private readonly FitControlOptions controls;
    private readonly FolderOptions results;
    private readonly CountOption most = new("--max-channels", 3, 1, 30, "Every count from 1 to this is fitted.");
    private readonly CountOption exactly = new("--channels", null, 1, 30, "A fixed count, in place of that.");
    private readonly CountOption threads = CountOption.Threads();
    private readonly CountOption samples = CountOption.Samples();
    private readonly CountOption seed = CountOption.Seed();

    public FitCommand(TextWriter output, TextWriter messages)
        : base(
            "fit",
            "Fits independent channels to a measured curve, with no starting values. Example: suft3d fit spring.csv --flow 40L/s --model all --max-channels 4"
        )
    {
        this.output = output;
        this.messages = messages;
        test = new(this);
        Array.ForEach([most, exactly], Add);
        controls = new(this);
        Array.ForEach([samples, seed, threads], Add);
        results = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string path = test.Curve.Path(parsed);
        FitInput input = test.Read(parsed, controls.IsLeastSquares(parsed) ? BackgroundMethod.None : BackgroundMethod.IfPlain, messages);
        using var interruption = new Interruption();
        CountOption count = Count(parsed);
        ChannelProblem[] problems = Problems(parsed, input, count, interruption.Token);
        using ResultFolder folder = results.Open(parsed, path, ChannelFitFiles.IsResultName);
        PrintCriteria(ChannelFitSummary.CriteriaHeader(problems[0].Controls));
        List<ChannelFit> fits = [];
        foreach (ChannelProblem problem in problems)
        {
            ChannelFit[] found = new ChannelFitter(problem, parsed.GetValue(threads)).Fit(parsed.GetValue(count));
            found = count == exactly ? found[^1..] : found;
            Array.ForEach(found, fit => PrintCriteria(ChannelFitSummary.Criteria(fit)));
            fits.AddRange(found);
        }

        var best = ChannelFit.Recommended(fits);
        Uncertainty uncertainty = best.Assess(parsed.GetValue(threads))
            ?? throw new InputException(new(path), "no channel could be fitted to it; check its values, --decay and --retardation");
        var summary = new ChannelFitSummary(input.Units, fits, best);
        var estimates = new EstimateFiles(uncertainty, parameter => input.Units.Scale(best, parameter.Name.Split('.')[1]))
        {
            Errors = summary.Errors,
            OtherWarnings = [.. input.Warnings, .. summary.Warnings()],
        };
        Print(summary, estimates);
        Write(parsed, folder, summary, estimates);
    }

    private CountOption Count(ParseResult parsed) =>
        parsed.GetResult(exactly) is null ? most
        : parsed.GetResult(most) is { Implicit: false } ? throw new InputException(new(exactly.Name), $"give either this or {most.Name}")
        : exactly;

    private ChannelProblem[] Problems(ParseResult parsed, FitInput input, CountOption count, CancellationToken cancellation)
    {
        ChannelKind[] kinds = test.Kinds(parsed);
        int channels = parsed.GetValue(count);

        // Shares are scaled after the fit, so none can be held during it.
        ChannelControls given = controls.Read(parsed, input.Units, [.. kinds.SelectMany(kind => kind.Names).Except(["share"])], channels);
        ChannelProblem[] problems = Array.ConvertAll(kinds, kind => test.Problem(parsed, input, kind, given, cancellation));
        int[] free = Array.ConvertAll(problems, problem => problem.FreeCount(channels));
        return free.Min() == 0 ? throw new InputException(new("--fix"), "nothing is left to fit")
            : free.Max() < problems[0].Readings ? problems
            : throw new InputException(new(count.Name), $"that is {free.Max()} parameters, for only {problems[0].Readings} readings; ask for fewer channels");
    }

    private void PrintCriteria(string[] row) => output.WriteLine($"{row[0],-22}{row[1],9}{row[2],11}{row[3],13}{row[4],11}{row[5],11}{row[6],11}".TrimEnd());

    private void Print(ChannelFitSummary summary, EstimateFiles estimates)
    {
        output.WriteLine($"\n{summary.Recommendation}");
        estimates.Print(output);
        output.WriteLine($"{summary.WhatIsHeld}\n{summary.Errors}\n");
        string[][] table = summary.Hydraulics;
        Array.ForEach(table, row => output.WriteLine(string.Concat(row.Select((cell, k) => k == 0 ? cell.PadRight(9) : cell.PadLeft(table[0][k].Length + 2)))));
    }

    private void Write(ParseResult parsed, ResultFolder folder, ChannelFitSummary summary, EstimateFiles estimates)
    {
        CurveFile file = summary.Units.File;
        var files = new ChannelFitFiles(summary);
        var cleaning = new CleaningFiles(file.Readings, file.TimeUnit);
        var page = new Page($"Channels fitted to {Path.GetFileName(test.Curve.Path(parsed))}", $"{summary.Recommendation} {summary.WhatIsHeld}");
        JsonObject json = files.Describe();
        estimates.AddTo(json);
        folder.Delete(_ => true);
        page.Box("warning", estimates.Warnings);
        page.Box("notice", [$"The curve was read as {file.Understood}"]);
        files.Write(folder, page);
        estimates.AddTo(page);
        if (parsed.GetValue(samples) > 0)
        {
            estimates.AddSamples(json, page, folder, parsed.GetValue(samples), parsed.GetValue(seed), output);
        }

        files.AddEveryFit(page);
        cleaning.AddTo(page);
        cleaning.Write(folder, CurveOptions.Words(parsed));
        page.Write(folder);
        Json.Write(folder, ChannelFitFiles.SummaryName, json);
        messages.WriteLine($"Results are in {folder.Path}.");
    }
}
