using System.Text.RegularExpressions;
using Suft3D.Ensembles;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;

namespace Suft3D.IO.Ensembles;

/// <summary>Keeps each member's results from the moment that it ends, in the format of a checkpoint. Its series are written last, and mark it as done.</summary>
internal sealed partial class MemberStore(DeckEnsemble ensemble, ResultFolder folder) : IMemberStore
{
    public const string FolderName = "members";

    private const string SolverName = "solver settings";

    /// <summary>Left alone, the collector lets the garbage of many small files grow to a hundred megabytes before it looks.</summary>
    private const int FilesBetweenCollections = 200;

    private readonly Lock gate = new();
    private int files;

    public static bool IsResultName(string name) => MemberName().IsMatch(name);

    /// <summary>Of so many members, those that are saved whole. It refuses any of another deck, or with other solver settings.</summary>
    public HashSet<int> FindSaved(int count, List<string> notices)
    {
        HashSet<int> saved = [];
        List<int> damaged = [];
        int unrecorded = 0;
        foreach (int member in Enumerable.Range(1, count).Where(member => folder.Has(Name(member, "series")) && folder.Has(Name(member, "fields"))))
        {
            if (ReadIfWhole(member, "series") is not { } series || ReadIfWhole(member, "fields") is null)
            {
                damaged.Add(member);
                continue;
            }

            saved.Add(member);
            string? settings = series.TryGetValue(SolverName, out double[]? text) ? SavedState.Decode(text) : null;
            unrecorded += settings is null ? 1 : 0;
            if (settings is not null && settings != ensemble.Deck.SolverSettings)
            {
                throw new InputException(
                    new(folder.PathOf(Name(member, "series"))),
                    $"it was run with other solver settings. Give --set \"solver={(settings == "{}" ? "null" : settings)}\", or run without --resume to start again"
                );
            }
        }

        if (damaged.Count > 0)
        {
            notices.Add($"{damaged.Count} saved members were damaged, and are run again. The first is member {damaged[0]}");
        }

        if (unrecorded > 0)
        {
            notices.Add($"{unrecorded} members were saved by an earlier release, with its own methods and solver settings. Run without --resume to have all alike");
        }

        return saved;
    }

    public void Save(int member, Dictionary<string, double[]> arrays)
    {
        arrays[SolverName] = SavedState.Encode(ensemble.Deck.SolverSettings);
        lock (gate)
        {
            foreach (string kind in (string[])["fields", "series"])
            {
                Dictionary<string, double[]> own = arrays.Where(array => MemberRecord.IsOfFields(array.Key) == (kind == "fields")).ToDictionary();
                folder.Write(
                    Name(member, kind),
                    stream => CheckpointFile.Write(stream, ensemble.Fingerprint(member), own),
                    mustSurvivePowerLoss: true
                );
                CountFile();
            }
        }
    }

    public Dictionary<string, double[]> Series(int member) => Read(member, "series");

    public Dictionary<string, double[]> Fields(int member) => Read(member, "fields");

    [GeneratedRegex(@"^[0-9]{5,7}\.(series|fields)$")]
    private static partial Regex MemberName();

    private static string Name(int member, string kind) => $"{member:D5}.{kind}";

    private Dictionary<string, double[]> Read(int member, string kind)
    {
        CountFile();
        return CheckpointFile.Read(folder.PathOf(Name(member, kind)), ensemble.Fingerprint(member));
    }

    private Dictionary<string, double[]>? ReadIfWhole(int member, string kind)
    {
        CountFile();
        return CheckpointFile.ReadIfWhole(folder.PathOf(Name(member, kind)), ensemble.Fingerprint(member));
    }

    private void CountFile()
    {
        if (++files % FilesBetweenCollections == 0)
        {
            GC.Collect();
        }
    }
}
