using System.CommandLine;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Fitting;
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

        var report = new ChannelFitReport(input, fits, ChannelFit.Recommended(fits), parsed.GetValue(threads));
        Print(report.Summary, report.Estimates);
        report.Write(folder, CurveOptions.Words(parsed), (json, page) =>
        {
            if (parsed.GetValue(samples) > 0)
            {
                report.Estimates.AddSamples(json, page, folder, parsed.GetValue(samples), parsed.GetValue(seed), output);
            }
        });
        messages.WriteLine($"Results are in {folder.Path}.");
    }

    private CountOption Count(ParseResult parsed) =>
        parsed.GetResult(exactly) is null ? most
        : parsed.GetResult(most) is { Implicit: false } ? throw new InputException(new(exactly.Name), $"give either this or {most.Name}")
        : exactly;

    private ChannelProblem[] Problems(ParseResult parsed, FitInput input, CountOption count, CancellationToken cancellation)
    {
        ChannelKind[] kinds = test.Kinds(parsed, input);
        int channels = parsed.GetValue(count);

        // Shares are scaled after the fit, so none can be held during it.
        ChannelControls given = controls.Read(parsed).Read(input.Units, [.. kinds.SelectMany(kind => kind.Names).Except(["share"])], channels);
        ChannelProblem[] problems = Array.ConvertAll(kinds, kind => input.Problem(kind, given, cancellation));
        FitInput.CheckCount(problems, channels, count.Name);
        return problems;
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
}
