using Suft3D.IO.Tables;
using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>A curve from a table, calibrated and cleaned.</summary>
/// <param name="Cleaned">With each step.</param>
/// <param name="Column">The table's, from which it came.</param>
/// <param name="RawName">That column's.</param>
/// <param name="RawUnit">Null if nobody has named it.</param>
/// <param name="Tally">What became of the table's rows, in words.</param>
internal sealed record Readings(CleanedCurve Cleaned, int Column, string RawName, string? RawUnit, string Tally)
{
    public SignalCalibration? Calibration { get; private init; }

    /// <summary>The keys that repeat the cleaning, as YAML. A path in them is whole.</summary>
    public (string Key, string Value)[] Settings { get; init; } = [];

    public string Name => Calibration?.Name ?? RawName;

    public string? Unit => Calibration?.Unit ?? RawUnit;

    /// <summary>Each step, as a sentence.</summary>
    public IEnumerable<string> Steps => Cleaned.Steps.Select(step => $"{char.ToUpperInvariant(step.Name[0])}{step.Name[1..]}: {step.Description}.");

    /// <summary>A row that lacks one of a calibration's signals is passed over.</summary>
    public static Readings Of(RawRecord record, SignalCalibration? calibration)
    {
        int column = calibration?.Columns[0] ?? record.ChooseColumn();
        (BreakthroughCurve raw, int[] rows, string tally) = ReadingColumn.Read(record.Table, record.Times, column, record.Weights());
        if (rows.Length == 0)
        {
            throw new InputException(record.Table.Header, $"the column {InputException.Quote(record.Table.Names[column])} has no values");
        }

        var cleaned = new CleanedCurve(raw);
        if (calibration is not null)
        {
            double[][] others = [.. calibration.Columns.Skip(1).Select(other => record.Table.Readings(other).Values)];
            BreakthroughCurve converted = raw.Select((k, signal) => calibration.Convert([signal, .. others.Select(values => values[rows[k]])]));
            string description = $"{calibration.Name} in {calibration.Unit}, by {calibration.Description}";
            cleaned = cleaned.Then(CleanedCurve.CalibrationStep, description, converted.Where(k => double.IsFinite(converted.Values[k])));
        }

        return new(cleaned, column, record.Table.Names[column], record.UnitOf(column), tally) { Calibration = calibration };
    }
}
