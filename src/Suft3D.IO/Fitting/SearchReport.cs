using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>The results of a calibration by least squares.</summary>
internal sealed class SearchReport
{
    private const int PosteriorSamples = 1000;
    private const int MostFailuresShown = 5;

    private readonly DeckSearch search;
    private readonly IReadOnlyList<FitState?> ended;
    private readonly FitState best;
    private readonly EstimateFiles estimates;
    private readonly Posterior? posterior;
    private readonly Page page;
    private readonly JsonObject json;

    /// <param name="search">What was fitted.</param>
    /// <param name="ended">Where each of its starts ended.</param>
    /// <param name="best">The best of those.</param>
    public SearchReport(DeckSearch search, IReadOnlyList<FitState?> ended, FitState best)
    {
        this.search = search;
        this.ended = ended;
        this.best = best;
        bool hasPriors = search.Problem.HasPriors;
        string[] doubts = [.. Rivals(), .. hasPriors ? ResidualChecks.OfSize(best.Phi, best.Residuals.Length) : []];
        string[] correlated = [.. search.Decks.CorrelationWarnings(best.Residuals, hasPriors)];
        estimates = new(new Uncertainty(search.Problem, best), _ => 1) { OtherWarnings = hasPriors ? [.. doubts, .. correlated] : doubts };
        if (estimates.Uncertainty.DrawLinear(PosteriorSamples, search.Multistart.Seed) is { } samples)
        {
            string[] unfinished = best.HasConverged ? [] : ["the search had not converged"];
            posterior = new("linear theory round the best fit", search.Decks.MarginalsOf(samples), [], [.. unfinished, .. doubts, .. correlated]);
        }

        page = new($"Calibration: {RunPage.TitleOf(search.Decks.Main)}", Outcome);
        json = new()
        {
            ["status"] = best.HasConverged ? "converged" : "out of iterations",
            ["phi"] = Json.Number(best.Phi),
            ["iterations"] = best.Iterations,
        };
    }

    private string Outcome =>
        $"PHI is {best.Phi:G6} after {best.Iterations} iterations{(best.HasConverged ? "" : ", and still falling; raise calibration.max_iterations")}."
        + (ended.Count > 1 ? $" {ended.Count(other => other is not null && Multistart.AreAlike(other, best))} of {ended.Count} starts ended there." : "");

    /// <summary>Prints the estimates, and writes the calibrated decks. Returns how each compares with what was observed.</summary>
    public Comparison[][] WriteFit(ResultFolder folder, TextWriter output)
    {
        IEnumerable<string> failures = search.Failures.Distinct().Take(MostFailuresShown).Select(cause => $"a trial failed and was rejected: {cause}");
        page.Box("warning", estimates.Warnings.Concat(failures));
        estimates.AddTo(page);
        output.WriteLine(Outcome);
        estimates.Print(output);
        estimates.AddTo(json);
        if (posterior is not null)
        {
            WritePosterior(posterior, folder, output);
        }

        return new CalibrationFiles(search.Decks, folder).WriteDecks(search.Problem.ValuesAt(best.Parameters), [], page, json, search.Problem.Threads);
    }

    /// <inheritdoc cref="EstimateFiles.AddSamples"/>
    public void AddSamples(ResultFolder folder, int count, TextWriter output) => estimates.AddSamples(json, page, folder, count, search.Multistart.Seed, output);

    /// <summary>Writes the page and the summary.</summary>
    /// <param name="folder">For results.</param>
    /// <param name="history">Each iteration, with the number of its start from 0.</param>
    public void Close(ResultFolder folder, IEnumerable<(int Start, FitState State)> history)
    {
        IEnumerable<Trace> searches = history
            .GroupBy(step => step.Start, step => step.State)
            .Take(SeriesCharts.MostTraces)
            .Select(steps => new Trace($"start {steps.Key + 1}", [.. steps.Select(step => (double)step.Iterations)], [.. steps.Select(step => step.Phi)], Stroke.Joined));
        page.Charts("The search", [new Chart("iteration", "PHI", [.. searches]).Logarithmic(30)]);
        if (ended.Count > 1)
        {
            AddStarts();
        }

        page.Write(folder);
        json["trials"] = search.Trials;
        json["failed_trials"] = search.Failures.Count;
        Json.Write(folder, CalibrationFiles.SummaryName, json);
    }

    private void WritePosterior(Posterior drawn, ResultFolder folder, TextWriter output)
    {
        PosteriorFile.Write(folder, drawn, search.Decks.Main.Units);
        if (search.Problem.HasPriors)
        {
            var report = new PosteriorReport(drawn, search.Decks.Main.Units);
            report.AddTo(page);
            report.AddTo(json);
            Array.ForEach(report.Findings, output.WriteLine);
        }
    }

    private IEnumerable<string> Rivals()
    {
        int[] rivals = [.. ended.Index().Where(start => start.Item is not null && search.Multistart.IsRival(start.Item, best)).Select(start => start.Index + 1)];
        return rivals.Length > 0 ? [$"other values fit about as well, and the intervals do not show them; see start {string.Join(", ", rivals)}"] : [];
    }

    private void AddStarts()
    {
        string[] names = [.. search.Problem.Parameters.Select(parameter => parameter.Name)];
        page.Table(
            ["start", "PHI", .. names],
            ended.Select((end, start) => (string[])[$"{start + 1}", end is null ? "failed" : $"{end.Phi:G4}", .. ValuesOf(end).Select(value => $"{value:G6}")])
        );
        json["starts"] = Json.List(ended, end => new JsonObject
        {
            ["phi"] = Json.Number(end?.Phi),
            ["values"] = Json.Map(names.Zip(ValuesOf(end)), entry => entry.First, entry => Json.Number(entry.Second)),
        });

        double[] ValuesOf(FitState? end) => end is null ? [] : search.Problem.ValuesAt(end.Parameters);
    }
}
