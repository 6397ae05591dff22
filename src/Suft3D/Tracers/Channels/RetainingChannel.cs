using System.Runtime.Intrinsics;

namespace Suft3D.Tracers.Channels;

/// <summary>A channel whose tracer also spends time out of the flow. Its response is an integral over the share of the time that was spent moving.</summary>
/// <inheritdoc cref="Channel"/>
public abstract record RetainingChannel(double TransitTime, double Peclet) : Channel(TransitTime, Peclet)
{
    /// <summary>The integrand is followed until it is e to this power below its top.</summary>
    private const double Depth = 30;

    /// <summary>The density of the time held, given the time moving, is Scale·exp(-Exponent). The exponent is convex at a fixed sum of the two.</summary>
    private protected abstract double HeldExponent(double moving, double held);

    private protected abstract double HeldScale(double moving, double held);

    /// <summary>The slopes of that density's logarithm, in the logarithms of its one or two rates.</summary>
    private protected abstract (double First, double Second) HeldLogSlopes(double moving, double held);

    /// <summary>
    /// In y = ln(moving/held) the integrand is smooth and falls away on both sides, so the trapezoidal rule converges exponentially.
    /// Its exponent has one minimum, which is found first: at a high Péclet number or a fast exchange it is a needle.
    /// If asked, it adds the slopes in T0, Pe and the two rates to places 1 to 4.
    /// </summary>
    private protected double Integrate(double time, double[]? slopes = null)
    {
        double centre = Bisect(-60, 60, 24, y => Exponent(y + 1e-6) >= Exponent(y)),
            least = Exponent(centre);
        if (!(least < 700))
        {
            return 0;
        }

        Vector256<double> slopeSums = default;
        double from = Edge(-1),
            to = Edge(1),
            sum = 0,
            estimate = 0;
        for (int panels = 2; panels <= 4096; panels *= 2)
        {
            for (int k = 1; k < panels; k += 2)
            {
                sum += Integrand(double.Lerp(from, to, (double)k / panels));
            }

            (double earlier, estimate) = (estimate, sum * (to - from) / panels);
            if (panels >= 32 && Math.Abs(estimate - earlier) <= 1e-5 * estimate)
            {
                break;
            }
        }

        for (int k = 0; k < 4 && slopes is not null && sum > 0; k++)
        {
            slopes[1 + k] += slopeSums[k] / sum * estimate * Math.Exp(-least);
        }

        return estimate * Math.Exp(-least);

        // Where the exponent levels off, the factor held/time ends the integrand.
        double Edge(int side) =>
            centre
            + (
                side
                * Math.Exp(
                    Bisect(-12, Math.Log(side < 0 ? 120 : Depth + Math.Max(-centre, 0)), 8, reach =>
                        Exponent(centre + (side * Math.Exp(reach))) > least + Depth
                    )
                )
            );

        double Exponent(double y)
        {
            (double moving, double held) = Split(y);
            return MobileExponent(moving) + HeldExponent(moving, held);
        }

        double Integrand(double y)
        {
            (double moving, double held) = Split(y);
            double value =
                moving
                * held
                / time
                * MobileScale(moving)
                * HeldScale(moving, held)
                * Math.Exp(least - MobileExponent(moving) - HeldExponent(moving, held));
            if (slopes is not null)
            {
                ((double byTime, double byPeclet), (double first, double second)) = (MobileLogSlopes(moving), HeldLogSlopes(moving, held));
                slopeSums += value * Vector256.Create(byTime, byPeclet, first, second);
            }

            return value;
        }

        // In this form rounding cannot make either time move the wrong way with y.
        (double Moving, double Held) Split(double y) => Math.Exp(y) is var odds ? (time / (1 + (1 / odds)), time / (1 + odds)) : default;
    }

    private static double Bisect(double low, double high, int halvings, Func<double, bool> isPast)
    {
        for (; halvings > 0; halvings--)
        {
            double middle = 0.5 * (low + high);
            (low, high) = isPast(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
