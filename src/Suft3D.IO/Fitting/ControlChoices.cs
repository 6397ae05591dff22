using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Fitting;

/// <summary>What a user says to steer a fit of channels, such as <c>peclet=10..200</c>. Parameters go by the names and units that it prints.</summary>
internal sealed partial record ControlChoices(string[] Fixed, string[] Bounds, string[] Preferred, string[] Alike)
{
    private const string MassOption = "--mass";
    private const string WeightOption = "--regularization";

    public double? Regularization { get; init; }

    public double? TargetPhi { get; init; }

    /// <summary>What was injected, as it was typed.</summary>
    public string? Mass { get; init; }

    public bool IsLeastSquares { get; init; }

    /// <param name="units">Of the fit.</param>
    /// <param name="names">Of the parameters of the models that are tried.</param>
    /// <param name="mostChannels">That are tried.</param>
    public ChannelControls Read(ChannelUnits units, string[] names, int mostChannels)
    {
        var controls = new ChannelControls
        {
            Parameters =
            [
                .. Each("--fix", Fixed, (control, value) => control with { Fixed = Size(control, value, units) }),
                .. Each("--bound", Bounds, (control, value) => Bounded(control, value, units)),
                .. Each("--prefer", Preferred, (control, value) => control with { Preferred = Size(control, value, units) }),
                .. Each("--alike", Alike, (control, value) => value.Text.Length == 0 ? control with { IsAlike = true } : throw value.Error("it takes a name alone")),
            ],
            TargetPhi = TargetPhi,
            IsLeastSquares = IsLeastSquares || TargetPhi is not null,
            MostAmount = Mass is not null ? Injected(OptionText.ValueOf(MassOption, Mass), units, names) : double.PositiveInfinity,
        };
        RefuseMassesOverLimit(controls, mostChannels);
        return controls with { Regularization = Weight(Regularization, controls) };

        IEnumerable<ParameterControl> Each(string option, string[] texts, Func<ParameterControl, Value, ParameterControl> complete) =>
            from text in texts
            let parts = Setting().Match(text).Groups
            let value = OptionText.ValueOf(option, parts["value"].Value)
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
        double?[] ends = [.. value.Text.Split("..").Select(end => end.Trim() is "" or "0" ? (double?)null : Size(control, value with { Node = new DeckScalar(value.Where, end) }, units))];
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

    private static void RefuseMassesOverLimit(ChannelControls controls, int channels)
    {
        IEnumerable<Parameter> masses = Enumerable.Range(0, channels).Select(channel => controls.ApplyTo(new("mass", 0, 0), "mass", channel));
        if (masses.Sum(each => each.IsFixed ? each.Start : each.Lower) > controls.MostAmount)
        {
            throw new InputException(new(MassOption), $"the fixed and least masses of {channels} channels add up to more than this");
        }
    }

    private static double Weight(double? given, ChannelControls controls) =>
        (given, controls) switch
        {
            (null, { HasTikhonovTerms: false } or { TargetPhi: not null }) => 0,
            (not null, { HasTikhonovTerms: false }) => throw new InputException(new(WeightOption), "it has no effect without --prefer or --alike"),
            (not null, { TargetPhi: not null }) => throw new InputException(new(WeightOption), "give either this or --target-phi, which finds it"),
            (null, { IsLeastSquares: true }) => throw new InputException(new("--least-squares"), "its residuals have no scale, so Tikhonov's terms need --regularization or --target-phi"),
            _ => given ?? 1,
        };
}
