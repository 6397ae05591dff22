using Suft3D.Calibration;
using Suft3D.IO.Curves;

namespace Suft3D.IO.Fitting;

/// <summary>Between a blind fit's own values and those that the user reads and gives.</summary>
/// <param name="File">The curve.</param>
/// <param name="Flow">In the volume unit for each of the curve's units of time. Of a discharge that varies, the mean while the tracer passes.</param>
/// <param name="VolumeUnit">The flow's, if it has one.</param>
/// <param name="Length">The channels' (m), which turns the fitted ω·L into ω.</param>
internal sealed record ChannelUnits(CurveFile File, double Flow, string? VolumeUnit, double? Length)
{
    private const double GramsInKilogram = 1e3;

    /// <summary>Whether a concentration times a volume is a mass.</summary>
    public bool IsMass => File.ValueSize is not null && VolumeUnit is not null;

    public string MassUnit => IsMass ? "g" : $"{File.ValueUnit ?? "concentration"} {VolumeUnit ?? "volume"}";

    /// <summary>The g/m³ in the curve's unit, or 1 if there are no masses.</summary>
    public double ConcentrationSize => IsMass ? GramsInKilogram * File.ValueSize!.Value : 1;

    /// <summary>The flow in m³, if there are masses.</summary>
    public double MassFlow => IsMass ? CubicMetreFlow : Flow;

    /// <summary>The flow in m³, if it has a unit.</summary>
    public double CubicMetreFlow => Flow * (Units.Unit.Parse(VolumeUnit ?? "")?.Size ?? 1);

    /// <summary>What one of the fit's own units is to the user.</summary>
    public double Scale(string name) =>
        name switch
        {
            "mass" => MassFlow * ConcentrationSize,
            "omega" => 1 / (Length ?? 1),
            _ => 1,
        };

    /// <summary>The shares of a decaying injection are made to add up to 1, which gives its C0.</summary>
    public double Scale(ChannelFit fit, string name) => name == "share" ? 1 / fit.Amount : Scale(name);

    public IEnumerable<(string Name, double Value)> Named(ChannelFit fit, double[] path) =>
        fit.Kind.Names.Zip(path, (name, value) => (name, value * Scale(fit, name))).Concat(fit.Kind.Names.Contains("omega") ? [("length", Length ?? 1)] : []);

    /// <summary>What follows from a channel's values. One is null where it needs a length.</summary>
    public (string Name, double? Value, string Unit)[] Hydraulics(ChannelFit fit, double[] path)
    {
        var channel = new Tracers.Channels.ChannelHydraulics(path, path[0] / fit.Amount, CubicMetreFlow, Length);
        string time = File.TimeUnit ?? "time";
        return
        [
            ("flow_share", channel.Share, "-"),
            ("volume", channel.Volume, VolumeUnit is null ? "volume" : "m3"),
            ("velocity", channel.Velocity, $"m/{time}"),
            ("dispersion", channel.Dispersion, $"m2/{time}"),
            ("dispersivity", channel.Dispersivity, "m"),
        ];
    }
}
