using System.CommandLine;
using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;

namespace Suft3D.Cli;

/// <summary>The options that steer a blind fit. Parameters go by the names and units that it prints.</summary>
internal sealed partial class FitControlOptions
{
    private readonly Option<string[]> fix = new("--fix") { Description = "Holds a parameter, as in peclet=50 or paths[0].transit_time=10h.", HelpName = "name=value" };
    private readonly Option<string[]> bound = new("--bound") { Description = "Limits one, as in peclet=10..200. Either end may be left out.", HelpName = "name=from..to" };
    private readonly Option<string[]> prefer = new("--prefer") { Description = "Draws one toward a value, by a Tikhonov term.", HelpName = "name=value" };
    private readonly Option<string[]> alike = new("--alike") { Description = "Draws the channels' values of one toward each other.", HelpName = "name" };
    private readonly QuantityOption weight = new("--regularization", Quantity.Number.Above(0), "The weight of those terms. By default 1: a factor e is one standard deviation.");
    private readonly QuantityOption target = new(
        "--target-phi",
        Quantity.Number.Above(0),
        "Recommends the simplest least-squares fit that reaches this PHI, and raises that weight until it only just does."
    );
    private readonly Option<string?> mass = new("--mass") { Description = "What was injected. The channels hold no more.", HelpName = "mass" };
    private readonly Option<bool> leastSquares = new("--least-squares") { Description = "Bodin's plain least squares, in place of the error model." };

    public FitControlOptions(Command command) => Array.ForEach<Option>([fix, bound, prefer, alike, weight, target, mass, leastSquares], command.Add);

    public bool IsLeastSquares(ParseResult parsed) => parsed.GetValue(leastSquares) || target.Read(parsed) is not null;

    /// <param name="parsed">The command.</param>
    /// <param name="units">Of the fit.</param>
    /// <param name="names">Of the parameters of the models that are tried.</param>
    /// <param name="mostChannels">That are tried.</param>
    public ChannelControls Read(ParseResult parsed, ChannelUnits units, string[] names, int mostChannels)
    {
        var controls = new ChannelControls
        {
            Parameters =
            [
                .. Each(fix, (control, value) => control with { Fixed = Size(control, value, units) }),
                .. Each(bound, (control, value) => Bounded(control, value, units)),
                .. Each(prefer, (control, value) => control with { Preferred = Size(control, value, units) }),
                .. Each(alike, (control, value) => value.Text.Length == 0 ? control with { IsAlike = true } : throw value.Error("it takes a name alone")),
            ],
            TargetPhi = target.Read(parsed),
            IsLeastSquares = IsLeastSquares(parsed),
            MostAmount = parsed.GetValue(mass) is { } injected ? Injected(QuantityOption.ValueOf(mass, injected), units, names) : double.PositiveInfinity,
        };
        RefuseMassesOverLimit(controls, mostChannels);
        return controls with { Regularization = Weight(weight.Read(parsed), controls) };

        IEnumerable<ParameterControl> Each(Option<string[]> option, Func<ParameterControl, Value, ParameterControl> complete) =>
            from text in parsed.GetValue(option) ?? []
            let parts = Setting().Match(text).Groups
            let value = QuantityOption.ValueOf(option, parts["value"].Value)
            let name = names[Shapes.Find(value, parts["name"].Value.Trim(), names, "parameter")]
            let channel = parts["channel"].Success ? int.Parse(parts["channel"].Value) : (int?)null
            select channel >= mostChannels ? throw value.Error($"there is no paths[{channel}] among {mostChannels} channels, which count from 0") : complete(new(name, channel), value);
    }

    [GeneratedRegex(@"^(?:paths[\[.](?<channel>[0-9]{1,3})\]?\.)?(?<name>[^=]*)=?(?<value>.*)$", RegexOptions.Singleline)]
    private static partial Regex Setting();

    /// <summary>In the fit's own units.</summary>
    private static double Size(ParameterControl control, Value value, ChannelUnits units)
    {
        string? unit = control.Name switch
        {
            "mass" when units.IsMass => units.MassUnit,
            "transit_time" => units.File.TimeUnit,
            _ => null,
        };
        double size = CurveFile.InUnit(value, unit) / units.Scale(control.Name);
        return (control.Name, size) switch
        {
            (_, <= 0) => throw value.Error($"{control.Name} must be above 0"),
            ("mobile_fraction", >= 1) => throw value.Error("mobile_fraction must be below 1"),
            ("gamma", > 1) => throw value.Error("gamma must be at most 1"),
            _ => size,
        };
    }

    private static ParameterControl Bounded(ParameterControl control, Value value, ChannelUnits units)
    {
        double?[] ends = [.. value.Text.Split("..").Select(end => end.Trim() is "" or "0" ? (double?)null : Size(control, value with { Node = new IO.Decks.Syntax.DeckScalar(value.Where, end) }, units))];
        return ends is [var lower, var upper] && !(lower >= upper) ? control with { Lower = lower, Upper = upper } : throw value.Mismatch("two values in order, as in 10..200");
    }

    private static double Injected(Value value, ChannelUnits units, string[] names)
    {
        bool hasUnit = Quantity.Split(value.Text)?.Unit is not "";
        return !names.Contains("mass") ? throw value.Error("the decaying-injection model has no mass")
            : units.IsMass && !hasUnit ? throw value.Error("give its unit, as in 200g")
            : !units.IsMass && hasUnit ? throw value.Error($"a mass with a unit needs a flow and a concentration with theirs{(units.File.ValueSize is null ? $", but {units.File.NoConcentration}" : "")}")
            : Size(new("mass"), value, units);
    }

    private void RefuseMassesOverLimit(ChannelControls controls, int channels)
    {
        IEnumerable<Parameter> masses = Enumerable.Range(0, channels).Select(channel => controls.ApplyTo(new("mass", 0, 0), "mass", channel));
        if (masses.Sum(each => each.IsFixed ? each.Start : each.Lower) > controls.MostAmount)
        {
            throw new InputException(new(mass.Name), $"the fixed and least masses of {channels} channels add up to more than this");
        }
    }

    private double Weight(double? given, ChannelControls controls) =>
        (given, controls) switch
        {
            (null, { HasTikhonovTerms: false } or { TargetPhi: not null }) => 0,
            (not null, { HasTikhonovTerms: false }) => throw new InputException(new(weight.Name), "it has no effect without --prefer or --alike"),
            (not null, { TargetPhi: not null }) => throw new InputException(new(weight.Name), "give either this or --target-phi, which finds it"),
            (null, { IsLeastSquares: true }) => throw new InputException(new(leastSquares.Name), "its residuals have no scale, so Tikhonov's terms need --regularization or --target-phi"),
            _ => given ?? 1,
        };
}
