using Suft3D.IO;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Editing;

/// <summary>The steps by which a file is opened, so that undoing the last goes back to the file as it is.</summary>
internal sealed record Opened((string Name, Work? Work)[] Steps, string? Notice = null);

/// <summary>Makes a work of a file, or takes up the work that was left on it.</summary>
internal sealed class Opening(WorkFolder folder, Autosave autosave)
{
    public static Opened Nothing { get; } = new([("closing", null)]);

    /// <summary>What was open when the workbench last stopped.</summary>
    public Opened Last() => autosave.Last() is { } work ? Resume(work.Source, null) : new([]);

    /// <summary>A saved deck opens as it was saved. When the workbench is started on it again, the changes since are taken up instead.</summary>
    public Opened File(string path, bool isRestart = false)
    {
        string source = folder.Relative(folder.PathOf(path));
        if (!WorkFolder.IsDeck(source) || SavedDeck.Read(folder, source) is not { } saved)
        {
            return Resume(source, null);
        }

        return saved.Restore(folder, source) is { } work && Fresh(work.Source).SourceHash == work.SourceHash
            ? Resume(work.Source, work, isRestart && autosave.Of(work.Source)?.SavedAs == source)
            : Resume(source, null) with { Notice = "This deck, or a file that it was made from, has been changed or moved since it was saved. It is opened as the deck now says." };
    }

    /// <summary>Of files that come together, the deck with a calibration is opened, or else the largest table.</summary>
    public Opened Upload(IReadOnlyList<(string Name, byte[] Content)> files) =>
        File(folder.Keep(files).Zip(files, (path, file) => (Path: path, Rank: Rank(path, file.Content), file.Content.Length)).MaxBy(file => (file.Rank, file.Length)).Path);

    /// <summary>The tutorial's record, with what is known of its test.</summary>
    public Opened Example()
    {
        string[] paths = folder.Keep(Array.ConvertAll<string, (string, byte[])>(["spring.dat", "standards.csv"], name => (name, System.Text.Encoding.UTF8.GetBytes(Embedded.Text(name, typeof(Opening).Assembly)))));
        Work work = Fresh(paths[0])
            .With(Setting.Start, "2024-04-16 06:00")
            .With(Setting.Calibration, paths[1])
            .With(Setting.FlowColumn, "Q")
            .With(Setting.Mass, "200 g")
            .With(Setting.Distance, "770 m");
        Opened opened = Resume(paths[0], work);
        return opened with { Notice = opened.Notice ?? "This record is synthetic: two channels, under turbid water, spikes and a drifting background. Clean it, and then fit it." };
    }

    private static int Rank(string path, byte[] content) =>
        WorkFolder.IsDeck(path) ? 1 + (InputFiles.Decode(content).Split('\n').Any(line => line.StartsWith("calibration:", StringComparison.Ordinal)) ? 1 : 0)
        : path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? -1
        : 0;

    private static string Written(Work work) => System.Text.Json.JsonSerializer.Serialize(work with { SavedAs = null }, Work.Json);

    private Work Fresh(string source)
    {
        var work = new Work(source, Work.HashOf(folder.Read(source)), WorkFolder.IsDeck(source));
        if (!work.IsDeck)
        {
            return work;
        }

        var study = new DeckStudy(work, folder);
        return work with { SourceHash = study.Hash, Parameters = [.. study.Choices()] };
    }

    /// <summary>Of the work that is given and the one that was left on the same file, one is opened, and the other is the step before it.</summary>
    private Opened Resume(string source, Work? given, bool prefersLeft = true)
    {
        Work start = given ?? Fresh(source);
        (string, Work?) opening = ($"opening {Path.GetFileName(source)}", start);
        if (autosave.Of(source) is not { } left || Written(left) == Written(start))
        {
            return new([opening]);
        }

        if (!prefersLeft)
        {
            return new([("opening earlier work", left), opening], "This is the work as it was saved. Undo goes back to your latest changes to the same file.");
        }

        if (left.SourceHash == start.SourceHash)
        {
            return new([opening, ("taking up earlier work", left)], "Your work is as you left it. Undo goes back to the file alone.");
        }

        // An edit is of a row, which may now be another reading. A deck's own values may be what was changed.
        Work carried = left.IsDeck ? start : left with { SourceHash = start.SourceHash, Cells = [], Weights = start.Weights };
        string kept = left.IsDeck ? "It is opened as it now is. Undo shows your earlier values." : "Your settings are kept, but not your edits of single readings.";
        return new([("opening earlier work", left), opening with { Item2 = carried }], $"The file has changed since you worked on it. {kept}");
    }
}
