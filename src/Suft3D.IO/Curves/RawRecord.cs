using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Curves;

/// <summary>A table that holds a measured curve, and how a command or a deck reads what the user says about it.</summary>
/// <param name="Table">As it was read.</param>
/// <param name="Times">By row, from the injection.</param>
internal sealed record RawRecord(Table Table, double[] Times)
{
    /// <summary>The tracer's column, of those that have no other use. It is not asked for if a calibration names its own.</summary>
    public required Func<int[], int> ChooseAmong { get; init; }

    public int[] Used { get; init; } = [];

    public int? WeightColumn { get; init; }

    /// <summary>By row. They overrule that column.</summary>
    public IReadOnlyDictionary<int, double> TypedWeights { get; init; } = new Dictionary<int, double>();

    /// <summary>The unit that the user gives, over the header's.</summary>
    public string? Unit { get; init; }

    /// <summary>Reads a time or a date, into the unit of <see cref="Times"/>.</summary>
    public required Func<Value, double> Instant { get; init; }

    public required Func<Value, double> Duration { get; init; }

    /// <summary>Reads a value of the curve, into the unit of some readings.</summary>
    public required Func<Value, Readings, double> Level { get; init; }

    public int ChooseColumn() => ChooseAmong([.. Used, WeightColumn ?? -1]);

    /// <summary>By row, if there are any.</summary>
    public double[]? Weights()
    {
        double[]? read = WeightColumn is { } column ? Table.Numbers(column) : null;
        return TypedWeights.Count == 0 ? read : [.. Enumerable.Range(0, Table.RowCount).Select(row => TypedWeights.GetValueOrDefault(row, read?[row] ?? 1))];
    }

    public string? UnitOf(int column) => Unit ?? Table.Headings[column].Unit;
}
