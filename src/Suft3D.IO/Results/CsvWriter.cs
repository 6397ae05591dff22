using System.Text;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>Writes results as CSV. Text from users stays text, even in a spreadsheet.</summary>
internal static class CsvWriter
{
    public const string DateHeader = "date [ISO 8601]";

    public static string Date(DateTime start, double time) => $"{start.AddSeconds(Math.Round(time)):s}";

    /// <summary>Writes a table in the deck's units. With a start date, a last column gives each row's date.</summary>
    public static void Write(Stream stream, ResultTable table, UnitSystem units, DateTime? start)
    {
        double[] sizes = [.. table.Columns.Select(column => units.Size(column.Dimension))];
        Write(
            stream,
            table.Columns.Select(column => $"{column.Name} [{units.Label(column.Dimension)}]").Concat(start is null ? [] : [DateHeader]),
            Enumerable
                .Range(0, table.RowCount)
                .Select(row =>
                    sizes
                        .Select((size, column) => Number(table[row, column] / size))
                        .Concat(start is { } zero ? [Date(zero, table[row, 0])] : [])
                )
        );
    }

    /// <summary>The rows' cells must come from <see cref="Number"/> or <see cref="Text"/>.</summary>
    public static void Write(Stream stream, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        foreach (IEnumerable<string> row in rows.Prepend(header.Select(Text)))
        {
            writer.WriteLine(string.Join(',', row));
        }
    }

    /// <summary>Fifteen digits hide the rounding of a change of units. Adding zero turns -0 into 0.</summary>
    public static string Number(double? value) => value is { } number ? $"{(double.IsSubnormal(number) ? 0 : number + 0.0):G15}" : "";

    public static string Text(string text)
    {
        text = text is ['=' or '+' or '-' or '@', _, ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
