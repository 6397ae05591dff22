using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Convergence;

/// <summary>A finished study as a table, as sentences and as a page.</summary>
internal sealed class ConvergenceReport(ConvergenceStudy study)
{
    private const int MostCharts = 16;

    /// <summary>An error under this share of its series is not worth advice.</summary>
    private const double Notable = 0.01;

    private readonly ErrorEstimate[] estimates = study.Estimates;
    private readonly UnitSystem units = study.Deck.Units;

    public static string[] Header { get; } = ["series", "smaller cells", "shorter steps", "order", "estimated error", "of its size"];

    public IEnumerable<string[]> Rows =>
        estimates.Select(row =>
            (string[])
                [
                    row.Column.Name,
                    units.Show(row.CellChange, row.Column.Dimension, 2),
                    units.Show(row.StepChange, row.Column.Dimension, 2),
                    row.Order is { } order ? $"{order:0.0}" : "-",
                    units.Show(row.Error, row.Column.Dimension, 2),
                    Percent(row.Share),
                ]
        );

    public string Verdict =>
        estimates[0] is { Share: >= Notable } worst
            ? $"The largest error is in {worst.Column.Name}: about {units.Show(worst.Error, worst.Column.Dimension, 2)}, or {Percent(worst.Share)} of its size. "
                + (
                    worst.CellError >= worst.StepError
                        ? "Most of it comes from the cells."
                        : "Most of it comes from the steps: lower solver.flow_tolerance or solver.transport_tolerance."
                )
            : "No series has an estimated error of as much as 1 % of its size.";

    public IEnumerable<string> Warnings
    {
        get
        {
            string[] slow = [.. estimates.Where(row => row.Order < ErrorEstimate.LowestOrder && row.Share >= Notable).Select(row => row.Column.Name)];
            if (slow.Length > 0)
            {
                yield return $"smaller cells have not begun to settle {string.Join(", ", slow)}, so the true errors may be larger still.";
            }

            if (study.Deck.Seed is not null)
            {
                yield return "the deck is random, and its changes include whatever differs from one draw to the next.";
            }
        }
    }

    public void Write(ResultFolder folder)
    {
        folder.Write(ConvergenceStudy.TableName, WriteTable);
        var page = new Page(study.Deck.Title.Length > 0 ? study.Deck.Title : "Convergence", "The error of the mesh and of the time steps");
        page.Box("warning", Warnings);
        page.Paragraph(Verdict);
        page.Table(Header, Rows);
        page.Paragraph(
            "Each change is the largest over time, and the size is the series' range, or its value if it is constant. The error is that of the deck as given. "
                + "It is twice each change, unless a second halving of the cells has shown their order."
        );
        page.Charts("Series", estimates.Where((row, rank) => rank == 0 || row.Error > 0).Take(MostCharts).Select(row => ChartOf(row.Column)));
        page.Heading("Runs");
        page.Table(
            ["run", "nodes", "flow steps", "transport steps"],
            study.Finished.Select(entry =>
                (string[])[entry.Run.Name, $"{entry.Result.Nodes:N0}", $"{entry.Result.Counts.FlowSteps:N0}", $"{entry.Result.Counts.TransportSteps:N0}"]
            )
        );
        page.Write(folder);
    }

    private static string Percent(double share) => share >= 0.1 ? $"{100 * share:0} %" : $"{100 * share:G2} %";

    private Chart ChartOf(Column column)
    {
        var charts = new SeriesCharts(units);
        return charts.InTime(column.Name, column.Dimension, study.Finished.Select(entry => charts.Trace(entry.Result.Series, column, entry.Run.Name)));
    }

    private void WriteTable(Stream stream) =>
        CsvWriter.Write(
            stream,
            ["series", "unit", "size", "change_with_cells", "change_with_steps", "order", "estimated_error", "error_share"],
            from row in estimates
            let unit = units.Size(row.Column.Dimension)
            let values = (double?[])[row.Size / unit, row.CellChange / unit, row.StepChange / unit, row.Order, row.Error / unit, row.Share]
            select (string[])
                [
                    CsvWriter.Text(row.Column.Name),
                    CsvWriter.Text(units.Label(row.Column.Dimension)),
                    .. values.Select(CsvWriter.Number),
                ]
        );
}
