using Suft3D.Calibration;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Cli;

/// <summary>Leads a calibration by least squares, and tells of its progress.</summary>
internal sealed class SearchRun(DeckSearch search, ResultFolder folder, TextWriter output, TextWriter messages)
{
    private readonly SearchCheckpoint checkpoint = new(search, folder);
    private readonly List<(int Start, FitState State)> history = [];

    /// <summary>Returns whether it found a fit.</summary>
    public bool Run(bool resume, int samples, Action<Comparison[][]> compare)
    {
        MultistartState? saved = resume ? checkpoint.Load() : null;
        Multistart multistart = search.Multistart with { OnIteration = state => Keep(state, isResumed: saved is not null) };
        IReadOnlyList<FitState?> ended = multistart.Continue(saved ?? new([]));
        if (multistart.Best(ended) is not { } best)
        {
            messages.WriteLine($"error: the run fails at {(ended.Count > 1 ? "every start" : "the starting values")}: {search.Failures.First()}");
            return false;
        }

        var report = new SearchReport(search, ended, best);
        compare(report.WriteFit(folder, output));
        if (samples > 0)
        {
            report.AddSamples(folder, samples, output);
        }

        report.Close(folder, history);
        string failed = search.Failures.Count == 0 ? "" : $" {search.Failures.Count} failed and were rejected; the first: {search.Failures.First()}";
        messages.WriteLine($"Ran {search.Trials} trials.{failed}");
        return true;
    }

    /// <summary>Earlier results go only once there is something to put in their place.</summary>
    private void Keep(MultistartState state, bool isResumed)
    {
        if (history.Count == 0 && !isResumed)
        {
            folder.Delete(_ => true);
        }

        checkpoint.Save(state);
        history.Add((state.Ended.Count, state.Current!));
        string start = search.Multistart.Starts > 1 ? $"start {state.Ended.Count + 1}, " : "";
        messages.WriteLine($"{start}iteration {state.Current!.Iterations}: PHI {state.Current.Phi:G6}");
    }
}
