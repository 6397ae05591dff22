using System.Xml;
using System.Xml.Linq;

namespace Suft3D.IO.Tables;

/// <summary>Reads a logger's XML, such as Solinst's <c>.xle</c>. Its rows are the element that is repeated most, and their children are the cells.</summary>
internal static class LoggerXml
{
    public static bool LooksLikeOne(string text) => text.AsSpan().TrimStart().StartsWith("<?xml", StringComparison.Ordinal);

    /// <summary>A row of names, and then the readings.</summary>
    public static TableRow[] Rows(string text, string file)
    {
        XDocument document = Load(text, file);
        XElement[] readings =
        [
            .. document.Descendants().Where(element => element.HasElements).GroupBy(element => element.Name).MaxBy(group => group.Count()) ?? Enumerable.Empty<XElement>(),
        ];
        if (readings.Length == 0)
        {
            return [];
        }

        XName[] names = [.. readings[0].Elements().Select(cell => cell.Name)];
        return
        [
            new(1, Array.ConvertAll(names, name => HeadingOf(name.LocalName, document))),
            .. readings.Select(row => new TableRow(((IXmlLineInfo)row).LineNumber, Array.ConvertAll(names, name => row.Element(name)?.Value.Trim() ?? ""))),
        ];
    }

    private static XDocument Load(string text, string file)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException(new(file, error.LineNumber), "this is not valid XML; export the record as CSV");
        }
    }

    /// <summary>The cell <c>ch1</c> is described by an element whose name starts so, such as <c>Ch1_data_header</c>.</summary>
    private static string HeadingOf(string name, XDocument document)
    {
        XElement? channel = document
            .Descendants()
            .FirstOrDefault(element => element.HasElements && element.Name.LocalName.StartsWith($"{name}_", StringComparison.OrdinalIgnoreCase));
        string? unit = channel?.Element("Unit")?.Value.Trim();
        return $"{channel?.Element("Identification")?.Value.Trim() ?? name}{(string.IsNullOrEmpty(unit) ? "" : $" [{unit}]")}";
    }
}
