using System.Diagnostics;
using Suft3D.Calibration;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;

namespace Suft3D.IO.Fitting;

/// <summary>Keeps a smoother's members, within an iteration too. One that leaves out a deck has a file of its own.</summary>
internal sealed class SmootherCheckpoint(DeckSmoother smoother, ResultFolder folder, int leftOut)
{
    private const string SeedName = "seed";

    /// <summary>Within an iteration, saving takes no more than this share of the time.</summary>
    private const double ShareOfTime = 0.05;

    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(10);

    private readonly string name = leftOut == MemberOutputs.NoDeck ? CalibrationFiles.CheckpointName : $"calibration-without-{leftOut + 1}.checkpoint";
    private readonly Stopwatch sinceSave = Stopwatch.StartNew();
    private TimeSpan lastCost;

    public bool IsDue => sinceSave.Elapsed > LeastInterval && ShareOfTime * sinceSave.Elapsed > lastCost;

    public void Save(SmootherState state)
    {
        sinceSave.Restart();
        Dictionary<string, double[]> arrays = state.ToArrays();
        arrays[SeedName] = [smoother.Prior.Seed];
        folder.Write(name, stream => CheckpointFile.Write(stream, smoother.Decks.Fingerprint, arrays), mustSurvivePowerLoss: true);
        lastCost = sinceSave.Elapsed;
        sinceSave.Restart();
    }

    public SmootherState? Load()
    {
        if (!folder.Has(name))
        {
            return null;
        }

        Dictionary<string, double[]> arrays = CheckpointFile.Read(folder.PathOf(name), smoother.Decks.Fingerprint);
        CalibrationFiles.CheckSeed(folder.PathOf(name), (int)arrays[SeedName][0], smoother.Prior.Seed);
        return SmootherState.From(arrays);
    }
}
