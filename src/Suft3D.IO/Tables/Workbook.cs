using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Suft3D.IO.Tables;

/// <summary>Reads the sheets of an <c>.xlsx</c> file, with each cell as text that can be read in one way only.</summary>
internal static class Workbook
{
    private const int MostColumns = 1000;

    /// <summary>The days from which the two kinds of workbook count, as the reader gives them.</summary>
    private static readonly DateTime Epoch1900 = new(1899, 12, 31);
    private static readonly DateTime Epoch1904 = new(1904, 1, 1);

    public static bool LooksLikeOne(byte[] content) => content is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>What a function makes of the first sheet that it makes anything of.</summary>
    public static T? FirstOf<T>(byte[] content, string file, Func<TableRow[], T?> read)
        where T : class
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader sheets = Guarded(file, () => Open(content, file));
        do
        {
            if (read(Guarded(file, () => Rows(sheets, file))) is { } found)
            {
                return found;
            }
        } while (Guarded(file, sheets.NextResult));
        return null;
    }

    /// <summary>A damaged workbook can fail anywhere in the zip, XML or workbook readers.</summary>
    private static T Guarded<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(new(file), "this is not a workbook that can be read; save it as .xlsx or CSV");
        }
    }

    private static InputException TooLarge(string file) => new(new(file), $"unpacked, the workbook is larger than the limit of {Limits.TableBytes >> 20} MiB");

    private static IExcelDataReader Open(byte[] content, string file)
    {
        using var archive = new ZipArchive(new MemoryStream(content));
        return archive.Entries.Sum(entry => (double)entry.Length) <= Limits.TableBytes
            ? ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(content))
            : throw TooLarge(file);
    }

    private static TableRow[] Rows(IExcelDataReader sheet, string file)
    {
        List<TableRow> rows = [];
        long size = 0;
        for (long line = 1; sheet.Read(); line++)
        {
            string[] cells = [.. Enumerable.Range(0, Math.Min(sheet.FieldCount, MostColumns)).Select(column => Cell(sheet, column))];
            size += 1 + cells.Sum(cell => sizeof(long) + cell.Length);
            if (size > Limits.TableBytes)
            {
                throw TooLarge(file);
            }

            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add(new TableRow(line, cells) { Text = string.Join('\t', cells) });
            }
        }

        return [.. rows];
    }

    /// <summary>The exponent keeps a number such as 1.125 from looking like thousands. A plus sign marks a duration.</summary>
    private static string Cell(IExcelDataReader sheet, int column) =>
        sheet.GetValue(column) switch
        {
            DateTime date when IsClock(date, sheet.GetNumberFormatString(column) ?? "") => Clock(date - (date >= Epoch1904 ? Epoch1904 : Epoch1900)),
            DateTime date => $"{date.AddMilliseconds(500):yyyy-MM-dd HH:mm:ss}",
            TimeSpan duration => $"+{Clock(duration)}",
            double number => double.IsInteger(number) ? $"{number}" : $"{number:E16}",
            var other => string.Concat($"{other}".Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim(),
        };

    /// <summary>A time of day alone comes as a date at the workbook's epoch.</summary>
    private static bool IsClock(DateTime date, string format) =>
        date.Year < 1900 || (date.Year <= Epoch1904.Year && !format.AsSpan().ContainsAny("dDyY"));

    private static string Clock(TimeSpan time)
    {
        TimeSpan rounded = TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds));
        return $@"{Math.Floor(rounded.TotalHours)}:{rounded:mm\:ss\.fff}";
    }
}
