using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Tracers;

namespace Suft3D.IO.Curves;

/// <summary>A discharge that varies, in m³ for each of a curve's units of time, and on that curve's clock.</summary>
internal sealed record DischargeFile(Discharge Discharge, string Understood)
{
    public static Quantity Flow { get; } = new Quantity("volume/time", Dimension.Discharge).Above(0);

    /// <summary>The curve's times must have a unit.</summary>
    public static DischargeFile Read(Table table, CurveChoices choices, CurveFile curve)
    {
        string path = table.Header.File;
        var clock = new CurveClock(table, choices with { Start = curve.Start?.ToString() ?? choices.Start });
        int[] candidates = [.. table.ColumnsWhere(table.HasNumbers).Except(clock.Columns)];
        int[] flows = Array.FindAll(candidates, column => Units.UnitLabel.Parse(table.Headings[column].Unit)?.Dimension == Dimension.Discharge);
        int column =
            choices.Column is not null ? table.Find(choices.Column)
            : (flows.Length > 0 ? flows : candidates) is [int only] ? only
            : throw new InputException(table.Header, $"say which column is the discharge with --flow-column: {table.List(candidates)}");
        string unit = choices.Unit ?? table.Headings[column].Unit ?? throw new InputException(new(path), "the discharge has no unit; give --flow-unit");
        double seconds = curve.TimeSize!.Value;
        double size = seconds * Flow.SizeOf(unit, cause => new InputException(new(path), cause));
        (BreakthroughCurve record, int[] rows, string tally) = ReadingColumn.Read(table, clock.Times, column);
        if (Array.FindIndex(record.Values, value => value < 0) is >= 0 and int negative)
        {
            throw table.Error(rows[negative], column, "a discharge cannot be negative; if that stands for no value, give --missing");
        }

        if (record.Times.Distinct().Count() < 2 || record.Peak == 0)
        {
            throw new InputException(new(path), "a discharge that varies needs readings at two times, and some flow");
        }

        double stretch = (clock.Size ?? seconds) / seconds;
        var converted = new BreakthroughCurve(Array.ConvertAll(record.Times, time => stretch * time), Array.ConvertAll(record.Values, value => size * value));
        string understood = $"{InputException.Quote(table.Names[column])}, in {unit}. {clock.Description}, and run from {record.Times[0]:G6} to {record.Times[^1]:G6}. {tally}";
        return new(new Discharge(converted.Merged()), understood);
    }
}
