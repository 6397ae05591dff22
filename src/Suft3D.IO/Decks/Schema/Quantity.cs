using System.Globalization;
using System.Text.RegularExpressions;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;

namespace Suft3D.IO.Decks.Schema;

/// <summary>A number of one dimension within limits, written bare in the deck's units or with a unit. It is read into SI.</summary>
internal sealed partial record Quantity(string Name, Dimension Dimension)
{
    /// <summary>Nothing physical is beyond these in SI, and products of such numbers cannot overflow.</summary>
    private const double Largest = 1e30,
        Smallest = 1e-40;

    public static Quantity Number { get; } = new("number", Dimension.None);

    public static Quantity Share { get; } = Number.AtLeast(0).AtMost(1);

    public static Quantity Length { get; } = new("length", Dimension.Length);

    public static Quantity Duration { get; } = new("time", Dimension.Time);

    public static Quantity PerLength { get; } = new("1/length", Dimension.PerLength);

    public static Quantity PerTime { get; } = new("1/time", Dimension.PerTime);

    public static Quantity Velocity { get; } = new("length/time", Dimension.Velocity);

    public static Quantity Diffusivity { get; } = new("area/time", Dimension.Diffusivity);

    public static Quantity Concentration { get; } = new Quantity("mass/volume", Dimension.Concentration).AtLeast(0);

    /// <summary>Written in degrees, and read as radians.</summary>
    public static Shape<double> Angle { get; } = Number.AtLeast(-360).AtMost(360).Shape.Described("degrees").Then(double.DegreesToRadians);

    /// <summary>A time counted from the start, or a date if the deck has <c>time.start</c>.</summary>
    public static Shape<double> Instant { get; } =
        new("time or date", value => DateFormat.ParseUnambiguous(value.Text) is { } date ? SecondsTo(date, value) : Duration.Read(value))
        {
            Form = new Form.Scalar(),
        };

    public Shape<double> Shape =>
        new(Bounds.Length > 0 ? $"{Name}, {Bounds}" : Name, Read) { Form = new Form.Number(IsWhole: false, [.. UnitlessBounds]) };

    private (double Value, bool IsAllowed) Lower { get; init; } = (double.NegativeInfinity, false);

    private (double Value, bool IsAllowed) Upper { get; init; } = (double.PositiveInfinity, false);

    /// <summary>With a dimension, a bound says no more than a bare number's sign.</summary>
    private IEnumerable<(string Name, double Value)> UnitlessBounds =>
        Dimension == Dimension.None
            ? (
                ((string, double)[])
                    [(Lower.IsAllowed ? "minimum" : "exclusiveMinimum", Lower.Value), (Upper.IsAllowed ? "maximum" : "exclusiveMaximum", Upper.Value)]
            ).Where(bound => double.IsFinite(bound.Item2))
        : Lower.Value >= 0 ? [(Lower is (0, true) ? "minimum" : "exclusiveMinimum", 0)]
        : [];

    private string Bounds =>
        string.Join(
            " and ",
            (
                (string[])
                    [
                        double.IsFinite(Lower.Value) ? $"{(Lower.IsAllowed ? "at least" : "above")} {Limit(Lower.Value)}" : "",
                        double.IsFinite(Upper.Value) ? $"{(Upper.IsAllowed ? "at most" : "below")} {Limit(Upper.Value)}" : "",
                    ]
            ).Where(words => words.Length > 0)
        );

    /// <summary>A quantity that is known only by its dimension.</summary>
    public static Quantity Of(Dimension dimension) => new($"value in {UnitSystem.Si.Label(dimension)}", dimension);

    /// <summary>A number and whatever follows it. Null if the text starts with none.</summary>
    public static (double Number, string Unit)? Split(string text) =>
        text.Length < 100 && Written().Match(text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('−', '-')) is { Success: true } match
            ? (double.Parse(match.Groups["number"].Value, NumberStyles.Float), match.Groups["unit"].Value)
            : null;

    public Quantity Above(double limit) => this with { Lower = (limit, false) };

    public Quantity AtLeast(double limit) => this with { Lower = (limit, true) };

    public Quantity Below(double limit) => this with { Upper = (limit, false) };

    public Quantity AtMost(double limit) => this with { Upper = (limit, true) };

    public double Read(Value value)
    {
        (double number, string unit) = (value.Node is DeckScalar { Text: not null } ? Split(value.Text) : null) ?? throw value.Mismatch($"a number ({Name})");
        double si =
            number
            * (
                unit.Length == 0 ? value.Context.Units.Size(Dimension)
                : unit[0] == ','
                    ? throw value.Error($"write decimals with a point, not a comma, and no thousands separator: {InputException.Quote(value.Text)}")
                : UnitLabel.SplitFactor(unit).Unit != unit ? throw value.Mismatch("one number and its unit, with no space within the number")
                : SizeOf(unit, value.Error)
            );
        if (Fault(si) is { } fault)
        {
            throw value.Error($"{fault}, but is {InputException.Quote(value.Text)}");
        }

        value.Context.Quantities.Add((value.Path, si, Dimension));
        return si;
    }

    /// <summary>The SI size of a unit that must be of this dimension.</summary>
    public double SizeOf(string text, Func<string, InputException> error)
    {
        if (text == "ppt")
        {
            throw error("'ppt' may be parts per trillion or per thousand; give the unit as ng/L or g/L.");
        }

        Unit unit = UnitLabel.Parse(text)
            ?? throw error(
                $"{InputException.Quote(text)} is not a known unit. Units are built from {string.Join(", ", Unit.Symbols)}, as in m3/h or 1/m."
            );
        return unit.Dimension == Dimension
            ? unit.Size
            : throw error(
                $"the unit {InputException.Quote(text)} has the wrong dimension; this is {(Dimension == Dimension.None ? "a pure number" : $"a {Name}, such as {UnitSystem.Si.Label(Dimension)}")}"
            );
    }

    /// <summary>What is wrong with an SI value, if anything.</summary>
    public string? Fault(double si) =>
        !(Math.Abs(si) <= Largest) || (si != 0 && Math.Abs(si) < Smallest && Dimension != Dimension.Concentration && Dimension != Dimension.None)
            ? $"must be between {Smallest:G1} and {Largest:G1} in size, in SI units"
        : (Lower.IsAllowed ? si < Lower.Value : si <= Lower.Value) || (Upper.IsAllowed ? si > Upper.Value : si >= Upper.Value) ? $"must be {Bounds}"
        : null;

    private static double SecondsTo(Timestamp date, Value value)
    {
        Timestamp start = value.Context.Start ?? throw value.Error("a date needs the run's own date, time.start");
        if (date.MayBeOnAnotherClockThan(start))
        {
            value.Warn("only one of this date and time.start has a time zone, so they are taken to be on the same clock");
        }

        return date.SecondsSince(start);
    }

    [GeneratedRegex(@"^(?<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(?<unit>.*)$")]
    private static partial Regex Written();

    private string Limit(double si) => si == 0 ? "0" : UnitSystem.Si.Show(si, Dimension);
}
