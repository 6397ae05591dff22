using Suft3D.Calibration;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;
using Suft3D.Tracers.Channels;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>Fits a work's channels, from their present values or blind, as <c>suft3d fit</c> does.</summary>
internal sealed class ChannelFits(ChannelBench bench)
{
    private FitInput Input => bench.Input;

    /// <summary>Whether every channel says the same of a parameter. That then holds for any count of channels.</summary>
    public static bool IsCommon(Work work, string name) =>
        work.Parameters.Where(choice => ChannelBench.Own(choice.Name) == name).Select(choice => choice with { Name = "", Value = choice.IsEstimated ? 0 : choice.Value }).Distinct().Count() == 1;

    public static ChannelControls Read(ControlChoices controls, FitInput input) =>
        controls.Read(input.Units, [.. ChannelKind.All.SelectMany(kind => kind.Names).Distinct()], Math.Max(CountNumbered(controls), 1));

    /// <summary>The work's controls, as they would be typed.</summary>
    public ControlChoices ControlsOf(Work work)
    {
        ParameterChoice[] said = [.. work.Parameters.Select(choice => ChannelBench.Own(choice.Name) is var own && IsCommon(work, own) ? choice with { Name = own } : choice).DistinctBy(choice => choice.Name)];
        string[] alike = Setting.Items(work[Setting.Alike]);
        Array.ForEach(alike, name => Shapes.Find(OptionText.ValueOf(Setting.Alike.Option, name), name, work.Kind.Names, "parameter"));
        return new(
            [.. from choice in said where !choice.IsEstimated select $"{choice.Name}={choice.Value:R}"],
            [.. from choice in said where choice.IsEstimated && (choice.Lower ?? choice.Upper) is not null select $"{choice.Name}={choice.Lower:R}..{choice.Upper:R}"],
            [.. from choice in said where choice is { IsEstimated: true, Preferred: not null } select $"{choice.Name}={choice.Preferred:R}"],
            alike
        )
        {
            Regularization = Quantity.Number.Above(0).Read(Setting.Regularization.Option, work[Setting.Regularization]),
            TargetPhi = Quantity.Number.Above(0).Read(Setting.TargetPhi.Option, work[Setting.TargetPhi]),
            Mass = Input.Units.IsMass ? work[Setting.Mass] : null,
            IsLeastSquares = work[Setting.LeastSquares] is not null,
        };
    }

    public Work FromPresent(Work work, Watch watch)
    {
        double[][] start = bench.PathsOf(work) is { Length: > 0 } paths ? paths : throw new ModelException("add a channel first, or fit blind");
        ControlChoices controls = ControlsOf(work);
        int iterations = 0;
        ChannelProblem problem = Problem(work.Model, controls, watch) with
        {
            OnIteration = reached =>
            {
                Work trial = bench.With(work, work.Model, reached);
                watch.Keep(trial);
                watch.Tell($"Fitting: iteration {Interlocked.Increment(ref iterations)}", trial);
            },
        };
        FitInput.CheckCount([problem], start.Length, Setting.MostChannels.Option);
        ChannelFit fit = new ChannelFitter(problem, bench.Threads).FitFrom(start);
        return double.IsFinite(fit.Phi) ? Adopt(work, FoundChannels.Of(fit, controls)) : throw new ModelException("the channels cannot be computed at these values");
    }

    /// <summary>A search that is stopped keeps the models that it has finished.</summary>
    public Work Blind(Work work, Watch watch)
    {
        int most = Study.Count(work, Setting.MostChannels, 1, ChannelBench.MostChannels);
        ControlChoices controls = ControlsOf(work);
        if (CountNumbered(controls) > most)
        {
            throw new IO.InputException(new(Setting.MostChannels.Option), $"channel {CountNumbered(controls)} has a bound or a held value of its own, so there must be as many");
        }

        ChannelProblem[] problems = Array.ConvertAll(Input.Kinds(work[Setting.Models] ?? work.Model), kind => Problem(kind.Name, controls, watch));
        FitInput.CheckCount(problems, most, Setting.MostChannels.Option);
        List<ChannelFit> fits = [];
        Work searched = work;
        foreach (ChannelProblem problem in problems)
        {
            string model = problem.Kind.Name;
            ChannelProblem watched = problem with { OnIteration = reached => watch.Tell($"Trying {model} with {reached.Length} of up to {most} channels", bench.With(work, model, reached)) };
            fits.AddRange(new ChannelFitter(watched, bench.Threads).Fit(most).Where(fit => double.IsFinite(fit.Phi)));
            searched = fits.Count == 0 ? work : work with { Search = new(work.CurveBasis, [.. fits.Select(fit => FoundChannels.Of(fit, controls))]) };
            watch.Keep(searched);
        }

        return fits.Count > 0 ? Adopt(searched, FoundChannels.Of(ChannelFit.Recommended(fits), controls)) : throw new ModelException("no channel could be fitted to the curve");
    }

    /// <summary>A fit that was found under other controls gives only its values.</summary>
    public Work Adopt(Work work, FoundChannels found)
    {
        Work adopted = bench.With(work, found.Model, found.Paths);
        ChannelFit fit = bench.Restore(found, default);
        var report = new ChannelFitReport(Input, [fit], fit, bench.Threads);
        string outcome = $"Fitted, with {fit.ParameterCount} free parameters. {(fit.Noise is null ? "" : report.Summary.Errors)}";
        bool isUnderTheseControls = Written(ControlsOf(work)) == Written(found.Controls) || Written(ControlsOf(adopted)) == Written(found.Controls);
        return isUnderTheseControls ? adopted with { Fit = new(adopted.FitBasis, outcome, found) { Warnings = report.Estimates.Warnings } } : adopted;

        static string Written(ControlChoices controls) => System.Text.Json.JsonSerializer.Serialize(controls, Work.Json);
    }

    private static int CountNumbered(ControlChoices controls) =>
        controls.Fixed.Concat(controls.Bounds).Concat(controls.Preferred).Select(text => text.Split('[', ']') is [_, string number, ..] ? int.Parse(number) + 1 : 0).DefaultIfEmpty().Max();

    private ChannelProblem Problem(string model, ControlChoices controls, Watch watch) => bench.ProblemOf(model) with { Controls = Read(controls, Input), Cancellation = watch.Cancellation };
}
