using System.Text.Json;
using Suft3D.IO;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Files;

/// <summary>What lies beside a saved deck: the work that made it, with what a deck has no keys for.</summary>
/// <param name="Work">Its paths count from the deck's folder.</param>
/// <param name="Hashes">Of the deck and its readings by name, which show whether they have been edited since.</param>
internal sealed record SavedDeck(Work Work, Dictionary<string, string> Hashes)
{
    public static string Beside(string deck) => Path.ChangeExtension(deck, ".workbench.json");

    /// <summary>Null if the workbench did not write that deck.</summary>
    public static SavedDeck? Read(WorkFolder folder, string deck) =>
        File.Exists(folder.PathOf(Beside(deck))) ? Autosave.Parse<SavedDeck>(folder.Read(Beside(deck)), Beside(deck), saved => saved.Work) : null;

    /// <summary>Writes a deck and its files in the workbench's folder. It replaces only what the workbench wrote, and nobody has edited.</summary>
    public static void Write(WorkFolder folder, string deck, Work work, Dictionary<string, byte[]> files)
    {
        SavedDeck? earlier = Read(folder, deck);
        if (files.Keys.FirstOrDefault(name => File.Exists(folder.PathOf(name)) && earlier?.IsUnchanged(folder, deck, name) != true) is { } foreign)
        {
            throw new InputException(new(foreign), "it is there already, and is not as the workbench wrote it. Choose another name");
        }

        foreach ((string name, byte[] content) in files)
        {
            folder.Write(name, content);
        }

        folder.Write(Beside(deck), JsonSerializer.SerializeToUtf8Bytes(new SavedDeck(work, files.ToDictionary(file => file.Key, file => Work.HashOf(file.Value))), Work.Json));
    }

    /// <summary>The work, with its paths from the workbench's folder. Null if the deck no longer says the same, or a file that it came from is gone.</summary>
    public Work? Restore(WorkFolder folder, string deck)
    {
        Work work = Setting.All.Where(setting => setting.IsFile && Work[setting] is not null)
            .Aggregate(Work with { Source = FromRoot(Work.Source), SavedAs = deck }, (sofar, setting) => sofar.With(setting, FromRoot(sofar[setting]!)));
        Confinement allowed = folder.FilesFor(deck).Confinement!;
        IEnumerable<string> paths = Setting.All.Where(setting => setting.IsFile).Select(setting => work[setting]).Append(work.Source).OfType<string>();
        bool areThere = paths.Select(path => Path.Combine(folder.Root, path)).All(path => allowed.Holds(path) && File.Exists(path));
        return areThere && Hashes.ContainsKey(Path.GetFileName(deck)) && Hashes.Keys.All(name => IsUnchanged(folder, deck, name)) ? work : null;

        string FromRoot(string path) => Path.Combine(Path.GetDirectoryName(deck)!, path).Replace('\\', '/');
    }

    private bool IsUnchanged(WorkFolder folder, string deck, string name)
    {
        string path = Path.Combine(Path.GetDirectoryName(deck)!, WorkFolder.PlainName(name));
        return File.Exists(folder.PathOf(path)) && Hashes.GetValueOrDefault(name) == Work.HashOf(folder.Read(path));
    }
}
