using Suft3D.Stochastic;

namespace Suft3D.Calibration;

/// <summary>A number to estimate.</summary>
internal sealed record Parameter(string Name, double Start, double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity)
{
    /// <summary>Whether its logarithm is what is estimated.</summary>
    public bool IsLog { get; init; } = true;

    public bool IsFixed { get; init; }

    /// <summary>A free parameter with which this one keeps the ratio of their starts.</summary>
    public string? TiedTo { get; init; }

    /// <summary>A value toward which regularisation draws it.</summary>
    public double? Preferred { get; init; }

    /// <summary>Regularisation draws the members of a group toward each other.</summary>
    public string? Group { get; init; }

    /// <summary>What was known of it before the data. Its bounds and <see cref="IsLog"/> are the parameter's own.</summary>
    public Distribution? Prior { get; init; }

    /// <summary>The change that counts as one unit of search, if it is not logarithmic and its own size is no guide.</summary>
    public double? Scale { get; init; }

    public bool IsFree => !IsFixed && TiedTo is null;

    /// <summary>The prior's normal distribution in units of search, unless it is flat.</summary>
    public (double Mean, double Deviation)? Bell => Prior?.Bell is not var (mean, deviation) ? null : IsLog ? (mean, deviation) : (mean / Size, deviation / Size);

    private double Size =>
        Scale is { } scale ? scale
        : Start != 0 ? Math.Abs(Start)
        : double.IsFinite(Upper - Lower) ? 0.25 * (Upper - Lower)
        : 1;

    /// <summary>Every parameter's value, from those of the free ones.</summary>
    public static double[] AllValues(IReadOnlyList<Parameter> parameters, IEnumerable<double> ofFree)
    {
        Dictionary<string, (Parameter Parameter, double Value)> free = parameters
            .Where(parameter => parameter.IsFree)
            .Zip(ofFree)
            .ToDictionary(entry => entry.First.Name);
        return
        [
            .. parameters.Select(parameter =>
                parameter.IsFixed ? parameter.Start
                : parameter.TiedTo is { } leader ? parameter.Start * free[leader].Value / free[leader].Parameter.Start
                : free[parameter.Name].Value
            ),
        ];
    }

    public double ToSearch(double value) => IsLog ? Math.Log(Math.Max(value, 0)) : value / Size;

    public double FromSearch(double place) => Math.Clamp(IsLog ? Math.Exp(place) : place * Size, Lower, Upper);

    public bool IsOnBound(double place) => place == ToSearch(Lower) || place == ToSearch(Upper);

    /// <summary>The slope of <see cref="FromSearch"/> at a value.</summary>
    public double Stretch(double value) => IsLog ? value : Size;
}
