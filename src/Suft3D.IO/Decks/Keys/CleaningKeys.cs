using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The cleaning of a measured curve. <c>analyze</c> and <c>fit</c> take each key as an option too.</summary>
internal sealed class CleaningKeys
{
    private static readonly Shape<Value> Time = Shapes.Unread.Described("time or date");
    private static readonly Shape<Value[]> Stretches = Shapes.Unread.Described("`from..to`").List();

    private static readonly Section Section = new("cleaning", "The steps from a raw record to a curve. They act in this order.");
    private static readonly SignalKeys Signal = new(Section);
    private static readonly Key<Value> From = Section.Optional("from", Time, "Readings before this are left out.");
    private static readonly Key<Value> Until = Section.Optional("until", Time, "Readings after this are left out.");
    private static readonly Key<Value[]> Mask = Section.Optional("mask", Stretches, "Stretches of time to leave out, such as 10h..12h.");
    private static readonly Key<string> TurbidityColumn = Section.Optional("turbidity_column", Shapes.Text, "A column of turbidity, whose stray light is taken off.");
    private static readonly Key<Value> TurbidityFactor =
        Section.Optional("turbidity_factor", Shapes.Unread.Described("value"), "What one unit of turbidity adds. By default it is estimated.");
    private static readonly Key<bool> Despike = Section.Optional("despike", Shapes.Flag, "Leaves out spikes of up to three readings.", "false");
    private static readonly Key<Value> Background = Section.Optional(
        "background",
        Shapes.Unread.Described("value, `constant`, `sloping` or `none`"),
        "What is taken off: a value, the median before the tracer arrives, or a line from there to the record's end."
    );
    private static readonly Key<Value[]> Baseline = Section.Optional("baseline", Stretches, "Stretches of time that hold no tracer, to take the background from.");
    private static readonly Key<Value> Resample = Section.Optional("resample", Shapes.Unread.Described("time"), "Takes the mean of the readings in each step of this length.");

    private readonly Fields fields;
    private readonly RawRecord record;
    private readonly string? timeUnit;
    private readonly List<(string Key, string Value)> settings = [];

    private CleaningKeys(Fields fields, RawRecord record, string? timeUnit)
    {
        this.fields = fields;
        this.record = record;
        this.timeUnit = timeUnit;
    }

    public static IReadOnlyList<Key> Keys => Section.Keys;

    /// <summary>The keys, or a file that holds them.</summary>
    public static Shape<Value> Shape { get; } =
        Section.As(fields => fields.Source).Deferred().Or(
            value => value.Node is DeckScalar { Text: not null },
            Shapes.File.Then((path, value) => value with { Node = CurveReadingKeys.LeaveOut(Load(path, value.Context.Files), value) })
        );

    public static DeckMap Load(string path, InputFiles files) =>
        new YamlReader(InputFiles.Decode(files.Read(path, Limits.DeckBytes)), path).Read() as DeckMap
        ?? throw new InputException(new(path), "expected a map of keys, such as 'despike: true'");

    /// <param name="keys">A map of them.</param>
    /// <param name="record">What they act on.</param>
    /// <param name="timeUnit">Of the record's times.</param>
    /// <param name="byDefault">How the background is found if the keys do not say.</param>
    public static Readings Read(Value keys, RawRecord record, string? timeUnit, BackgroundMethod byDefault) =>
        Section.As(fields => new CleaningKeys(fields, record, timeUnit).Read(byDefault)).Read(keys);

    private static string Written(double number, string? unit) => $"{CsvWriter.Number(number)}{(unit is null ? "" : $" {unit}")}";

    private Readings Read(BackgroundMethod byDefault)
    {
        int? turbidity = fields.Has(TurbidityColumn) ? record.Table.Find(fields.Get(TurbidityColumn)) : null;
        RawRecord tracer = record with { Used = [.. record.Used, turbidity ?? -1] };
        var readings = Readings.Of(tracer, Signal.Read(fields, tracer));
        settings.AddRange(Signal.Settings(fields));
        var plan = new CleaningPlan
        {
            Window = new(TimeOf(From, record.Instant) ?? double.NegativeInfinity, TimeOf(Until, record.Instant) ?? double.PositiveInfinity),
            Masks = StretchesOf(Mask),
            Turbidity = turbidity is { } column ? ReadTurbidity(column) : null,
            TurbidityFactor = turbidity is null ? null : LevelOf(TurbidityFactor, readings),
            RemovesSpikes = fields.Get(Despike),
            ResamplingStep = TimeOf(Resample, value => record.Duration(value) is > 0 and double step ? step : throw value.Error("must be above 0")),
        };
        plan = WithBackground(plan, readings, fields.Has(Baseline) ? BackgroundMethod.Constant : byDefault);
        CleanedCurve cleaned = plan.Apply(readings.Cleaned);
        settings.Add((Despike.Name, plan.RemovesSpikes ? "true" : "false"));
        if (plan.BackgroundLevel is null)
        {
            settings.Add((Background.Name, cleaned.Baseline is null ? "none" : plan.Background == BackgroundMethod.Sloping ? "sloping" : "constant"));
        }

        return readings with { Cleaned = cleaned, Settings = [.. Keys.Join(settings, key => key.Name, setting => setting.Key, (_, setting) => setting)] };
    }

    private CleaningPlan WithBackground(CleaningPlan plan, Readings readings, BackgroundMethod byDefault)
    {
        BackgroundMethod? method = (fields.Has(Background) ? fields.Get(Background).Text : null) switch
        {
            null => byDefault,
            "none" => BackgroundMethod.None,
            "constant" => BackgroundMethod.Constant,
            "sloping" => BackgroundMethod.Sloping,
            [char first, ..] when char.IsLetter(first) => throw fields.At(Background).Mismatch("a value, constant, sloping or none"),
            _ => null,
        };
        return method is { } known
            ? plan with { Background = known, BaselineStretches = known == BackgroundMethod.None ? [] : StretchesOf(Baseline) }
            : plan with { BackgroundLevel = LevelOf(Background, readings) };
    }

    private Tracers.BreakthroughCurve ReadTurbidity(int column)
    {
        settings.Add((TurbidityColumn.Name, Json.Quote(fields.Get(TurbidityColumn))));
        return ReadingColumn.Read(record.Table, record.Times, column) is { Rows.Length: > 0 } read ? read.Curve : throw fields.At(TurbidityColumn).Error("the column has no values");
    }

    private double? TimeOf(Key<Value> key, Func<Value, double> read) => Recorded(key, read, timeUnit);

    private double? LevelOf(Key<Value> key, Readings readings) => Recorded(key, value => record.Level(value, readings), readings.Unit);

    private double? Recorded(Key<Value> key, Func<Value, double> read, string? unit)
    {
        if (!fields.Has(key))
        {
            return null;
        }

        double number = read(fields.Get(key));
        settings.Add((key.Name, Json.Quote(Written(number, unit))));
        return number;
    }

    private Stretch[] StretchesOf(Key<Value[]> key)
    {
        Stretch[] stretches = Array.ConvertAll(fields.Get(key, []), ReadStretch);
        if (stretches.Length > 0)
        {
            settings.Add((key.Name, $"[{string.Join(", ", stretches.Select(stretch => $"{Written(stretch.From, timeUnit)}..{Written(stretch.To, timeUnit)}"))}]"));
        }

        return stretches;
    }

    private Stretch ReadStretch(Value value)
    {
        double[] ends = [.. value.Text.Split("..").Select(end => record.Instant(value with { Node = new DeckScalar(value.Where, end) }))];
        return ends is [double from, double to] && from <= to ? new(from, to) : throw value.Mismatch("two times in order, as in 10h..12h");
    }
}
