using Suft3D.Simulations;

namespace Suft3D.Testing;

/// <summary>Keeps the state before every step.</summary>
internal sealed class StateSaver : RunObserver
{
    public List<SavedState> States { get; } = [];

    public override bool WantsCheckpoint => true;

    public override void OnCheckpoint(SavedState state, RunResult soFar) => States.Add(state);
}
