using System.Numerics;
using MathNet.Numerics.Integration;

namespace Suft3D.Tracers.Channels;

/// <summary>
/// One flow path of the multi-channel models of Bodin (2020), with injection and detection in flux. A mass m in a total discharge Q
/// gives the concentration (m/Q)·Response(t). Any consistent units serve.
/// </summary>
/// <param name="TransitTime">T0, the mean transit time of the mobile water.</param>
/// <param name="Peclet">uL/D.</param>
public abstract record Channel(double TransitTime, double Peclet)
{
    private static readonly GaussLegendreRule Panel = new(0, 1, 10);

    /// <summary>The factor by which sorption slows the tracer, in all the water.</summary>
    public double Retardation { get; init; } = 1;

    /// <summary>The first-order rate of decay, dissolved and sorbed.</summary>
    public double Decay { get; init; }

    /// <summary>The times at which the unretarded response may be sharp, each with its relative width.</summary>
    private protected virtual IEnumerable<(double Time, double Width)> Peaks => [(TransitTime, Math.Sqrt(2 / Peclet))];

    /// <summary>The response to a unit mass at time 0.</summary>
    public virtual double Response(double time) => time > 0 ? Math.Exp(-Decay * time) * Conservative(time / Retardation) / Retardation : 0;

    /// <summary>The response to an injection whose rate is given by a function that is smooth between some times, and zero outside them.</summary>
    public double Response(double time, IReadOnlyList<double> changes, Func<double, double> rate)
    {
        (double youngest, double oldest) = (Math.Max(time - changes[^1], 0), time - changes[0]);

        // The panels move smoothly with the parameters, so that differences of the result are smooth too.
        double[] ages =
        [
            .. Peaks
                .SelectMany(peak => Enumerable.Range(-7, 15).Select(k => peak.Time * Math.Exp(k * Math.Min(1.5 * peak.Width, 0.35))))
                .Concat(Enumerable.Range(-14, 50).Select(k => Math.ScaleB(TransitTime, k)))
                .Select(age => Retardation * age)
                .Concat(changes.Select(change => time - change))
                .Append(youngest)
                .Where(age => age >= youngest && age <= oldest)
                .Distinct()
                .Order(),
        ];
        return ages.Zip(ages.Skip(1), (from, to) =>
                (to - from)
                * Panel
                    .Abscissas.Zip(Panel.Weights, (share, weight) =>
                        double.Lerp(from, to, share) is var age && rate(time - age) is not 0 and var entering ? weight * entering * Response(age) : 0
                    )
                    .Sum()
            )
            .Sum();
    }

    /// <summary>The response, and then its slopes in the parameters as <see cref="ChannelKind"/> orders them. Null if they must come from differences.</summary>
    internal double[]? Slopes(double time) =>
        ConservativeSlopes(Math.Max(time / Retardation, 1e-12 * TransitTime)) is { } slopes
            ? Array.ConvertAll(slopes, slope => time > 0 ? Math.Exp(-Decay * time) * slope / Retardation : 0)
            : null;

    /// <summary>
    /// The response's Laplace transform, exp(Pe/2·(1 - √(1 + 4G/Pe))), and then its slopes as <see cref="Slopes"/> orders them.
    /// A decaying injection has none of this form.
    /// </summary>
    internal void Transform(Complex s, Span<Complex> values)
    {
        Complex storage = Storage(Retardation * (s + Decay), values);
        Complex root = Complex.Sqrt(1 + (4 / Peclet * storage));
        Complex value = Complex.Exp(0.5 * Peclet * (1 - root));
        Complex byStorage = -value / root;
        for (int k = 1; k < values.Length; k++)
        {
            values[k] *= byStorage;
        }

        values[0] = value;
        values[2] = (0.5 * (1 - root) * value) - (byStorage * storage / Peclet);
    }

    /// <summary>G(s), which is T0·s where all the water moves. Its slopes in T0 and the extras go to their places.</summary>
    private protected virtual Complex Storage(Complex s, Span<Complex> slopes)
    {
        slopes[1] = s;
        return TransitTime * s;
    }

    private protected virtual double[]? ConservativeSlopes(double time) => null;

    /// <summary>The response with no retardation or decay, at a time above 0.</summary>
    private protected abstract double Conservative(double time);

    /// <summary>The density of the time spent in mobile water is Scale·exp(-Exponent) (equation 3).</summary>
    private protected double MobileScale(double time) => Math.Sqrt(Peclet * TransitTime / (4 * Math.PI * time)) / time;

    private protected double MobileDensity(double time) => MobileScale(time) * Math.Exp(-MobileExponent(time));

    /// <summary>The slopes of that density's logarithm.</summary>
    private protected (double ByTransitTime, double ByPeclet) MobileLogSlopes(double time) =>
        ((0.5 + (0.25 * Peclet * ((time / TransitTime) - (TransitTime / time)))) / TransitTime, (0.5 - MobileExponent(time)) / Peclet);

    /// <summary>A multiple of that density, and its two slopes.</summary>
    private protected double[] MobileSlopes(double time, double value) =>
        [value, value * MobileLogSlopes(time).ByTransitTime, value * MobileLogSlopes(time).ByPeclet];

    private protected double MobileExponent(double time) => Peclet * (TransitTime - time) * (TransitTime - time) / (4 * TransitTime * time);
}
