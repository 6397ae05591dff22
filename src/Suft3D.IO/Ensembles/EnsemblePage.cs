using Suft3D.Calibration;
using Suft3D.Ensembles;
using Suft3D.IO.Charts;
using Suft3D.IO.Decks;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.Simulations;

namespace Suft3D.IO.Ensembles;

/// <summary>The report of an ensemble.</summary>
internal sealed class EnsemblePage(Deck deck, EnsembleResult result)
{
    private const int MostColumns = 16;

    private readonly SeriesCharts charts = new(deck.Units, deck.Start);

    public Page Build(FieldPictures sketches, Posterior? posterior, TimeSpan wallTime)
    {
        var page = new Page(
            RunPage.TitleOf(deck),
            $"{result.Finished.Count} of {result.Members} members finished, after {wallTime.TotalSeconds:F1} s."
        );
        page.Box("answer", result.Statistics is null ? [] : result.Exceedances.Select(exceedance => ExceedanceText.Of(exceedance, deck.Units)));
        page.Box(result.Statistics is null ? "error" : "warning", result.Warnings);
        page.Box("notice", result.Notices);
        if (result.Statistics is { } table)
        {
            page.Charts("The chance of passing each limit", result.Exceedances.Select(exceedance => Chance(table, exceedance.Limit.Column)));
            if (Gis.RunMaps.Of(deck) is { } maps)
            {
                page.Figures("The chance of lying in each capture zone", new PlanSvg(maps, deck.Units).Draw(result.Chances));
                Results.TextTable zones = Results.ZoneText.Table(result.Chances, deck.Units);
                page.Table(zones.Header, zones.Rows);
            }

            IEnumerable<Column> watched = result
                .Exceedances.Select(exceedance => exceedance.Limit.Column)
                .Concat(deck.Observations.Where(observation => observation.Profile is null).Select(observation => observation.Column));
            IEnumerable<Column> varying = result
                .Columns.Where(column =>
                    column.Dimension != Dimension.Volume && table[$"{column.Name}.std"].Max() > 1e-6 * table[$"{column.Name}.mean"].Max(Math.Abs)
                )
                .OrderBy(column => column.Dimension != Dimension.Concentration);
            page.Sections("Sections", sketches.Sections());
            page.Charts(
                "Curves",
                watched.Union(varying).Take(MostColumns).SelectMany(column => SeriesCharts.BothWays(Bands(table, column), column.Dimension))
            );
            page.Charts("Profiles", sketches.Profiles());
            page.Heading("Balances");
            page.Table(
                ["worst member", "error, as a share of what moved"],
                [
                    ["water", $"{result.BalanceErrors.Water:0.0e0}"],
                    ["solutes", $"{result.BalanceErrors.Solutes:0.0e0}"],
                ]
            );
        }

        if (posterior is not null)
        {
            new PosteriorReport(posterior, deck.Units).AddTo(page);
        }

        page.Table(
            ["failed member", "cause"],
            result.Failures.OrderBy(failure => failure.Key).Select(failure => (string[])[$"{failure.Key}", failure.Value])
        );
        return page;
    }

    private Chart Chance(ResultTable table, Column column) =>
        charts.InTime(
            "share of members",
            Dimension.None,
            [
                charts.Trace(table, new($"{column.Name}.has_exceeded", Dimension.None), "by this time"),
                charts.Trace(table, new($"{column.Name}.exceeds", Dimension.None), "at this time") with
                {
                    Stroke = Stroke.Dashed,
                },
            ]
        ) with
        {
            Title = column.Name,
        };

    private Chart Bands(ResultTable table, Column column)
    {
        return charts.InTime(
            column.Name,
            column.Dimension,
            [
                Of("p05", "5 to 95 %") with
                {
                    Stroke = Stroke.Band,
                    Upper = Of("p95", "").Y,
                    Colour = 7,
                },
                Of("p25", "25 to 75 %") with
                {
                    Stroke = Stroke.Band,
                    Upper = Of("p75", "").Y,
                    Colour = 0,
                },
                Of("p50", "median"),
                Of("mean", "mean") with
                {
                    Stroke = Stroke.Dashed,
                },
                .. deck
                    .Ensemble.Limits.Where(limit => limit.Column == column)
                    .Select(limit => Trace.Across("limit", limit.Value / deck.Units.Size(column.Dimension))),
                .. deck.Observations.Where(observation => observation.Profile is null && observation.Column == column).SelectMany(observation => charts.Observed(observation, deck.Model.EndTime)),
            ]
        );

        Trace Of(string statistic, string name) => charts.Trace(table, column with { Name = $"{column.Name}.{statistic}" }, name);
    }
}
