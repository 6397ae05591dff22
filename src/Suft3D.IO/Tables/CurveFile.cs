using Suft3D.IO.Units;
using Suft3D.Tracers;

namespace Suft3D.IO.Tables;

/// <summary>What a user may say about a curve's file. Anything left out is read from the file, if the file settles it.</summary>
internal sealed record CurveChoices
{
    public string? Column { get; init; }

    public string? TimeColumn { get; init; }

    public string? WeightColumn { get; init; }

    public string? Unit { get; init; }

    public string? TimeUnit { get; init; }

    /// <summary>When the tracer went in: a date, or a time in the file's unit.</summary>
    public string? Start { get; init; }

    public DateOrder? Dates { get; init; }

    public char? DecimalMark { get; init; }
}

/// <summary>A curve in its file's own units, which are null where nobody has named them. Times count from the injection.</summary>
internal sealed record CurveFile(BreakthroughCurve Curve, string Name, string? TimeUnit, string? ValueUnit, DateTime? Start, string Understood)
{
    private const int FewestReadings = 5;

    /// <summary>The seconds in its unit of time.</summary>
    public double? TimeSize => TimeUnit is null ? null : Unit.Parse(TimeUnit)!.Value.Size;

    /// <summary>The kg/m³ in its unit of value, if that is a concentration.</summary>
    public double? ValueSize => Unit.Parse(ValueUnit ?? "") is { } unit && unit.Dimension == Dimension.Concentration ? unit.Size : null;

    public static CurveFile Read(string path, CurveChoices choices)
    {
        Table table = TableReader.Read(new InputFiles().Read(path, Limits.TableBytes), path, choices.DecimalMark);
        int when = choices.TimeColumn is null ? table.TimeColumn : table.Find(choices.TimeColumn),
            weight = choices.WeightColumn is null ? -1 : table.Find(choices.WeightColumn);
        int column =
            choices.Column is not null ? table.Find(choices.Column)
            : table.TracerColumns(when, weight) is var candidates && candidates is [int only] ? only
            : throw new InputException(
                table.Header,
                candidates.Length == 0
                    ? "it has no column of values"
                    : $"it has several columns of values; say which with --column: {table.List(candidates)}"
            );
        string? timeUnit = choices.TimeUnit ?? (table.HasDates(when) ? "h" : table.Units[when] ?? table.UnitInName(when));
        if (timeUnit is not null && Unit.Parse(timeUnit)?.Dimension != Dimension.Time)
        {
            throw new InputException(
                table.Header,
                $"{InputException.Quote(timeUnit)} is not a unit of time; give one with --time-unit, such as h or d"
            );
        }

        (double[] times, DateTime? start) = ReadTimes(table, when, timeUnit, choices);
        BreakthroughCurve curve = table.Curve(times, column, weight, 1);
        if (curve.Times.Distinct().Count() < FewestReadings)
        {
            throw new InputException(new(path), $"a curve needs readings at {FewestReadings} times or more");
        }

        string? unit = choices.Unit ?? table.Units[column];
        return new CurveFile(
            curve,
            table.Names[column],
            timeUnit,
            unit,
            start,
            $"{table.Layout}. Values are {InputException.Quote(table.Names[column])}, in {unit ?? "no stated unit"}. Times are {InputException.Quote(table.Names[when])}, in {timeUnit ?? "no stated unit"}"
                + $"{(start is null ? "" : $" from {start:yyyy-MM-dd HH:mm:ss}")}, and run from {curve.Times[0]:G6} to {curve.Times[^1]:G6}. {Table.Tally(curve, times)}"
        );
    }

    private static (double[] Times, DateTime? Start) ReadTimes(Table table, int column, string? unit, CurveChoices choices)
    {
        if (!table.HasDates(column))
        {
            double origin =
                choices.Start is null ? 0
                : double.TryParse(choices.Start, System.Globalization.NumberStyles.Float, null, out double given) && double.IsFinite(given) ? given
                : throw new InputException(new("--start"), "the file has elapsed times, so give a number in their unit");
            return (Array.ConvertAll(table.Numbers(column), time => time - origin), null);
        }

        DateTime[] dates = table.Dates(column, choices.Dates);
        DateTime start = choices.Start is null
            ? dates.Min()
            : DateFormat.ParseIso(choices.Start)
                ?? throw new InputException(new("--start"), "the file has dates, so give one, such as '2024-03-17 14:00'");
        double size = Unit.Parse(unit!)!.Value.Size;
        return (Array.ConvertAll(dates, date => (date - start).TotalSeconds / size), start);
    }
}
