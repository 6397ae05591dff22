using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Editing;

/// <summary>
/// The one work that a workbench has open. Every tab shows it, and each change is a function of it as it then is, so tabs cannot undo each other's.
/// It is saved after every change.
/// </summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>A job's progress is shown no more often, since drawing it takes the job's time.</summary>
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.25);

    private readonly Lock gate = new();
    private readonly History history = new();
    private readonly Viewer viewer;
    private int revision;
    private CancellationTokenSource? job;
    private Task running = Task.CompletedTask;

    public Workspace(WorkFolder folder)
    {
        Folder = folder;
        Autosave = new(folder);
        viewer = new(folder, Notify);
    }

    /// <summary>Raised on any thread.</summary>
    public event Action? Changed;

    /// <summary>Counts the changes, so that a script which drives the page can wait for one.</summary>
    public int Revision => revision;

    public WorkFolder Folder { get; }

    public Autosave Autosave { get; }

    public Work? Work => history.Present;

    public View View => viewer.View;

    public string? Undoes => history.Undoes;

    public string? Redoes => history.Redoes;

    /// <summary>That of the job under way, if there is one. Nothing can be changed until it ends.</summary>
    public string? Status { get; private set; }

    /// <summary>Whether the job under way is one that tells of its progress.</summary>
    public bool IsLong { get; private set; }

    public bool IsBusy => Status is not null || viewer.IsBusy;

    /// <summary>Why the last thing that was asked for was not done.</summary>
    public Fault? Fault { get; private set; }

    /// <summary>What the user should know of the last thing that was done.</summary>
    public string? Notice { get; private set; }

    /// <summary>The folder of the last export, from the workbench's, and its files.</summary>
    public (string Folder, string[] Names)? Exported { get; set; }

    public void Change(string step, Func<Work, Work> change, bool isDrag = false) =>
        Alter(() =>
        {
            if (Work is not null)
            {
                history.Do(step, change(Work), isDrag);
            }
        });

    /// <summary>Each of some works becomes a step, and the last is then open.</summary>
    public void Open(Func<Opened> open) =>
        Alter(() =>
        {
            Opened opened = open();
            Array.ForEach(opened.Steps, step => history.Do(step.Name, step.Work));
            Notice = opened.Notice;
            Exported = null;
        });

    public void EndDrag() => history.EndDrag();

    public void Undo() => Alter(history.Undo);

    public void Redo() => Alter(history.Redo);

    public void Tell(Exception error)
    {
        Fault = Fault.Of(error);
        Notify();
    }

    /// <summary>Starts a job on the work and its files. What it returns, or has kept when it is stopped or fails, is one step. A job with no step only amends the work.</summary>
    public Task Start(string? step, string status, Func<Study, Work, Watch, (Work Work, string? Notice)> run)
    {
        lock (gate)
        {
            if (Work is not { } work || job is not null)
            {
                return Task.CompletedTask;
            }

            job = new();
            Status = status;
            Fault = null;
            Notice = null;
            CancellationToken cancellation = job.Token;
            running = Task.Factory.StartNew(() => Run(step, work, run, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        Notify();
        return running;
    }

    public void Stop()
    {
        lock (gate)
        {
            job?.Cancel();
        }
    }

    /// <summary>A job that is under way is stopped, and keeps what it has found.</summary>
    public void Dispose()
    {
        Stop();
        running.Wait();
        viewer.Show(null);
        Autosave.Dispose();
    }

    private void Notify()
    {
        Interlocked.Increment(ref revision);
        Changed?.Invoke();
    }

    private void Alter(Action alter)
    {
        lock (gate)
        {
            Notice = null;
            try
            {
                Fault = job is null ? null : new("Stop the job that is under way first.");
                if (job is null)
                {
                    alter();
                    Commit();
                }
            }
            catch (Exception error)
            {
                Fault = Fault.Of(error);
            }
        }

        Notify();
    }

    private void Commit()
    {
        viewer.Show(Work);
        try
        {
            Autosave.Save(Work);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or IO.InputException)
        {
            Fault = new($"This change is not saved, and would be lost if the workbench stopped. {error.Message}");
        }
    }

    private void Run(string? step, Work work, Func<Study, Work, Watch, (Work Work, string? Notice)> run, CancellationToken cancellation)
    {
        Work? kept = null;
        var sinceShown = System.Diagnostics.Stopwatch.StartNew();
        try
        {
            Study study = StudyOf(work, cancellation);
            (kept, Notice) = run(study, work, new(Show, reached => kept = reached, cancellation));
        }
        catch (OperationCanceledException)
        {
            Notice = kept is null ? "Stopped. Nothing has changed." : "Stopped. What it had found by then is kept.";
        }
        catch (Exception error)
        {
            Fault = Fault.Of(error);
        }

        lock (gate)
        {
            if (kept is not null && step is not null)
            {
                history.Do(step, kept);
            }
            else if (kept is not null)
            {
                history.Amend(kept);
            }

            Commit();
            job!.Dispose();
            job = null;
            Status = null;
            IsLong = false;
        }

        Notify();

        void Show(string status, Work? trial)
        {
            if (!IsLong || sinceShown.Elapsed >= ProgressInterval)
            {
                sinceShown.Restart();
                Status = status;
                IsLong = true;
                viewer.Show(trial ?? work);
                Notify();
            }
        }
    }

    /// <summary>The view has it as soon as the work's last change has been read.</summary>
    private Study StudyOf(Work work, CancellationToken cancellation)
    {
        if (View.Study?.Basis != work.CurveBasis)
        {
            viewer.Settled.Wait(cancellation);
        }

        return View.Study ?? throw new ModelException(View.Fault!.Message);
    }
}
