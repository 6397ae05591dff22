using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;
using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>What a user may say about a curve's file. Anything left out is read from the file, if the file settles it.</summary>
internal sealed record CurveChoices
{
    public string? Column { get; init; }

    public string? TimeColumn { get; init; }

    public string? WeightColumn { get; init; }

    /// <inheritdoc cref="RawRecord.TypedWeights"/>
    public IReadOnlyDictionary<int, double> Weights { get; init; } = new Dictionary<int, double>();

    public string? Unit { get; init; }

    public string? TimeUnit { get; init; }

    /// <summary>When the tracer went in: a date, or a time in the file's unit.</summary>
    public string? Start { get; init; }

    public DateOrder? Dates { get; init; }

    public NumberChoices Numbers { get; init; } = new();

    /// <summary>The keys of <see cref="CleaningKeys"/>.</summary>
    public IReadOnlyList<DeckEntry> Cleaning { get; init; } = [];

    /// <summary>How the background is found if those do not say.</summary>
    public BackgroundMethod Background { get; init; }

    /// <summary>Columns that hold something other than the tracer.</summary>
    public string[] OtherColumns { get; init; } = [];
}

/// <summary>A cleaned curve in its file's own units, which are null where nobody has named them. Times count from the injection.</summary>
internal sealed record CurveFile(Readings Readings, string? TimeUnit, Timestamp? Start, string Understood)
{
    private const int FewestReadings = 5;

    /// <summary>What it was read from.</summary>
    public required Table Table { get; init; }

    /// <summary>How it was read.</summary>
    public required CurveChoices Choices { get; init; }

    public required InputFiles Files { get; init; }

    public string Path => Table.Header.File;

    public BreakthroughCurve Curve => Readings.Cleaned.Curve;

    public string Name => Readings.Name;

    public string? ValueUnit => Readings.Unit;

    /// <summary>The seconds in its unit of time.</summary>
    public double? TimeSize => UnitLabel.Parse(TimeUnit)?.Size;

    /// <summary>The kg/m³ in its unit of value, if that is a concentration.</summary>
    public double? ValueSize => UnitLabel.Parse(ValueUnit) is { } unit && unit.Dimension == Dimension.Concentration ? unit.Size : null;

    /// <summary>What to say where a mass is wanted of values that are no concentration.</summary>
    public string NoConcentration =>
        ValueUnit switch
        {
            null => "the values have no unit; give --unit",
            "ppt" => "'ppt' may be parts per trillion or per thousand; give --unit ng/L or --unit g/L",
            _ => $"the values are in {InputException.Quote(ValueUnit)}, which is no concentration; give --calibration, --factor or --unit",
        };

    public static CurveFile Read(string path, CurveChoices choices)
    {
        var files = new InputFiles();
        return Read(TableReader.Read(files.Read(path, Limits.TableBytes), path, choices.Numbers), choices, files);
    }

    public static CurveFile Read(Table table, CurveChoices choices, InputFiles files)
    {
        string path = table.Header.File;
        var context = new DeckContext(path, files);
        var clock = new CurveClock(table, choices);
        var record = new RawRecord(table, clock.Times)
        {
            ChooseAmong = used => choices.Column is null ? OnlyTracer(table, used) : table.Find(choices.Column),
            Used = [.. clock.Columns, .. choices.OtherColumns.Select(table.Find)],
            WeightColumn = choices.WeightColumn is null ? null : table.Find(choices.WeightColumn),
            TypedWeights = choices.Weights,
            Unit = choices.Unit,
            Instant = clock.Instant,
            Duration = value => InUnit(value, clock.Unit),
            Level = (value, readings) => InUnit(value, readings.Unit),
        };
        var keys = new Value(new DeckMap(new(path), choices.Cleaning), "", new(path), context);
        Readings readings = CleaningKeys.Read(keys, record, clock.Unit, choices.Background);
        if (readings.Cleaned.Curve.Times.Distinct().Count() < FewestReadings)
        {
            throw new InputException(new(path), $"a curve needs readings at {FewestReadings} times or more, from the injection on");
        }

        if (CurveReadingKeys.Written(choices) is { } options)
        {
            readings = readings with { Settings = [(CurveReadingKeys.Name, options), .. readings.Settings] };
        }

        double[] times = readings.Cleaned.Raw.Times;
        string understood =
            $"{table.Layout}. Values are {InputException.Quote(readings.RawName)}, in {readings.RawUnit ?? "no stated unit"}. {clock.Description}"
            + $", and run from {times[0]:G6} to {times[^1]:G6}. {readings.Tally}";
        return new CurveFile(readings, clock.Unit, clock.Start, understood) { Table = table, Choices = choices, Files = files };
    }

    /// <summary>A number in one of the curve's units, or with a unit of its own.</summary>
    public static double InUnit(Value value, string? unit)
    {
        (double number, string written) = Quantity.Split(value.Text) ?? throw value.Mismatch("a number");
        double? factor = written.Length == 0 ? 1 : unit is null ? null : UnitLabel.Conversion(written, unit);
        return number * factor is { } converted && double.IsFinite(converted) ? converted : throw value.Mismatch(unit is null ? "a bare number, as the curve has no unit" : $"a number in {unit}");
    }

    /// <summary>The figures of its tracer test, from what is known of the discharge, the injected mass (kg) and the distance (m).</summary>
    public TracerTestFigures Figures(Discharge? discharge, double? mass, double? distance) =>
        mass is not null && ValueSize is null ? throw new InputException(new("--mass"), $"it needs a unit of concentration, but {NoConcentration}")
        : mass is not null && TimeSize is null ? throw new InputException(new("--mass"), "it needs a unit of time; give --time-unit")
        : new(new CurveAnalysis(Curve), discharge)
        {
            Distance = distance,
            InjectedMass = mass,
            ConcentrationUnit = ValueSize,
            TimeUnit = TimeSize,
        };

    /// <summary>Of its table.</summary>
    public int RowNearest(double time) => new CurveClock(Table, Choices).Times.Index().MinBy(row => Math.Abs(row.Item - time)).Index;

    public string ShowTime(double time) => $"{time:G5}{(TimeUnit is null ? "" : $" {TimeUnit}")}";

    private static int OnlyTracer(Table table, int[] used) =>
        table.TracerColumns(used) switch
        {
            [int only] => only,
            [] => throw new InputException(table.Header, "it has no column of values"),
            int[] several => throw new InputException(table.Header, $"it has several columns of values; say which with --column: {table.List(several)}"),
        };
}
