using System.Text.RegularExpressions;
using Suft3D.Ensembles;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;

namespace Suft3D.IO.Ensembles;

/// <summary>Keeps each member's results from the moment that it ends, in the format of a checkpoint. Its series are written last, and mark it as done.</summary>
internal sealed partial class MemberStore(DeckEnsemble ensemble, ResultFolder folder) : IMemberStore
{
    public const string FolderName = "members";

    /// <summary>Left alone, the collector lets the garbage of many small files grow to a hundred megabytes before it looks.</summary>
    private const int FilesBetweenCollections = 200;

    private readonly Lock gate = new();
    private int files;

    public static bool IsResultName(string name) => MemberName().IsMatch(name);

    public bool Has(int member) => folder.Has(Name(member, "series")) && folder.Has(Name(member, "fields"));

    public void Save(int member, Dictionary<string, double[]> arrays)
    {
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

    private void CountFile()
    {
        if (++files % FilesBetweenCollections == 0)
        {
            GC.Collect();
        }
    }
}
