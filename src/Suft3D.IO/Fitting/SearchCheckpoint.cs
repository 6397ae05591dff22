using Suft3D.Calibration;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;

namespace Suft3D.IO.Fitting;

/// <summary>Keeps a search's last iteration, and where the searches from earlier starts ended.</summary>
internal sealed class SearchCheckpoint(DeckSearch search, ResultFolder folder)
{
    private const string StartsName = "starts";

    public void Save(MultistartState state)
    {
        var arrays = new Dictionary<string, double[]> { [StartsName] = [state.Ended.Count, search.Multistart.Seed] };
        foreach ((int start, FitState? ended) in state.Ended.Index())
        {
            Add($"{start}/", ended);
        }

        Add("", state.Current);
        folder.Write(CalibrationFiles.CheckpointName, stream => CheckpointFile.Write(stream, search.Decks.Fingerprint, arrays), mustSurvivePowerLoss: true);

        void Add(string prefix, FitState? fit)
        {
            if (fit is not null)
            {
                arrays[$"{prefix}place"] = fit.Parameters;
                arrays[$"{prefix}residuals"] = fit.Residuals;
                arrays[$"{prefix}search"] = [fit.Damping, fit.Iterations, fit.Stalls];
            }
        }
    }

    public MultistartState? Load()
    {
        if (!folder.Has(CalibrationFiles.CheckpointName))
        {
            return null;
        }

        string path = folder.PathOf(CalibrationFiles.CheckpointName);
        Dictionary<string, double[]> arrays = CheckpointFile.Read(path, search.Decks.Fingerprint);
        if (!arrays.TryGetValue(StartsName, out double[]? starts))
        {
            return new([], Migrate(Read("")!));
        }

        CalibrationFiles.CheckSeed(path, search.Multistart.Starts > 1 ? (int)starts[1] : search.Multistart.Seed, search.Multistart.Seed);
        return new([.. Enumerable.Range(0, (int)starts[0]).Select(start => Read($"{start}/"))], Read(""));

        FitState? Read(string prefix) =>
            arrays.TryGetValue($"{prefix}search", out double[]? counts)
                ? new(arrays[$"{prefix}place"], arrays[$"{prefix}residuals"], counts[0], (int)counts[1], (int)counts[2])
                : null;
    }

    /// <summary>Release 0.2.0 searched every parameter by its logarithm or its size, coordinates too.</summary>
    private FitState Migrate(FitState saved)
    {
        IEnumerable<Decks.Keys.DeckParameter> free = search.Decks.Plan.Parameters.Where(entry => entry.Parameter.IsFree);
        double[] place = [.. free.Zip(saved.Parameters, (entry, at) => entry.Former == entry.Parameter ? at : entry.Parameter.ToSearch(entry.Former.FromSearch(at)))];
        return saved with { Parameters = place };
    }
}
