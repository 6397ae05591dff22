namespace Suft3D.IO.Tables;

/// <summary>What a user may say about how a table writes its numbers.</summary>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="Missing">The numbers that stand for no value, in place of those that loggers are known to use.</param>
internal sealed record NumberChoices(char? DecimalMark = null, double[]? Missing = null);

/// <summary>Finds the table in a file as people and instruments save it.</summary>
internal static class TableReader
{
    public static Table Read(byte[] content, string file, NumberChoices? choices = null)
    {
        choices ??= new NumberChoices();
        Table? table = Workbook.LooksLikeOne(content)
            ? Workbook.FirstOf(content, file, rows => Find(rows, '\t', "a workbook"))
            : FromText(InputFiles.Decode(content).ReplaceLineEndings("\n"));
        return table ?? throw new InputException(new(file), "it has no rows with a number or date and a value");

        Table? FromText(string text)
        {
            if (text.Contains('\0'))
            {
                throw new InputException(new(file), "this is not a text table; save it as CSV or .xlsx");
            }

            if (LoggerXml.LooksLikeOne(text))
            {
                return Find(LoggerXml.Rows(text, file), '\t', "a logger's XML");
            }

            string? fluorometer = Fluorometer.ToText(text);
            (TableRow[] rows, char separator) = RowSplitter.Split(fluorometer ?? text, fluorometer is null ? null : '\t');
            return Find(rows, separator, fluorometer is null ? $"text separated by {RowSplitter.NameOf(separator)}" : "a GGUN fluorometer's export");
        }

        Table? Find(TableRow[] rows, char separator, string kind) =>
            DataRows.Find(rows, file) is { } data ? new Table(file, data, separator, choices) { Kind = kind } : null;
    }
}
