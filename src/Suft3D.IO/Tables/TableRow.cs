namespace Suft3D.IO.Tables;

/// <summary>A line of a table, cut into trimmed cells.</summary>
internal readonly record struct TableRow(long Line, string[] Cells)
{
    /// <summary>The line as it was written.</summary>
    public string Text { get; init; } = "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>Up to its last filled cell.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A spreadsheet's error, such as #DIV/0!, is a damaged cell and no comment.</summary>
    public bool IsComment => this[0] is ['#', ..] and not ("#N/A" or [_, >= 'A' and <= 'Z', _, _, .., '!' or '?']);

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
