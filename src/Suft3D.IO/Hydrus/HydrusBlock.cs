namespace Suft3D.IO.Hydrus;

/// <summary>The lines of values in a HYDRUS file, or in one of its blocks, to be read in turn. The headers differ among versions, and are not relied on.</summary>
internal sealed class HydrusBlock
{
    private readonly Queue<HydrusLine> lines = [];
    private readonly Location end;

    /// <param name="path">Of the file.</param>
    /// <param name="text">Its lines, each with its place from 0.</param>
    public HydrusBlock(string path, IEnumerable<(int Index, string Text)> text)
    {
        string header = "";
        end = new(path);
        foreach ((int index, string line) in text.TakeWhile(line => !line.Text.StartsWith("end", StringComparison.OrdinalIgnoreCase)))
        {
            string[] words = line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
            end = new(path, index + 1);
            if (words.Length > 0 && HydrusLine.IsValue(words[0]))
            {
                lines.Enqueue(new(end, header, words));
            }
            else if (words.Length > 0)
            {
                header = line;
            }
        }
    }

    /// <summary>The next line, if there is one.</summary>
    public HydrusLine? Ahead => lines.TryPeek(out HydrusLine? line) ? line : null;

    /// <summary>A project's file by its name in any letter case, as lines.</summary>
    public static (string Path, string[] Lines)? Open(string folder, string name)
    {
        string? path = Directory.EnumerateFiles(folder, name, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }).Order(StringComparer.Ordinal).FirstOrDefault();
        return path is null ? null : (path, InputFiles.Decode(new InputFiles().Read(path, Limits.TableBytes)).ReplaceLineEndings("\n").Split('\n'));
    }

    public static HydrusBlock Of(string folder, string name) =>
        Open(folder, name) is var (path, text) ? new(path, text.Index()) : throw new InputException(new(folder), $"it has no {name}, which this project needs");

    /// <param name="what">It is named if the block ends first.</param>
    public HydrusLine Next(string what) => lines.TryDequeue(out HydrusLine? line) ? line : throw new InputException(end, $"it ends here, before {what}");

    public HydrusLine[] Next(int count, string what) => [.. Enumerable.Range(0, count).Select(_ => Next(what))];

    /// <summary>A list, which may run over several lines.</summary>
    public double[] Numbers(int count, string what)
    {
        List<double> numbers = [];
        while (numbers.Count < count)
        {
            HydrusLine line = Next(what);
            numbers.AddRange(Enumerable.Range(0, line.Count).Select(place => line[place]));
        }

        return [.. numbers.Take(count)];
    }

    /// <summary>Passes over the lines of something that is left out, up to those whose header has a word.</summary>
    public void SkipTo(string word)
    {
        while (Ahead?.Header.Contains(word, StringComparison.OrdinalIgnoreCase) == false)
        {
            lines.Dequeue();
        }
    }

    /// <summary>Values that were not read may belong to a process that is not known here.</summary>
    public void RefuseRest()
    {
        if (Ahead is { } line)
        {
            throw line.Error("these values are of an option that is not known, so the project cannot be imported");
        }
    }
}
