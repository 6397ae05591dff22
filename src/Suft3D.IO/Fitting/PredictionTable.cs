using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>One observed value beside the members' bands.</summary>
/// <param name="Part">Its observation.</param>
/// <param name="Row">The value.</param>
/// <param name="Prior">Before the data.</param>
/// <param name="Posterior">After them.</param>
/// <param name="LeftOut">After all the data but those of its own deck, if that was tried.</param>
internal sealed record Prediction(OutputPart Part, Comparison Row, Band Prior, Band Posterior, Band? LeftOut)
{
    public bool IsFitted => Part.Data.Observation.Weight > 0;

    public UnitSystem Units => Part.Deck.Deck.Units;
}

/// <summary>The bands of a smoother's members against the observations. They are of the model's values, with no error of measurement added.</summary>
/// <param name="outputs">Their layout.</param>
/// <param name="state">The smoother at its end.</param>
/// <param name="without">By deck: the smoother that left it out.</param>
internal sealed class PredictionTable(MemberOutputs outputs, SmootherState state, IReadOnlyDictionary<int, SmootherState> without)
{
    public const string Name = "predictions.csv";

    private const int MostCharts = 30;

    public Prediction[] All { get; } =
    [
        .. from part in outputs.Parts
        from row in part.Data.Rows.Index()
        let output = part.First + row.Index
        let leftOut = without.TryGetValue(part.DeckIndex, out SmootherState? other) ? PosteriorAt(other, output) : (Band?)null
        select new Prediction(part, row.Item, PriorAt(state, output), PosteriorAt(state, output), leftOut),
    ];

    /// <summary>The features, and the readings that are too few to make a curve.</summary>
    public TextTable Features =>
        new(
            ["column", "feature", "observed", "prior: median (5 to 95 %)", "posterior", .. without.Count > 0 ? ["with its deck left out"] : Array.Empty<string>()],
            [
                .. from entry in All
                where entry.Row.Time is null || entry.Part.Data.Rows.Length < Observation.FewestInACurve
                let bands = ((Band?[])[entry.Prior, entry.Posterior, entry.LeftOut]).Take(without.Count > 0 ? 3 : 2)
                let shown = bands.Select(band => band is null ? "-" : BandText.Of(band.Value, entry.Row.Dimension, entry.Units))
                select (string[])[entry.Row.Column, .. ComparisonText.Of(entry.Row, entry.Units)[..2], .. shown],
            ]
        );

    /// <summary>How often the bands hold observations that they have not seen, in words.</summary>
    public IEnumerable<string> Coverage
    {
        get
        {
            bool[] unweighted = [.. All.Where(entry => !entry.IsFitted).Select(entry => entry.Posterior.Covers(entry.Row.Observed!.Value))];
            bool[] leftOut = [.. All.Where(entry => entry.LeftOut is not null).Select(entry => entry.LeftOut!.Value.Covers(entry.Row.Observed!.Value))];
            return from unseen in ((bool[] Covered, string Which)[])[(unweighted, "that had no weight"), (leftOut, "when their decks are left out")]
                   where unseen.Covered.Length > 0
                   select $"The 90 % bands hold {unseen.Covered.Count(covered => covered)} of the {unseen.Covered.Length} observed values {unseen.Which}.";
        }
    }

    public IEnumerable<Chart> Charts => outputs.Parts.Take(MostCharts).Select(ChartOf);

    public void Write(ResultFolder folder)
    {
        IEnumerable<string> bands = from kind in (string[])["prior", "posterior", "left_out"] from share in (string[])["p05", "p50", "p95"] select $"{kind}.{share}";
        folder.Write(Name, stream => CsvWriter.Write(stream, ["deck", "column", "feature", "time", "unit", "fitted", "observed", .. bands, "depth"], All.Select(Cells)));
    }

    private static Band PriorAt(SmootherState of, int output) => Band.Of(of.Members.Where(member => member.PriorOutputs is not null).Select(member => member.PriorOutputs![output]));

    private static Band PosteriorAt(SmootherState of, int output) => Band.Of(of.Survivors.Select(member => member.Outputs![output]));

    private static IEnumerable<string> Cells(Prediction entry)
    {
        double size = entry.Units.Size(entry.Row.Dimension);
        double?[] leftOut = entry.LeftOut is { } band ? BandText.Numbers(band, size) : [null, null, null];
        double?[] numbers = [entry.Row.Observed / size, .. BandText.Numbers(entry.Prior, size), .. BandText.Numbers(entry.Posterior, size), .. leftOut];
        return
        [
            CsvWriter.Text(entry.Part.Deck.Name),
            CsvWriter.Text(entry.Row.Column),
            entry.Row.Feature,
            CsvWriter.Number(entry.Row.Time / entry.Units.Size(Dimension.Time)),
            entry.Units.Label(entry.Row.Dimension),
            entry.IsFitted ? "yes" : "no",
            .. numbers.Select(CsvWriter.Number),
            CsvWriter.Number(entry.Row.Depth / entry.Units.Size(Dimension.Length)),
        ];
    }

    private Chart ChartOf(OutputPart part)
    {
        var charts = new SeriesCharts(part.Deck.Deck.Units, part.Deck.Deck.Start);
        Column column = part.Data.Observation.Column;
        Column axis = part.Data.Observation.Axis;
        double[] times = charts.Shown(part.Times, axis.Dimension);
        Band[] prior = [.. part.Times.Select((_, row) => PriorAt(state, part.FirstOfCurve + row))];
        Band[] posterior = [.. part.Times.Select((_, row) => PosteriorAt(state, part.FirstOfCurve + row))];
        Trace[] traces =
        [
            Between("prior, 5 to 95 %", prior, Trace.Grey),
            Between("posterior, 5 to 95 %", posterior, 0),
            new("its median", times, Shown(posterior, band => band.Median)),
            .. charts.Observed(part.Data.Observation, part.Deck.Deck.Model.EndTime),
        ];
        Chart chart = charts.InTime(column.Name, column.Dimension, traces);
        chart = part.Data.Observation.Profile is null ? chart : chart with { XLabel = charts.Label(axis.Name, axis.Dimension), Calendar = null };
        return chart with { Title = part.Deck.Name + (part.Data.Observation.Weight > 0 ? "" : ", not fitted") };

        double[] Shown(Band[] bands, Func<Band, double> quantile) => charts.Shown(bands.Select(quantile), column.Dimension);

        Trace Between(string name, Band[] bands, int colour) =>
            new(name, times, Shown(bands, band => band.Lower), Stroke.Band) { Upper = Shown(bands, band => band.Upper), Colour = colour };
    }
}
