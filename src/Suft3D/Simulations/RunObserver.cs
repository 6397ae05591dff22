using Suft3D.Flow;

namespace Suft3D.Simulations;

/// <summary>Hears what a run does. This one ignores it all; files and consoles belong to its subclasses.</summary>
internal class RunObserver
{
    /// <summary>Asked after every step.</summary>
    public virtual bool WantsCheckpoint => false;

    public virtual void OnNotice(string message) { }

    /// <summary>Called at every iteration toward a steady state.</summary>
    public virtual void OnSteadyProgress(SteadyProgress progress) { }

    /// <summary>Called after every step.</summary>
    public virtual void OnProgress(double time) { }

    /// <summary>Called at each field time, and with the last good state of a run that fails.</summary>
    public virtual void OnFields(double time, IReadOnlyList<NodeField> fields) { }

    /// <summary>Called when a checkpoint is wanted, and when a run stops short. A run resumed from it repeats an unbroken one exactly.</summary>
    public virtual void OnCheckpoint(SavedState state, RunResult soFar) { }
}
