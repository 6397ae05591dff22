using Suft3D.Decomposition;
using Suft3D.Flow;

namespace Suft3D.Simulations;

/// <summary>Keeps the notices that arise on each rank, until all can hear them. Each is told once.</summary>
internal sealed class SharedNotices(RunObserver observer, Communicator ranks) : RunObserver
{
    private readonly List<string> waiting = [];
    private readonly HashSet<string> told = [];

    public override void OnNotice(string message) => waiting.Add(message);

    public override void OnSteadyProgress(SteadyProgress progress) => observer.OnSteadyProgress(progress);

    public void Pass()
    {
        if (ranks.Any(waiting.Count > 0))
        {
            ranks.Union(waiting).FindAll(told.Add).ForEach(observer.OnNotice);
            waiting.Clear();
        }
    }
}
