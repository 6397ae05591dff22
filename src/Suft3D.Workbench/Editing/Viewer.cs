using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Editing;

/// <summary>Computes the view of the latest work on a thread of its own. Works that come faster than that are passed over, so a slider never queues.</summary>
internal sealed class Viewer(WorkFolder folder, Action changed)
{
    /// <summary>A run that has lasted so long is given up for a newer work. A shorter one is finished, so that a drag shows something.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.3);

    private readonly Lock gate = new();
    private Work? wanted;
    private CancellationTokenSource? underWay;
    private System.Diagnostics.Stopwatch sinceStart = new();
    private Task loop = Task.CompletedTask;
    private bool isLooping;

    public View View { get; private set; } = new(null);

    public bool IsBusy => isLooping;

    /// <summary>Ends when the view is that of the latest work.</summary>
    public Task Settled => loop;

    public void Show(Work? work)
    {
        lock (gate)
        {
            wanted = work;
            underWay?.CancelAfter(TimeSpan.FromTicks(Math.Max((Patience - sinceStart.Elapsed).Ticks, 0)));
            if (!isLooping)
            {
                isLooping = true;
                loop = Task.Factory.StartNew(Loop, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
        }
    }

    private void Loop()
    {
        for (bool isLatest = false; !isLatest;)
        {
            using var stop = new CancellationTokenSource();
            Work? work;
            lock (gate)
            {
                work = wanted;
                underWay = stop;
                sinceStart = System.Diagnostics.Stopwatch.StartNew();
            }

            View? view = work is null ? new(null) : Compute(work, stop.Token);
            lock (gate)
            {
                View = view ?? View;
                underWay = null;
                isLatest = view is not null && ReferenceEquals(work, wanted);
                isLooping = !isLatest;
            }

            changed();
        }
    }

    /// <summary>Null if it is given up.</summary>
    private View? Compute(Work work, CancellationToken cancellation)
    {
        View last = View.Work?.Source == work.Source ? View : new(null);
        Study? study = last.Study?.Basis == work.CurveBasis && last.Study.Fault is null ? last.Study : null;
        try
        {
            study ??= work.IsDeck ? new DeckStudy(work, folder) : new CurveStudy(work, folder, last.Study as CurveStudy);
            if (study != last.Study && work.IsDeck)
            {
                // The fields need only the deck, and its first run may be long.
                View = new(work with { Parameters = [] }, study);
                changed();
            }

            bool isSame = study == last.Study && last is { Fault: null, Work: { } shown } && shown.Model == work.Model && Values(shown).SequenceEqual(Values(work));
            return study.Fault is not null ? new(work, study, last.Preview, study.Fault) : new(work, study, isSame ? last.Preview : study.Show(work, cancellation));
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception error)
        {
            return new(work, study, last.Preview, Fault.Of(error));
        }

        static IEnumerable<double> Values(Work of) => of.Parameters.Select(choice => choice.Value);
    }
}
