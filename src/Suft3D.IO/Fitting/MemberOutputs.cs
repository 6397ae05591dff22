using Suft3D.Calibration;
using Suft3D.Simulations;
using Suft3D.Tracers;

namespace Suft3D.IO.Fitting;

/// <summary>One observation's part of a member's outputs: a value for each of its rows, and then its column's curve.</summary>
/// <param name="DeckIndex">The place of its deck among those that are fitted.</param>
/// <param name="Deck">That deck.</param>
/// <param name="Data">The observation.</param>
/// <param name="Times">Of the curve, or the depths of a profile.</param>
/// <param name="First">Where it begins.</param>
internal sealed record OutputPart(int DeckIndex, FittedDeck Deck, ObservedData Data, double[] Times, int First)
{
    public int FirstOfCurve => First + Data.Rows.Length;

    public int End => FirstOfCurve + Times.Length;

    /// <summary>A time that the run does not reach counts as its end. To drop such members would hide how late the prior can be.</summary>
    public IEnumerable<double> Residuals(double[] outputs) =>
        Data.Residuals(Array.ConvertAll(outputs[First..FirstOfCurve], value => double.IsPositiveInfinity(value) ? Deck.Deck.Model.EndTime : value));
}

/// <summary>What a smoother's member simulates of all the decks, as one vector.</summary>
internal sealed class MemberOutputs
{
    /// <summary>In place of a deck that is left out.</summary>
    public const int NoDeck = -1;

    /// <summary>The curves are kept only to be drawn.</summary>
    private const int MostCurveRows = 1000;

    private readonly CalibrationDecks decks;

    public MemberOutputs(CalibrationDecks decks)
    {
        this.decks = decks;
        foreach ((int index, FittedDeck deck) in decks.All.Index())
        {
            IReadOnlyList<double> rows = deck.Deck.Model.SeriesTimes;
            double[] times = [.. rows.Chunk(1 + (rows.Count / MostCurveRows)).Select(chunk => chunk[^1]).Prepend(0).Distinct().Order()];
            Array.ForEach(deck.Data, data => Parts.Add(new(index, deck, data, data.Observation.Profile is null ? times : data.Observation.Curve!.Times, Length)));
        }
    }

    public List<OutputPart> Parts { get; } = [];

    public int Length => Parts.Count > 0 ? Parts[^1].End : 0;

    public double[] Residuals(double[] outputs, int leftOut) => [.. Parts.Where(part => part.DeckIndex != leftOut).SelectMany(part => part.Residuals(outputs))];

    /// <summary>Runs every deck but one. A time that is not reached is infinite.</summary>
    /// <exception cref="ModelException">A run fails.</exception>
    public double[] Simulate(double[] values, IReadOnlyList<FieldSample> fields, int leftOut)
    {
        double[] outputs = new double[Length];
        foreach (IGrouping<int, OutputPart> deck in Parts.Where(part => part.DeckIndex != leftOut).GroupBy(part => part.DeckIndex))
        {
            (RunResult result, double[][] simulated) = decks.Simulate(deck.Key, values, fields);
            foreach ((OutputPart part, double[] own) in deck.Zip(simulated))
            {
                BreakthroughCurve curve = part.Data.Observation.Simulated(result);
                double[] all = [.. own.Zip(part.Data.Rows, Known), .. part.Times.Select(curve.NearestAt)];
                all.CopyTo(outputs, part.First);
            }
        }

        return Array.TrueForAll(Residuals(outputs, leftOut), double.IsFinite) ? outputs : throw new ModelException("an observed value cannot be compared with the run's");

        static double Known(double value, Comparison row) => double.IsNaN(value) && row.Dimension == Dimension.Time ? double.PositiveInfinity : value;
    }
}
