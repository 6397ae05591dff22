using Suft3D.IO.Charts;
using Suft3D.IO.Decks;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Simulations;

namespace Suft3D.IO.Reports;

/// <summary>The report of one run.</summary>
internal sealed class RunPage(Deck deck, RunResult result, Gis.RunMaps? maps)
{
    private const int MostQuantities = 12;
    private const double Rounding = 1e-9;

    private readonly SeriesCharts charts = new(deck.Units, deck.Start);

    public static void AddComparisons(Page page, IEnumerable<Comparison> comparisons, UnitSystem units) =>
        page.Table(
            ["column", "feature", "observed", "simulated"],
            comparisons.Select(row => (string[])[row.Column, .. ComparisonText.Of(row, units)])
        );

    public static string TitleOf(Deck deck) => deck.Title.Length > 0 ? deck.Title : Path.GetFileName(deck.Inputs.Keys.First());

    public Page Build(IReadOnlyList<Comparison> comparisons, FieldPictures sketches, IEnumerable<string> notices, TimeSpan wallTime)
    {
        string reached = deck.Units.Show(result.Time, Dimension.Time, 6);
        var page = new Page(
            TitleOf(deck),
            $"{result.Status} at time {reached}, after {wallTime.TotalSeconds:F1} s{(result.Nodes > 0 ? $", on {result.Nodes:N0} nodes" : "")}."
        );
        page.Box("error", result.Failure is { } failure ? RunWarnings.Explain(failure, result.Time, deck.Units) : []);
        page.Box("warning", RunWarnings.Of(deck, result, comparisons));
        page.Box("notice", deck.Note.Length > 0 ? notices.Prepend(deck.Note) : notices);
        if (result.Series.RowCount == 0)
        {
            return page;
        }

        if (maps is not null)
        {
            page.Figures("Plan", new PlanSvg(maps, deck.Units).Draw(result));
            TextTable zones = ZoneText.Table(result.Zones, deck.Units);
            page.Table(zones.Header, zones.Rows);
        }

        page.Charts(
            "Against the observations",
            deck.Observations.Take(MostQuantities)
                .SelectMany(observation => SeriesCharts.BothWays(charts.Against(observation, result, "simulated"), observation.Column.Dimension))
        );
        AddComparisons(page, comparisons, deck.Units);
        foreach ((string column, IO.Curves.Readings readings) in deck.Cleanings.Take(MostQuantities))
        {
            new IO.Curves.CleaningFiles(readings, deck.Units.Label(Dimension.Time), deck.Units.Size(Dimension.Time)).AddTo(page, $"Cleaning of {column}");
        }

        page.Charts("Drawdown", Drawdowns());
        page.Charts("Depth profiles", DepthProfiles());
        page.Charts("Curves", Curves());
        page.Table(
            ["constant throughout", "value"],
            from column in result.Series.Columns.Skip(1)
            where IsConstant(result.Series[column.Name]) && result.Series[column.Name][^1] != 0
            select (string[])[column.Name, deck.Units.Show(result.Series[column.Name][^1], column.Dimension, 6)]
        );
        page.Charts("Travel times", TravelTimes());
        page.Sections("Sections", sketches.Sections());
        page.Charts("Profiles", sketches.Profiles());
        if (result.Nodes > 0)
        {
            AddBudgets(page);
            AddHistory(page);
        }

        return page;
    }

    private static bool IsEmpty(Trace trace) => !trace.Y.Any(value => Math.Abs(value) > 0);

    private static bool IsConstant(double[] values) => !(values.Max() - values.Min() > Rounding * Math.Abs(values[^1]));

    /// <summary>Whether it is a discharge that is nothing beside the others, such as the flow along a pumped bore.</summary>
    private bool IsRounding(Column column) => column.Dimension == Dimension.Discharge
        && result.Series.Columns.Any(other => other.Dimension == Dimension.Discharge && Largest(column) < Rounding * Largest(other));

    private double Largest(Column column) => result.Series[column.Name].Max(Math.Abs);

    /// <summary>One chart for each quantity, with a line for each place. Concentrations come first, and sums over time are left to the budgets.</summary>
    private IEnumerable<Chart> Curves() =>
        (
            from column in result.Series.Columns.Skip(1)
            where
                column.Dimension != Dimension.Mass
                && column.Dimension != Dimension.Volume
                && !DrawdownTable.IsDrawdown(column)
                && !IsRounding(column)
                && !column.Name.EndsWith(".mobile_water", StringComparison.Ordinal)
            where
                !column.Name.EndsWith(".immobile", StringComparison.Ordinal)
                || deck.Model is not GroundModel ground
                || ground.Materials.Any(material => material.Partition.Zones.Count > 0)
            group column by (Name: Split(column.Name).Quantity, column.Dimension) into quantity
            orderby quantity.Key.Dimension != Dimension.Concentration
            let traces = quantity
                .Select(column => charts.Trace(result.Series, column, Split(column.Name).Place))
                .Where(trace => !IsConstant(trace.Y))
                .Take(SeriesCharts.MostTraces)
                .ToArray()
            where traces.Length > 0
            select SeriesCharts.BothWays(charts.InTime(quantity.Key.Name, quantity.Key.Dimension, traces), quantity.Key.Dimension)
        )
            .Take(MostQuantities)
            .SelectMany(pair => pair);

    private IEnumerable<Chart> Drawdowns()
    {
        Trace[] traces = [.. result.Series.Columns.Where(DrawdownTable.IsDrawdown).Select(column => charts.Trace(result.Series, column, Split(column.Name).Place)).Take(SeriesCharts.MostTraces)];
        Chart semilog = charts.InTime(GroundSeries.Drawdown, Dimension.Length, traces) with { HasLogX = true };
        return traces.Length > 0 ? [semilog, charts.Drawdown(GroundSeries.Drawdown, traces)] : [];
    }

    /// <summary>For each profile, the solutes in all the water and then the water itself, at some of its times.</summary>
    private IEnumerable<Chart> DepthProfiles() =>
        (
            from taken in result.Profiles
            group taken by taken.Name into profile
            let times = profile.Chunk(1 + ((profile.Count() - 1) / SeriesCharts.MostTraces)).Select(chunk => chunk[^1])
            from column in profile.First().Table.Columns.OrderBy(column => column.Dimension != Dimension.Concentration)
            where column.Name.EndsWith(".bulk", StringComparison.Ordinal) || column.Name is "water_content" or "pressure_head"
            let traces = times.Select(taken => new Trace(charts.When(taken.Time), charts.Shown(taken.Table[DepthProfile.Depth.Name], Dimension.Length), charts.Shown(taken.Table[column.Name], column.Dimension)))
            select charts.InDepth(column.Name, column.Dimension, traces) with { Title = profile.Key }
        ).Take(MostQuantities);

    /// <summary>A point on a pipe has two names, and so have a point's fissures.</summary>
    private (string Place, string Quantity) Split(string column)
    {
        string[] names = column.Split('.');
        Continua? continua = (deck.Model as GroundModel)?.Mesh.Continua;
        bool hasTwo = names.Length > 2 && ((continua?.HasFissures == true && $"{names[1]}." == GroundFields.OfFissures) || continua?.Pipes.Any(laid => laid.Pipe.Name == names[0]) == true);
        return (string.Join('.', names[..(hasTwo ? 2 : 1)]), string.Join('.', names[(hasTwo ? 2 : 1)..]));
    }

    private IEnumerable<Chart> TravelTimes() =>
        from times in result.Particles?.TravelTimes ?? []
        group new Trace(
            times.Outlet,
            charts.Shown(times.Cumulative().Select(row => row.Age), Dimension.Time),
            charts.Shown(times.Cumulative().Select(row => row.Share * times.Mass), Dimension.Mass)
        ) by times.Solute into solute
        select new Chart(
            charts.Label("travel time", Dimension.Time),
            charts.Label($"{solute.Key} that took less", Dimension.Mass),
            [.. solute.Take(SeriesCharts.MostTraces)]
        );

    /// <summary>A store is drawn as its gain since time 0, so that it can share an axis with the flows.</summary>
    private void AddBudgets(Page page)
    {
        (Column Column, Trace Trace)[] lines =
        [
            .. from column in result.Budget.Columns.Skip(1).Take(400)
            let trace = charts.Trace(result.Budget, column, column.Name.Split('.', 2)[1])
            let gain = trace.Name.StartsWith("storage", StringComparison.Ordinal)
                ? trace with
                {
                    Name = $"{trace.Name}, gain",
                    Y = Array.ConvertAll(trace.Y, value => value - trace.Y[0]),
                }
                : trace
            where !IsEmpty(gain) || gain.Name == "error"
            select (column, gain),
        ];
        page.Charts(
            "Budgets",
            lines
                .GroupBy(line => (Name: line.Column.Name.Split('.')[0], line.Column.Dimension), line => line.Trace)
                .Take(MostQuantities)
                .Select(budget =>
                    charts.InTime(
                        budget.Key.Name,
                        budget.Key.Dimension,
                        budget.OrderByDescending(trace => trace.Y.Max(Math.Abs)).Take(SeriesCharts.MostTraces)
                    )
                )
        );
        page.Table(
            ["since time 0; what enters is positive", "amount", "unit"],
            lines.Select(line =>
                (string[])
                    [$"{line.Column.Name.Split('.')[0]}.{line.Trace.Name}", Axis.Label(line.Trace.Y[^1], 6), deck.Units.Label(line.Column.Dimension)]
            )
        );
        page.Table(
            ["balance", "error, as a share of what moved"],
            RunWarnings.Balances(result).Select(balance => (string[])[balance.Name, $"{balance.Error:0.0e0}"])
        );
    }

    private void AddHistory(Page page)
    {
        Trace[] counts =
        [
            .. result.History.Columns.Skip(1).Select(column => charts.Trace(result.History, column, column.Name)).Where(trace => !IsEmpty(trace)),
        ];
        IEnumerable<Trace> steps =
            from count in counts
            where count.Name.EndsWith("steps", StringComparison.Ordinal)
            select new Trace(
                count.Name,
                count.X[1..],
                [.. count.X.Skip(1).Select((time, row) => (time - count.X[row]) / Math.Max(count.Y[row + 1] - count.Y[row], 1))]
            );
        page.Charts(
            "The solver",
            [
                charts.InTime("mean step between rows", Dimension.Time, steps).Logarithmic(12),
                charts.InTime("count so far", Dimension.None, counts).Logarithmic(12),
            ]
        );
        if (result.NegativeCouplings > 0)
        {
            page.Paragraph(
                $"{result.NegativeCouplings:N0} edges have a negative coupling, from obtuse or skewed cells. They are kept, and may slow the solver or let heads overshoot a little."
            );
        }
    }
}
