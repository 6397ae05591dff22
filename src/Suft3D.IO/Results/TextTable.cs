namespace Suft3D.IO.Results;

/// <summary>A table for people to read, on a page or in a terminal.</summary>
internal sealed record TextTable(string[] Header, IReadOnlyList<string[]> Rows)
{
    public void Print(TextWriter output)
    {
        string[][] lines = Rows.Count > 0 ? [Header, .. Rows] : [];
        int[] widths = [.. Header.Select((heading, column) => Rows.Select(row => row[column].Length).Append(heading.Length).Max())];
        foreach (string[] line in lines)
        {
            output.WriteLine(string.Join("  ", line.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
        }
    }
}
