namespace Suft3D.IO;

/// <summary>A place in a user's file. Line 0 stands for the whole file.</summary>
internal readonly record struct Location(string File, long Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>Bad input. The message gives the file, the line and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(Location where, string cause)
        : base($"{where}: {cause}")
    {
        Where = where;
        Cause = cause;
    }

    internal Location Where { get; }

    internal string Cause { get; }

    /// <summary>A user's text, made safe and short enough to quote in a message.</summary>
    internal static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 60 ? "..." : "")}'";

    /// <summary>The end of a message about an unknown name: the nearest valid one, and the others.</summary>
    internal static string Suggest(string name, IEnumerable<string> valid)
    {
        string[] names = [.. valid.Take(1000)];
        string typed = name[..Math.Min(name.Length, 100)].ToLowerInvariant();
        return names.Length == 0
            ? "There are none."
            : $"The nearest is {Quote(names.MinBy(other => Edits(typed, other[..Math.Min(other.Length, 100)].ToLowerInvariant()))!)}. Valid: {string.Join(", ", names.Take(30).Select(other => Quote(other)[1..^1]))}.";
    }

    /// <summary>Levenshtein's distance, with a shortened word counted as close.</summary>
    private static int Edits(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int k = 1; k <= b.Length; k++)
            {
                (diagonal, row[k]) = (row[k], Math.Min(Math.Min(row[k], row[k - 1]) + 1, diagonal + (letter == b[k - 1] ? 0 : 1)));
            }
        }

        return a.Length > 2 && b.Length > 2 && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal))
            ? Math.Min(row[^1], 2)
            : row[^1];
    }
}
