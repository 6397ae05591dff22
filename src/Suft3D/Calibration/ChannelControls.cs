namespace Suft3D.Calibration;

/// <summary>What a user says of one parameter: of one channel, counted from 0, or else of all.</summary>
internal sealed record ParameterControl(string Name, int? Channel = null)
{
    public double? Fixed { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    public double? Preferred { get; init; }

    /// <summary>Whether regularisation draws the channels' values toward each other.</summary>
    public bool IsAlike { get; init; }

    public Parameter ApplyTo(Parameter parameter) =>
        parameter with
        {
            Start = Fixed ?? parameter.Start,
            IsFixed = parameter.IsFixed || Fixed is not null,
            Lower = Lower ?? (Upper <= parameter.Lower ? 1e-3 * Upper.Value : parameter.Lower),
            Upper = Upper ?? (Lower >= parameter.Upper ? 1e3 * Lower.Value : parameter.Upper),
            Preferred = Preferred ?? parameter.Preferred,
            Group = IsAlike ? Name : parameter.Group,
        };
}

/// <summary>What a user may impose on a blind fit.</summary>
internal sealed record ChannelControls
{
    public ParameterControl[] Parameters { get; init; } = [];

    /// <summary>The weight of Tikhonov's terms, for a factor e.</summary>
    public double Regularization { get; init; }

    /// <summary>The PHI that the noise accounts for. That weight is then raised until a fit is no closer.</summary>
    public double? TargetPhi { get; init; }

    /// <summary>What the channels' amounts may add up to.</summary>
    public double MostAmount { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the errors are taken as independent and alike, as Bodin (2020) takes them.</summary>
    public bool IsLeastSquares { get; init; }

    /// <summary>How many channels are spoken of by their numbers.</summary>
    public int NumberedChannels => Parameters.Max(control => control.Channel + 1) ?? 0;

    public bool HasTikhonovTerms => Array.Exists(Parameters, control => control.Preferred is not null || control.IsAlike);

    /// <summary>What is said of one channel overrules what is said of all.</summary>
    public Parameter ApplyTo(Parameter parameter, string name, int channel) =>
        Parameters
            .Where(control => control.Name == name && (control.Channel ?? channel) == channel)
            .OrderBy(control => control.Channel is not null)
            .Aggregate(parameter, (sofar, control) => control.ApplyTo(sofar));
}
