using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Decks;
using Suft3D.IO.Gis;
using Suft3D.IO.Reports;
using Suft3D.IO.Vtk;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>Keeps one run's result files and its checkpoint. Fields are compressed and written beside the solver, not in its way.</summary>
/// <remarks>Ranks all go through the same steps, and only the leader's folder keeps what is written.</remarks>
internal sealed partial class RunFiles(Deck deck, ResultFolder folder, TimeSpan checkpointEvery, RunObserver display) : RunObserver, IDisposable
{
    private const string FieldTimesName = "output.field_times";
    private const string NoticesName = "output.notices";

    private readonly Communicator ranks = deck.Model.Ranks;
    private readonly FieldWriter fields = new(deck.Model, deck.Units, deck.Prisms);
    private readonly FieldPictures sketches = new(deck);
    private readonly List<double> fieldTimes = [];
    private readonly List<string> notices = [.. deck.Notices];
    private readonly Stopwatch sinceCheckpoint = Stopwatch.StartNew();
    private TimeSpan lastCheckpointCost;
    private Task writing = Task.CompletedTask;

    /// <summary>The checkpoint from which ranks resume.</summary>
    private FileStream? opened;

    /// <summary>Saving never takes more than about a twentieth of a run, unless it is wanted at every step.</summary>
    public override bool WantsCheckpoint =>
        checkpointEvery == TimeSpan.Zero || (sinceCheckpoint.Elapsed > checkpointEvery && sinceCheckpoint.Elapsed > 20 * lastCheckpointCost);

    public bool IsFinished => ranks.Any(folder.Has(Summary.Name) && Summary.SaysFinished(folder.PathOf(Summary.Name), deck.Fingerprint));

    public static bool IsResultName(string name) => ResultName().IsMatch(name) || RunMaps.IsResultName(name);

    /// <summary>Whether a folder's checkpoint is of a release in which fractures had no nodes of their own.</summary>
    public static bool HasUncutCheckpoint(Deck deck, ResultFolder folder) =>
        deck.Model is GroundModel { Ranks.IsShared: false } ground
        && ground.Mesh.FractureCells.Any()
        && folder.Has(CheckpointFile.Name)
        && CheckpointFile.Read(folder.PathOf(CheckpointFile.Name), deck.Fingerprint).GetValueOrDefault("flow.pressure_head")?.Length
            == ground.Mesh.Continua.Uncut.Nodes.Length + ground.Flow.Boundaries.OfType<Well>().Count();

    /// <summary>Clears the folder for a new run, or back to its checkpoint for a resumed one. Returns the state to resume from.</summary>
    public SavedState? Begin(bool resume)
    {
        if (!resume || !ranks.Any(folder.Has(CheckpointFile.Name)))
        {
            bool hadResults = folder.Delete(_ => true) > 0;
            if (resume || hadResults)
            {
                display.OnNotice(
                    resume ? "there is no checkpoint, so the run starts from time 0" : $"the earlier results in {folder.Path} are replaced"
                );
            }

            return null;
        }

        SavedState saved = ReadCheckpoint(folder.PathOf(CheckpointFile.Name));
        fieldTimes.AddRange(saved.FindAny(FieldTimesName));
        string[] earlier = SavedState.Decode(saved.FindAny(NoticesName)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Array.ForEach(earlier, OnNotice);
        foreach (string name in saved.Names.Where(name => name.StartsWith(FieldPictures.Prefix, StringComparison.Ordinal)))
        {
            sketches.Arrays[name] = saved.Find(name);
        }

        HashSet<string> kept = [CheckpointFile.Name, "series.csv", "budget.csv", .. fieldTimes.SelectMany((_, index) => (string[])[FieldWriter.Stem(index), Profiles.FileName(index)])];
        folder.Delete(name => !kept.Contains(name) && !kept.Contains(name[..(name.IndexOf('.') + 1)]));
        WriteCollection([.. fieldTimes]);
        return saved;
    }

    public override void OnNotice(string message)
    {
        if (!notices.Contains(message))
        {
            notices.Add(message);
            display.OnNotice(message);
        }
    }

    public override void OnSteadyProgress(SteadyProgress progress) => display.OnSteadyProgress(progress);

    public override void OnProgress(double time) => display.OnProgress(time);

    public override void OnFields(double time, IReadOnlyList<NodeField> values)
    {
        WaitForFields();
        fieldTimes.Add(time);
        double[] times = [.. fieldTimes];
        if (ranks.IsShared)
        {
            // Ranks talk only on the solver's thread.
            fields.WritePieces(folder, times.Length - 1, values);
            Follow(times, values);
            LearnOfFailedWrites();
            return;
        }

        writing = Task.Run(() =>
        {
            folder.Write(FieldWriter.FileName(times.Length - 1), stream => fields.WriteFields(stream, values));
            Follow(times, values);
        });
    }

    public override void OnCheckpoint(SavedState state, RunResult soFar)
    {
        sinceCheckpoint.Restart();
        WaitForFields();
        var arrays = new Dictionary<string, double[]>(state.Arrays.Concat(sketches.Arrays))
        {
            [FieldTimesName] = [.. fieldTimes],
            [NoticesName] = SavedState.Encode(string.Join('\n', notices.Skip(deck.Notices.Count))),
        };
        if (!ranks.Leads)
        {
            // Its own parts go to the leader as that writes them.
            CheckpointFile.Write(Stream.Null, deck.Fingerprint, arrays, state.Streamed);
        }

        folder.Write(CheckpointFile.Name, stream => CheckpointFile.Write(stream, deck.Fingerprint, arrays, state.Streamed), mustSurvivePowerLoss: true);
        WriteTables(soFar);
        LearnOfFailedWrites();
        lastCheckpointCost = sinceCheckpoint.Elapsed;
        sinceCheckpoint.Restart();
    }

    /// <summary>Writes all that is left. The summary comes last, so a folder that has one is complete.</summary>
    public IReadOnlyList<Comparison> End(RunResult result, Stopwatch wallTime)
    {
        WaitForFields();
        WriteCollection([.. fieldTimes]);
        WriteTables(result);
        Comparison[] comparisons =
            result.Status == RunStatus.Finished ? [.. deck.Observations.SelectMany(observation => observation.Compare(result))] : [];
        if (comparisons.Length > 0)
        {
            folder.Write("comparison.csv", stream =>
                CsvWriter.Write(
                    stream,
                    ["column", "feature", "unit", "observed", "simulated"],
                    comparisons.Select(row =>
                        (string[])
                            [
                                CsvWriter.Text(row.Column),
                                row.Feature,
                                deck.Units.Label(row.Dimension),
                                CsvWriter.Number(row.Observed / deck.Units.Size(row.Dimension)),
                                CsvWriter.Number(row.Simulated / deck.Units.Size(row.Dimension)),
                            ]
                    )
                )
            );
        }

        if (result.Particles is { } particles)
        {
            folder.Write("travel_times.csv", stream => TravelTimeTable.Write(stream, particles.TravelTimes, deck.Units));
            folder.Write(PathWriter.Name, stream => PathWriter.Write(stream, particles.Paths, deck.Units));
        }

        var maps = RunMaps.Of(deck);
        maps?.Write(folder, result);

        if (fieldTimes.Count > 0)
        {
            ViewScript.Write(folder, deck, sketches.Line);
        }

        new RunPage(deck, result, maps).Build(comparisons, sketches, notices, wallTime.Elapsed).Write(folder);
        JsonObject figures = Summary.Figures(result, comparisons, deck.Units);
        figures["warnings"] = Json.List(RunWarnings.Of(deck, result, comparisons), warning => warning);
        if (result.Particles is not null)
        {
            figures["outlets"] = Json.List(((GroundModel)deck.Model).Flow.Boundaries, boundary => boundary.Name);
        }

        if (ranks.IsShared)
        {
            figures["rank_loads"] = Summary.Loads(result.Loads, ranks.AllGather(Process.GetCurrentProcess().PeakWorkingSet64));
        }

        Json.Write(folder, Summary.Name, Summary.Of(deck, result.Status, notices, wallTime.Elapsed, figures));
        folder.Delete(name => name == CheckpointFile.Name && result.Status == RunStatus.Finished);
        return comparisons;
    }

    public void Dispose() => opened?.Dispose();

    [GeneratedRegex(
        @"^(series\.csv|budget\.csv|comparison\.csv|profiles\.csv|drawdown\.csv|report\.html|view\.py|travel_times\.csv|paths\.vtp|summary\.json|run\.checkpoint|fields\.pvd|fields_[0-9]{5,6}(\.pvtu|(\.[0-9]+)?\.vtu)|profile_[0-9]{5,6}\.csv)$"
    )]
    private static partial Regex ResultName();

    private SavedState ReadCheckpoint(string path)
    {
        if (!ranks.IsShared)
        {
            return new(CheckpointFile.Read(path, deck.Fingerprint));
        }

        opened = File.Exists(path) ? File.OpenRead(path) : throw new InputException(new(path), $"rank {ranks.Rank} cannot see it. To resume, every rank must see the folder of results");
        SavedState saved = CheckpointFile.Open(opened, path, deck.Fingerprint, ranks);
        return FlowMigration.SuitsRanks(saved)
            ? saved
            : throw new InputException(new(path), "an earlier release wrote it, so only one machine can read it. Resume without mpiexec; any later checkpoint then suits ranks too");
    }

    /// <summary>All that follows from the fields of the last of some times.</summary>
    private void Follow(double[] times, IReadOnlyList<NodeField> values)
    {
        sketches.Offer(times[^1], values);
        if (deck.Model is ConduitModel conduit)
        {
            folder.Write(Profiles.FileName(times.Length - 1), stream => Profiles.Write(stream, conduit.Grid, times[^1], values, deck.Units));
        }

        // Rewriting a long list for every file would cost more than the files.
        if (times.Length < 200 || times.Length % 100 == 0)
        {
            WriteCollection(times);
        }
    }

    /// <summary>Otherwise the other ranks would go on to wait for the leader's ghosts.</summary>
    private void LearnOfFailedWrites() => ranks.Barrier();

    private void WaitForFields() => writing.GetAwaiter().GetResult();

    private void WriteCollection(double[] times)
    {
        if (times.Length > 0)
        {
            folder.Write(FieldWriter.CollectionName, stream => fields.WriteCollection(stream, times, NameOf));
        }

        // A resumed run may have files of both kinds.
        string NameOf(int index) => folder.Has(FieldWriter.ParallelName(index)) ? FieldWriter.ParallelName(index) : FieldWriter.FileName(index);
    }

    private void WriteTables(RunResult result)
    {
        folder.Write("series.csv", stream => CsvWriter.Write(stream, result.Series, deck.Units, deck.Start));
        folder.Write("budget.csv", stream => CsvWriter.Write(stream, result.Budget, deck.Units, deck.Start));
        if (result.Profiles.Count > 0)
        {
            folder.Write(ProfileTable.Name, stream => ProfileTable.Write(stream, result.Profiles, deck));
        }

        if (deck.Model is GroundModel { HasDrawdown: true })
        {
            folder.Write(DrawdownTable.Name, stream => DrawdownTable.Write(stream, result.Series, deck.Units));
        }
    }
}
