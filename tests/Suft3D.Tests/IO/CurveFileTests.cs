using System.IO.Compression;
using System.Text;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.Tracers;

namespace Suft3D.Tests.IO;

public sealed class CurveFileTests : IDisposable
{
    private const string Logger =
        "Site 4\nDate;Time;Dye (µg/L)\n17/03/2023;14:00;<0,02\n17/03/2023;16:00;n/a\n17/03/2023;20:00;1,5\n17/03/2023;18:00;4\n17/03/2023;20:00;2,5\n17/03/2023;22:00;1\n18/03/2023;00:00;< 0,02\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void EveryWayOfSavingACurveGivesTheSameOne()
    {
        BreakthroughCurve[] curves = Array.ConvertAll(Directory.GetFiles(Optional.SharedData("as-saved")), path => CurveFile.Read(path, new()).Curve);
        Dictionary<string, double[]> clean = ExpectedValues.ReadColumns(Optional.SharedData("as-saved/clean.csv"));
        Assert.True(curves.Length >= 5);
        Assert.All(curves, curve => Assert.Equal(clean["time"].Zip(clean["concentration"]), curve.Times.Zip(curve.Values)));
    }

    [Fact]
    public void LimitsGapsAndRepeatsAreKeptAndToldOf()
    {
        CurveFile file = Read(Encoding.UTF8.GetBytes(Logger));
        Assert.Equal([0, 4, 6, 6, 8, 10], file.Curve.Times);
        Assert.Equal([0.02, 0, 0, 0, 0, 0.02], file.Curve.Limits!);
        Assert.Equal([0, 4, 2, 1, 0], file.Curve.Merged().Values);
        Assert.Contains(
            "6 readings, 1 rows with no value passed over, 2 under a detection limit, 1 at a repeated time, put in order",
            file.Understood
        );
    }

    [Fact]
    public void AWorkbookIsReadWithItsDates()
    {
        CurveFile file = Read(Workbook());
        Assert.Equal((new DateTime(2023, 3, 15), "ppb"), (file.Start!.Value.Local, file.ValueUnit));
        Assert.Equal([(0, 0), (6, 1.125), (12, 2.25), (18, 3.375), (24, 4.5)], file.Curve.Times.Zip(file.Curve.Values));
    }

    [Theory]
    [InlineData("t,a,b\n0,1,5\n1,3,2\n", "say which with --column: 'a', 'b'")]
    [InlineData("day,c\n01/02/2024,1\n02/02/2024,3\n", "--dates")]
    [InlineData("t;c\n0;1,250\n1;2,500\n", "--decimal")]
    [InlineData("t [kg],c\n0,1\n1,3\n", "--time-unit")]
    public void WhatIsAmbiguousNamesItsOption(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Theory]
    [InlineData("TIME [H],DYE [UG/L]\n0,0\n6,１\n12,2\n18,3\n24,4\n")]
    [InlineData("date,dye [ug/L]\n45000,0\n45000.25,1\n45000.5,2\n45000.75,3\n45001,4\n")]
    public void CapitalsWideDigitsAndDayNumbersAreUnderstood(string text)
    {
        CurveFile file = Read(Encoding.UTF8.GetBytes(text));
        Assert.Equal(("h", "ug/L", 24, 1), (file.TimeUnit, file.ValueUnit, file.Curve.Times[^1], file.Curve.Values[1]));
    }

    [Fact]
    public void ADamagedFirstRowIsNotTakenForTheHeader() =>
        Assert.Contains(
            "curve:2: column 'dye': '#DIV/0!' is not a number",
            Assert.Throws<InputException>(() => Read([.. "t,dye\n0,#DIV/0!\n1,2\n2,3\n"u8])).Message
        );

    [Fact]
    public void AMutatedCurveGivesAnAnalysisOrAClearError()
    {
        string fluorometer =
            "  # Time R Tracer 1 Turbidity\n"
            + string.Concat(Enumerable.Range(1, 9).Select(k => $"  {k} 23/03/1{k}-14:00:00 0 {k * (9 - k)}.50 25.00\n"));
        Mutations.AssertResultOrClearError([Encoding.UTF8.GetBytes(Logger), Encoding.UTF8.GetBytes(fluorometer), Workbook()], 3000, content =>
        {
            CurveFile file = CurveFile.Read(scratch.Write("curve", content), new() { Background = Tracers.Cleaning.BackgroundMethod.Constant });
            new AnalysisFiles(file, new TracerTestFigures(new CurveAnalysis(file.Curve), null)).Describe();
        });
    }

    /// <summary>The least that makes an <c>.xlsx</c> file. Number format 22 is a date and time.</summary>
    private static byte[] Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string rows = string.Concat(
            Enumerable.Range(0, 5).Select(k => $"<row r='{k + 2}'><c s='1'><v>{45000 + (0.25 * k)}</v></c><c><v>{1.125 * k}</v></c></row>")
        );
        (string, string)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='a' sheetId='1' r:id='a'/></sheets></workbook>"),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Relations}/worksheet' Target='a.xml'/><Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"
            ),
            ("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"),
            (
                "xl/a.xml",
                $"<worksheet {Main}><sheetData><row r='1'><c t='inlineStr'><is><t>Date</t></is></c><c t='inlineStr'><is><t>Dye (ppb)</t></is></c></row>{rows}</sheetData></worksheet>"
            ),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                using Stream part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return bytes.ToArray();
    }

    private CurveFile Read(byte[] content) => CurveFile.Read(scratch.Write("curve", content), new());
}
