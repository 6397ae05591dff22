using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Suft3D.IO.Tables;

/// <summary>Reads the first sheet of an <c>.xlsx</c> file that has anything in it, as lines of tab-separated text.</summary>
internal static class Workbook
{
    private const int MostColumns = 1000;

    public static string ToText(byte[] content, string file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using (var archive = new ZipArchive(new MemoryStream(content)))
            {
                if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.TableBytes)
                {
                    throw new InputException(new(file), $"unpacked, the workbook is larger than the limit of {Limits.TableBytes >> 20} MiB");
                }
            }

            using IExcelDataReader sheets = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(content));
            var text = new StringBuilder();
            do
            {
                for (text.Clear(); sheets.Read() && text.Length < Limits.TableBytes;)
                {
                    text.Append(
                            string.Join(
                                    '\t',
                                    Enumerable.Range(0, Math.Min(sheets.FieldCount, MostColumns)).Select(column => Cell(sheets.GetValue(column)))
                                )
                                .TrimEnd()
                        )
                        .Append('\n');
                }
            } while (string.IsNullOrWhiteSpace(text.ToString()) && sheets.NextResult());
            return text.ToString();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook can fail anywhere in the zip, XML or workbook readers.
            throw new InputException(new(file), "this is not a workbook that can be read; save it as .xlsx or CSV");
        }
    }

    /// <summary>A time of day alone comes as a date before 1900.</summary>
    private static string Cell(object? value) =>
        value switch
        {
            DateTime date => date.AddMilliseconds(500)
                .ToString(
                    date.Year < 1900 ? "HH:mm:ss"
                    : date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
                    : "yyyy-MM-dd HH:mm:ss"
                ),
            TimeSpan clock => $"{clock + TimeSpan.FromMilliseconds(500):hh\\:mm\\:ss}",
            double number => number.ToString("E16"),
            _ => string.Concat($"{value}".Select(letter => char.IsControl(letter) || letter == '"' ? ' ' : letter)),
        };
}
