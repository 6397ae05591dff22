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

    /// <summary>
    /// In y = ln(moving/held) the integrand is smooth and falls away on both sides, so the trapezoidal rule converges exponentially.
    /// Its exponent has one minimum, which is found first: at a high Péclet number or a fast exchange it is a needle.
    /// </summary>
    private protected override double Conservative(double time)
    {
        double centre = Bisect(-60, 60, 24, y => Exponent(y + 1e-6) >= Exponent(y)), least = Exponent(centre);
        if (!(least < 700))
        {
            return 0;
        }

        double from = Edge(-1), to = Edge(1), sum = Integrand(from) / 2, estimate = 0;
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

        return estimate * Math.Exp(-least);

        // Where the exponent levels off, the factor held/time ends the integrand.
        double Edge(int side) => centre + (side * Math.Exp(Bisect(-12, Math.Log(side < 0 ? 120 : Depth + Math.Max(-centre, 0)), 8, reach => Exponent(centre + (side * Math.Exp(reach))) > least + Depth)));

        double Exponent(double y)
        {
            (double moving, double held) = Split(y);
            return MobileExponent(moving) + HeldExponent(moving, held);
        }

        double Integrand(double y)
        {
            (double moving, double held) = Split(y);
            return moving * held / time * MobileScale(moving) * HeldScale(moving, held) * Math.Exp(least - MobileExponent(moving) - HeldExponent(moving, held));
        }

        (double Moving, double Held) Split(double y) => Math.Exp(y) is var odds ? (time * odds / (1 + odds), time / (1 + odds)) : default;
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
