using Suft3D.Calibration;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.Cli;

/// <summary>Leads a calibration by the ensemble smoother, and tells of its progress.</summary>
internal sealed class SmootherRun(DeckSmoother problem, WorkerPool pool, ResultFolder folder, TextWriter output, TextWriter messages)
{
    private const int MostFailuresShown = 10;

    private int failures;

    /// <summary>Returns whether enough members came through.</summary>
    public bool Run(bool resume, bool leavesOneOut, Action<Comparison[][]> compare)
    {
        if (folder.Delete(_ => !resume) > 0)
        {
            messages.WriteLine($"notice: the earlier results in {folder.Path} are replaced");
        }

        messages.WriteLine($"Running {problem.Plan.Members} members {problem.Plan.Iterations + 1} times, {pool.Size} at a time.");
        if (Continue(MemberOutputs.NoDeck, null) is not { } state)
        {
            return false;
        }

        Dictionary<int, SmootherState> without = [];
        foreach ((int deck, _) in problem.Decks.All.Index().Where(entry => leavesOneOut && entry.Item.Fitted.Any()))
        {
            if (Continue(deck, state) is { } other)
            {
                without[deck] = other;
            }
        }

        compare(new SmootherReport(problem, problem.On(pool, MemberOutputs.NoDeck), state, without).Write(folder, output));
        return !leavesOneOut || without.Count == problem.Decks.All.Count(deck => deck.Fitted.Any());
    }

    /// <summary>Takes one smoother to its end, from its checkpoint if it has one. Null if too few of its members are left.</summary>
    private SmootherState? Continue(int leftOut, SmootherState? ofAllDecks)
    {
        var checkpoint = new SmootherCheckpoint(problem, folder, leftOut);
        SmootherState state = checkpoint.Load() ?? problem.Begin(ofAllDecks);
        string prefix = leftOut == MemberOutputs.NoDeck ? "" : $"without {problem.Decks.All[leftOut].Name}, ";
        try
        {
            if ((problem.On(pool, leftOut) with { OnMember = OnMember, OnIteration = OnIteration }).Continue(state))
            {
                return state;
            }
        }
        catch (OperationCanceledException)
        {
            checkpoint.Save(state);
            throw;
        }

        string cause = state.Members.Select(member => member.Failure).OfType<string>().First();
        messages.WriteLine($"error: {prefix}only {state.Survivors.Length} of {state.Members.Length} members are left in iteration {state.Iteration}. The first failed: {cause}");
        return null;

        void OnMember(int member)
        {
            if (state.Members[member].Failure is { } failure && ++failures <= MostFailuresShown)
            {
                messages.WriteLine($"member {member + 1} failed: {failure}");
            }

            if (checkpoint.IsDue)
            {
                checkpoint.Save(state);
            }
        }

        void OnIteration()
        {
            checkpoint.Save(state);
            messages.WriteLine($"{prefix}iteration {state.Iteration}: median PHI {state.Phi[^1]:G6}, of {state.Survivors.Length} members");
        }
    }
}
