using System.Numerics;
using MathNet.Numerics;
using Suft3D.Tracers.Channels;

namespace Suft3D.Verification;

/// <summary>Each channel is exp(Pe/2·(1 - √(1 + 4·T0·g(s)/Pe))) in the Laplace domain. Here T0 is 1.</summary>
public class ChannelTests
{
    /// <summary>The two methods share no formula: one integrates densities in time, and the other inverts a transform.</summary>
    [Fact]
    [Verifies("Fitting", "The curves that a fit uses, for 150 random channels with and without a lasting injection", "Quadrature in time")]
    public void FourierInversionAgreesWithQuadrature()
    {
        var random = new Random(1);
        double[] times = [.. Enumerable.Range(0, 25).Select(k => 0.2 * k)];
        for (int trial = 0; trial < 150; trial++)
        {
            ChannelKind kind = ChannelKind.All.Where(each => each.HasMass).ElementAt(trial % 3);
            double[] path = [1, Between(0.3, 2), Between(1, 300), Between(0.05, 0.95), Between(0.01, 100)];
            var responses = new ChannelResponses(kind) { Duration = trial % 2 * Between(1e-6, 3), Retardation = Between(1, 1.5), Decay = Between(0.01, 1) };
            Channel channel = kind.Create(path) with { Retardation = responses.Retardation, Decay = responses.Decay };
            double[] exact = Array.ConvertAll(times, time => responses.Duration > 0 ? Injection.Pulse(responses.Duration).Response(channel, time) : channel.Response(time));
            Expect.SameCurve(exact, responses.Of(path, times), 1e-5);
        }

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    public static MatrixTheoryData<double, string> Channels =>
        new([0.1, 5, 300, 1e5], ["plain", "decaying", "slight diffusion", "strong diffusion", "slow exchange", "fast exchange"]);

    /// <summary>The transform is taken of the curve, which needs no inversion and so holds at any Péclet number.</summary>
    [Theory]
    [MemberData(nameof(Channels))]
    [Verifies("Fitting", "Each channel model, for Péclet numbers from 0.1 to 1e5", "Laplace transform")]
    public void ACurveHasItsTransform(double peclet, string kind)
    {
        (Channel channel, Func<double, double> uptake) = kind switch
        {
            "plain" => (new AdvectionDispersionChannel(1, peclet), s => s),
            "decaying" => (new DecayingInjectionChannel(1, peclet, Math.Sqrt(1 - (0.08 / peclet))), s => s),
            "slight diffusion" => (new MatrixDiffusionChannel(1, peclet, 1e-3), s => s + (2e-3 * Math.Sqrt(s))),
            "strong diffusion" => (new MatrixDiffusionChannel(1, peclet, 2), s => s + (4 * Math.Sqrt(s))),
            "slow exchange" => (new MobileImmobileChannel(1, peclet, 0.3, 0.5), s => s + (0.5 * s / (s + (0.5 * 0.3 / 0.7)))),
            _ => ((Channel, Func<double, double>))(new MobileImmobileChannel(1, peclet, 0.8, 1e5), s => s + (1e5 * s / (s + 4e5))),
        };
        channel = channel with { Retardation = 1.5, Decay = 0.1 };
        double[] times = Generate.LogSpaced(16_000, -4, 2),
            curve = Array.ConvertAll(times, channel.Response);
        Assert.All(curve, value => Assert.InRange(value, 0, 1e3));
        foreach (double s in (double[])[0.2, 2])
        {
            double exact =
                Math.Exp(0.5 * peclet * (1 - Math.Sqrt(1 + (4 * uptake(1.5 * (s + 0.1)) / peclet)))) / (kind == "decaying" ? s + (0.02 / 1.5) : 1);
            Expect.Near(exact, Math.Log(times[1] / times[0]) * times.Zip(curve, (time, value) => time * value * Math.Exp(-s * time)).Sum(), 1e-5);
        }
    }

    [Fact]
    public void AnInjectionHistoryIsConvolved()
    {
        Trial run = Trial.Of(
            """
            version: 1
            channels:
              model: mobile-immobile
              flow: 2
              injection: {linear: [[0, 0], [1, 5], [3, 0]]}
              paths: [{mass: 3, transit_time: 1, peclet: 20, length: 4, mobile_fraction: 0.5, omega: 0.5}]
            time: {end: 10}
            """
        );
        Expect.SameCurve(
            run["time"].Select(time => 1.5 / 7.5 * ((5 * Ramp(time)) - (7.5 * Ramp(time - 1)) + (2.5 * Ramp(time - 3)))),
            run["outlet.concentration"],
            1e-6
        );

        static double Ramp(double time) =>
            Laplace.Invert(s => Complex.Exp(10 * (1 - Complex.Sqrt(1 + (0.2 * (s + (2 * s / (s + 2))))))) / (s * s), time);
    }
}
