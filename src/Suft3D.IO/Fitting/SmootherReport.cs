using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>The results of a calibration by the ensemble smoother.</summary>
internal sealed class SmootherReport
{
    private const int MostRowsPrinted = 40;

    /// <summary>With fewer members than this for each value, chance correlations narrow the posterior.</summary>
    private const int MembersForValue = 3;

    private readonly DeckSmoother problem;
    private readonly EnsembleSmoother smoother;
    private readonly SmootherState state;
    private readonly IReadOnlyDictionary<int, SmootherState> without;
    private readonly SmootherEstimate estimate;
    private readonly PredictionTable predictions;
    private readonly Posterior posterior;

    /// <param name="problem">What was fitted.</param>
    /// <param name="smoother">The one that fits every deck.</param>
    /// <param name="state">Its end.</param>
    /// <param name="without">By deck: the end of the one that left it out.</param>
    public SmootherReport(DeckSmoother problem, EnsembleSmoother smoother, SmootherState state, IReadOnlyDictionary<int, SmootherState> without)
    {
        this.problem = problem;
        this.smoother = smoother;
        this.state = state;
        this.without = without;
        PriorEnsemble prior = problem.Prior;
        estimate = SmootherEstimate.Of(smoother, state, prior.Fields.Count > 0);
        predictions = new(problem.Outputs, state, without);
        FieldSample[][] fields = [.. state.Members.Index().Where(entry => entry.Item.Failure is null).Select(entry => prior.FieldsOf(entry.Index, entry.Item.Scores))];
        posterior = new(
            "an ensemble smoother",
            problem.Decks.MarginalsOf(Array.ConvertAll(state.Survivors, member => prior.ValuesOf(member.Scores))),
            [.. prior.Fields.Select((_, field) => Array.ConvertAll(fields, member => member[field]))],
            [.. Warnings()]
        );
    }

    private int Observations => smoother.Residuals(estimate.Outputs).Length;

    private int Unknowns => estimate.Scores.Length;

    private string Outcome =>
        $"{Unknowns:N0} unknowns were inferred from {Observations:N0} observed values. In {state.Iteration} iterations, "
        + $"the median PHI of {state.Survivors.Length} members went from {state.Phi[0]:G4} to {state.Phi[^1]:G4}.";

    /// <summary>Writes every file, and prints the findings. Returns how each deck compares with what was observed, at the estimate.</summary>
    public Comparison[][] Write(ResultFolder folder, TextWriter output)
    {
        var parameters = new PosteriorReport(posterior, problem.Decks.Main.Units);
        PosteriorFile.Write(folder, posterior, problem.Decks.Main.Units);
        predictions.Write(folder);
        Print(parameters, output);

        double[] values = problem.Prior.ValuesOf(estimate.Scores);
        JsonObject json = Summarize(values);
        parameters.AddTo(json);
        Page page = BeginPage(parameters);
        FieldSample[] fields = problem.Prior.FieldsOf(estimate.Member, estimate.Scores);
        Comparison[][] comparisons = new CalibrationFiles(problem.Decks, folder).WriteDecks(values, fields, page, json, smoother.Threads);
        var history = new Trace("", [.. state.Phi.Select((_, iteration) => (double)iteration)], [.. state.Phi], Stroke.Joined);
        page.Charts("The iterations", [new Chart("iteration", "median PHI", [history]).Logarithmic(30)]);
        page.Table(["failed member", "cause"], Failures(state).Select(failure => (string[])[$"{failure.Member}", failure.Cause]));
        page.Write(folder);
        Json.Write(folder, CalibrationFiles.SummaryName, json);
        return comparisons;
    }

    private static IEnumerable<(int Member, string Cause)> Failures(SmootherState of) =>
        from entry in of.Members.Index()
        where entry.Item.Failure is not null
        select (entry.Index + 1, entry.Item.Failure!);

    private void Print(PosteriorReport parameters, TextWriter output)
    {
        output.WriteLine(Outcome);
        parameters.Table.Print(output);
        Array.ForEach(parameters.Findings, output.WriteLine);
        if (predictions.Features is { Rows.Count: > 0 and <= MostRowsPrinted } features)
        {
            output.WriteLine();
            features.Print(output);
        }

        foreach (string line in predictions.Coverage.Concat(posterior.Warnings.Select(warning => $"warning: {warning}")))
        {
            output.WriteLine(line);
        }
    }

    private Page BeginPage(PosteriorReport parameters)
    {
        var page = new Page($"Calibration: {RunPage.TitleOf(problem.Decks.Main)}", Outcome);
        page.Box("warning", posterior.Warnings);
        parameters.AddTo(page);
        page.Charts("Bands against the observations", predictions.Charts);
        page.Box("answer", predictions.Coverage);
        page.Table(predictions.Features.Header, predictions.Features.Rows);
        page.Heading("The estimate");
        page.Paragraph("The decks below have the members' mean, or the values of a member if those are more probable.");
        return page;
    }

    private JsonObject Summarize(double[] values) =>
        new()
        {
            ["status"] = "finished",
            ["phi"] = Json.Number(smoother.Phi(estimate.Outputs)),
            ["median_phi"] = Json.List(state.Phi, phi => Json.Number(phi)),
            ["iterations"] = state.Iteration,
            ["seed"] = problem.Prior.Seed,
            ["unknowns"] = Unknowns,
            ["observations"] = Observations,
            ["members"] = state.Members.Length,
            ["failures"] = Json.Map(Failures(state), failure => $"{failure.Member}", failure => failure.Cause),
            ["parameters"] = Json.Map(posterior.Marginals.Zip(values), entry => entry.First.Name, entry => Describe(entry.First, entry.Second)),
            ["warnings"] = Json.List(posterior.Warnings, warning => warning),
        };

    private JsonObject Describe(Marginal marginal, double value)
    {
        double[] samples = new SeriesCharts(problem.Decks.Main.Units).Shown(marginal.Samples, marginal.Dimension);
        return new()
        {
            ["value"] = Json.Number(value),
            ["std_error"] = Json.Number(samples.StandardDeviation()),
            ["interval"] = new JsonArray(Json.Number(samples.Quantile(0.025)), Json.Number(samples.Quantile(0.975))),
        };
    }

    private IEnumerable<string> Warnings()
    {
        foreach ((string which, SmootherState of) in without.Select(entry => ($" without {problem.Decks.All[entry.Key].Name}", entry.Value)).Prepend(("", state)))
        {
            if (Failures(of).ToArray() is [var first, ..] failed)
            {
                yield return $"{failed.Length} of {of.Members.Length} members failed{which}, and the posterior is of the rest. The first: {first.Cause}";
            }
        }

        if (state.Survivors.Length < MembersForValue * problem.Prior.Free.Length)
        {
            yield return $"{state.Survivors.Length} members are too few for {problem.Prior.Free.Length} values, so the posterior is too narrow";
        }

        foreach (Prediction late in predictions.All.Where(entry => entry.IsFitted && double.IsPositiveInfinity(entry.Posterior.Upper)))
        {
            yield return $"some members do not reach the {late.Row.Feature.Replace('_', ' ')} of {late.Row.Column}, and count it as the end of the run; make that longer";
        }

        double[] residuals = smoother.Residuals(estimate.Outputs);
        foreach (string warning in ResidualChecks.OfSize(state.Phi[^1], residuals.Length).Concat(problem.Decks.CorrelationWarnings(residuals, areInDeviations: true)))
        {
            yield return warning;
        }
    }
}
