using Suft3D.Flow;

namespace Suft3D.Simulations;

/// <summary>How wrong one series is on account of its mesh and its steps, by Richardson extrapolation. Values are the worst over time.</summary>
/// <param name="Column">The series.</param>
/// <param name="Size">Its range over time or, if it is constant, its magnitude.</param>
/// <param name="CellChange">Its change when the cells are halved.</param>
/// <param name="StepChange">Its change when the steps are halved.</param>
/// <param name="Order">The order in cell size that a second halving showed, if there was one and it changed anything.</param>
internal sealed record ErrorEstimate(Column Column, double Size, double CellChange, double StepChange, double? Order)
{
    /// <summary>An order outside these bounds is not believed. Without a second halving it is taken to be 1, as it is for steps.</summary>
    public const double LowestOrder = 0.5;
    private const double HighestOrder = 2;

    /// <summary>A change under this share of a series' magnitude is the solvers' own tolerance.</summary>
    private const double Noise = 1e-7;

    public double CellError => CellChange / (1 - Math.Pow(2, -Math.Clamp(Order ?? 1, LowestOrder, HighestOrder)));

    public double StepError => 2 * StepChange;

    public double Error => CellError + StepError;

    /// <summary>The error as a share of the size.</summary>
    public double Share => Error == 0 ? 0 : Error / Size;

    /// <param name="given">The series of the deck as it is.</param>
    /// <param name="smallerCells">Those with cells halved once and, perhaps, twice.</param>
    /// <param name="shorterSteps">Those with steps halved.</param>
    public static ErrorEstimate[] Of(ResultTable given, IReadOnlyList<ResultTable> smallerCells, ResultTable shorterSteps)
    {
        // The flows at time 0 belong to an initial state that no boundary has yet acted on.
        int first = given.RowCount > 1 ? 1 : 0;
        double[] largest = [.. given.Columns.Select(column => Magnitude([.. given[column.Name], .. smallerCells[^1][column.Name]]))];
        return [.. given.Columns.Skip(1).Select(Estimate)];

        ErrorEstimate Estimate(Column column)
        {
            // A series that is nil but for rounding is judged beside the others of its kind.
            double noise = Noise * given.Columns.Index().Where(other => other.Item.Dimension == column.Dimension).Max(other => largest[other.Index]);
            double[] values = [.. given[column.Name], .. smallerCells[^1][column.Name]];
            double range = Math.Max(Range(given[column.Name]), Range(smallerCells[^1][column.Name]));
            double once = Change(given, smallerCells[0]);
            double twice = smallerCells.Count > 1 ? Change(smallerCells[0], smallerCells[1]) : 0;
            double? order = once > 0 && twice > 0 ? Math.Log2(once / twice) : null;
            return new(column, range > noise ? range : Math.Max(Magnitude(values), noise), Math.Max(once, twice), Change(given, shorterSteps), order);

            double Change(ResultTable from, ResultTable to) =>
                Magnitude([.. from[column.Name].Zip(to[column.Name], (a, b) => a - b).Skip(first)]) is var change && change > noise ? change : 0;
        }
    }

    /// <summary>The model with steps half as long as in a run of it, or less. A step's error goes with its square.</summary>
    public static Model WithShorterSteps(Model model, SolverCounts counts)
    {
        model = model with
        {
            TransportSettings = new()
            {
                Tolerance = model.TransportSettings.Tolerance / 4,
                LongestStep = Half(model.TransportSettings.LongestStep, counts.TransportSteps),
            },
        };
        return model is GroundModel { FlowSettings: var flow } ground
            ? ground with
            {
                FlowSettings = flow with
                {
                    Tolerance = flow.Tolerance / 4,
                    Targets = flow.Targets is { } targets ? new StepTargets(targets.Saturation / 2, targets.PressureHead / 2) : null,
                    LongestStep = Half(flow.LongestStep, counts.FlowSteps),
                },
            }
            : model;

        double Half(double longest, long steps) => 0.5 * Math.Min(longest, model.EndTime / Math.Max(steps, 1));
    }

    private static double Magnitude(double[] values) => values.Max(Math.Abs);

    private static double Range(double[] values) => values.Max() - values.Min();
}
