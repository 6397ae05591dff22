using Suft3D.IO.Charts;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>What the workbench exports beyond the commands' own results: the curves as they are shown, and their band.</summary>
internal static class Exports
{
    private const string TableName = "curves.csv";
    private const string PlotName = "curves.png";
    private const string BandName = "band.csv";
    private const int MostHistograms = 60;

    public static string[] Command => ["suft3d", "workbench"];

    public static bool IsResultName(string name) => name is TableName or PlotName or BandName;

    public static void WriteCurves(ResultFolder folder, Preview preview)
    {
        Chart[] charts = [.. preview.Charts, .. preview.Residuals];
        folder.Write(PlotName, stream => Figure.Write(stream, 2, charts));
        folder.Write(TableName, stream => WriteTable(stream, charts, trace => trace.Stroke is not (Stroke.Instant or Stroke.Level)));
    }

    /// <summary>Nothing, unless the analysis is of the present fit.</summary>
    public static void AddUncertainty(Work work, Page page, ResultFolder folder)
    {
        if (work.Uncertainty is not { } analysis || analysis.Basis != work.FitBasis)
        {
            return;
        }

        Chart[] histograms = [.. analysis.Histograms().Take(MostHistograms)];
        string[][] correlation = analysis.CorrelationTable();
        page.Heading("Uncertainty");
        page.Box("warning", analysis.Warnings);
        Array.ForEach(analysis.Method, page.Paragraph);
        page.Table(UncertaintyAnalysis.IntervalsHeader, analysis.Intervals);
        page.Table(correlation[0], correlation[1..]);
        page.Charts("", [.. analysis.Bands, .. histograms]);
        if (histograms.Length > 0)
        {
            folder.Write(EstimateFiles.SamplesName, analysis.WriteSamples);
            folder.Write(EstimateFiles.HistogramsName, stream => Figure.Write(stream, 3, histograms));
            folder.Write(BandName, stream => WriteTable(stream, analysis.Bands, trace => trace.Stroke is Stroke.Band or Stroke.Dashed));
        }
    }

    /// <summary>A row for each point, since the traces have different times.</summary>
    private static void WriteTable(Stream stream, Chart[] charts, Func<Trace, bool> isWritten) =>
        CsvWriter.Write(
            stream,
            ["chart", "curve", "x quantity", "x", "y quantity", "y"],
            from chart in charts
            from whole in chart.Traces.Where(isWritten)
            from trace in whole.Stroke == Stroke.Band ? [whole with { Name = "5 %" }, whole with { Name = "95 %", Y = whole.Upper }] : (Trace[])[whole]
            from point in trace.X.Zip(trace.Y)
            select (string[])[CsvWriter.Text(chart.Title), CsvWriter.Text(trace.Name), CsvWriter.Text(chart.XLabel), CsvWriter.Number(point.First), CsvWriter.Text(chart.YLabel), CsvWriter.Number(point.Second)]
        );
}
