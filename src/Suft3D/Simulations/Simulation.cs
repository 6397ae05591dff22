using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Simulations;

/// <summary>How to carry out a run. None of it changes the results.</summary>
internal sealed record RunOptions(int Threads = 1, SavedState? ResumeFrom = null);

/// <summary>The time loop. A run is a function of its model: it touches no file, console or static state.</summary>
internal sealed class Simulation
{
    private const string SampleTimesName = "sample_times";

    private readonly Model model;
    private readonly RunObserver observer;
    private readonly SharedNotices notices;
    private readonly Solvers solvers;
    private readonly Recorder series,
        budget,
        history;
    private readonly List<Stop> stops;
    private readonly SeriesBend bend;
    private int nextStop,
        passedRows;
    private double lastFieldTime = -1;

    private Simulation(Model model, RunObserver observer, WorkTeam team, CancellationToken cancellation)
    {
        (this.model, this.observer, stops) = (model, observer, Schedule.Of(model));
        notices = new SharedNotices(observer, model.Ranks);
        solvers = model.Attach(team, model.Ranks.IsShared ? notices : observer, cancellation);
        (series, budget) = solvers.CreateRecorders();
        bend = new SeriesBend(series.Table);
        history = Recorder.Of<Solvers>(
            solvers,
            [
                new("flow steps", Dimension.None, s => s.Counts.FlowSteps),
                new("transport steps", Dimension.None, s => s.Counts.TransportSteps),
                new("nonlinear iterations", Dimension.None, s => s.Counts.NonlinearIterations),
                new("linear iterations", Dimension.None, s => s.Counts.FlowLinearIterations + s.Counts.TransportLinearIterations),
            ]
        );
    }

    public static RunResult Run(Model model, RunObserver? observer = null, RunOptions? options = null, CancellationToken cancellation = default)
    {
        // The stops must be those of the run that was saved, whatever is observed now.
        model = options?.ResumeFrom is { } saved ? model with { SampleTimes = saved.FindAny(SampleTimesName) } : model;
        using var team = new WorkTeam(options?.Threads ?? 1);
        var simulation = new Simulation(model, observer ?? new RunObserver(), team, cancellation);
        using (simulation.solvers)
        {
            return simulation.Run(options?.ResumeFrom, cancellation);
        }
    }

    private RunResult Run(SavedState? saved, CancellationToken cancellation)
    {
        try
        {
            if (saved is null)
            {
                solvers.Start();
                Arrive();
            }
            else
            {
                Sync(saved);
            }

            while (nextStop < stops.Count)
            {
                notices.Pass();
                model.Ranks.ThrowIfCancelled(cancellation);
                if (model.Ranks.Any(observer.WantsCheckpoint))
                {
                    Save(Result(RunStatus.Running));
                }

                Advance();
                if (solvers.Time == stops[nextStop + passedRows].Time)
                {
                    Arrive();
                }

                observer.OnProgress(solvers.Time);
            }

            return solvers.Conclude(Result(RunStatus.Finished));
        }
        catch (OperationCanceledException)
        {
            return Save(Result(RunStatus.Interrupted));
        }
        catch (RunFailure failure)
        {
            if (nextStop > 0 && solvers.Time > lastFieldTime)
            {
                solvers.Refresh();
                observer.OnFields(solvers.Time, solvers.Fields());
            }

            return Save(Result(RunStatus.Failed) with { Failure = Describe(failure) });
        }
    }

    private void Advance()
    {
        if (solvers.Time == stops[nextStop - 1].Time && RowsToPass() is > 0 and int rows)
        {
            passedRows = solvers.TryStride(Approach(nextStop + rows)) ? rows : 0;
        }

        solvers.Advance(Approach(nextStop + passedRows));
    }

    private Period Approach(int stop)
    {
        solvers.Approach(Schedule.ClosureAt(stops, stop));
        return new(stops[nextStop - 1].Time, stops[stop].Time);
    }

    private int RowsToPass()
    {
        double stride = solvers.StridesOnlyStraight ? Math.Min(solvers.Stride, bend.LongestLine()) : solvers.Stride;
        int rows = 0;
        while (
            stops[nextStop - 1].IsOnlyARow
            && stops[nextStop + rows].IsOnlyARow
            && stops[nextStop + rows + 1] is { IsOnlyARow: true } after
            && after.Time <= solvers.Time + stride
        )
        {
            rows++;
        }

        return rows;
    }

    private void Arrive()
    {
        Stop stop = stops[nextStop + passedRows];
        solvers.Arrive(stop);
        if (stop.WritesSeries)
        {
            series.Record();
            budget.Record();
            history.Record();
            solvers.StartRow();
        }

        for (; passedRows > 0; passedRows--)
        {
            series.Interpolate(stops[nextStop].Time);
            budget.Interpolate(stops[nextStop++].Time);
        }

        bend.Follow(stop);
        nextStop++;
        if (stop.WritesFields)
        {
            observer.OnFields(lastFieldTime = stop.Time, solvers.Fields());
        }
    }

    /// <summary>Rows that an earlier release wrote have no values in the columns that it lacked.</summary>
    private void SyncSeries(SavedState saved)
    {
        int width = series.Table.Columns.Count - (saved.IsRestoring ? model.LateColumnCount : 0);
        if (saved.Knows("series_width"))
        {
            saved.Sync("series_width", ref width);
        }

        if (width != series.Table.Columns.Count && saved.Knows("series"))
        {
            saved.Replace("series", ResultTable.Resize(saved.Find("series"), width, series.Table.Columns.Count));
            saved.Replace("series_width", [series.Table.Columns.Count]);
        }

        saved.Sync("series", series.Table.Values);
    }

    private void Sync(SavedState saved)
    {
        saved.Sync("next_stop", ref nextStop);
        saved.Sync("passed_rows", ref passedRows);
        saved.Sync("last_field_time", ref lastFieldTime);
        SyncSeries(saved);
        bend.Sync(saved);
        saved.Sync("budget", budget.Table.Values);
        if (saved.Knows("history"))
        {
            saved.Sync("history", history.Table.Values);
        }

        solvers.Sync(saved);
    }

    /// <summary>A run that never reached its initial state has nothing to save.</summary>
    private RunResult Save(RunResult result)
    {
        if (nextStop > 0)
        {
            var state = new SavedState();
            Sync(state);
            state.Replace(SampleTimesName, [.. model.SampleTimes]);
            observer.OnCheckpoint(state, result);
            model.Ranks.Barrier();
        }

        return result;
    }

    private RunResult Result(RunStatus status)
    {
        notices.Pass();
        solvers.Refresh();
        HashSet<double> samples = [.. stops.Where(stop => stop.IsSample).Select(stop => stop.Time)];
        return new(status, solvers.Time, series.Table.Without(samples), budget.Table.Without(samples), solvers.Counts)
        {
            Sampled = series.Table,
            History = history.Table,
            Nodes = model.NodeCount,
            Loads = solvers.Loads,
            NegativeCouplings = solvers.NegativeCouplings,
            ThickCells = [.. solvers.ThickCells],
            SinkingSolutes = [.. solvers.SinkingSolutes],
            WaterBalanceError = nextStop > 0 ? solvers.WaterBalanceError : 0,
            Solutes =
            [
                .. solvers.Plumes.Select(plume => new SoluteSummary(
                    plume.Solute.Name,
                    plume.Budget.Error(plume.Now.Mass).Share,
                    plume.Extremes.Lowest,
                    plume.Extremes.Highest
                )
                {
                    NumericalShare = plume.NumericalShare,
                }),
            ],
            Particles = solvers.Particles,
            Profiles = solvers.Profiles,
        };
    }

    private Failure Describe(RunFailure failure)
    {
        // The first rank that has the worst node tells the others.
        Communicator ranks = model.Ranks;
        int teller = Math.Max(Array.IndexOf(ranks.AllGather(failure.Node != RunFailure.Elsewhere), true), 0);
        (Vector3D place, string material) = solvers.Locate(Math.Max(failure.Node, 0));
        return new Failure(Told(failure.Message), ranks.AllGather(place)[teller], Told(material), Told(failure.Advice));

        string Told(string own) => new(ranks.Concat(ranks.Rank == teller ? own.ToCharArray() : []));
    }
}
