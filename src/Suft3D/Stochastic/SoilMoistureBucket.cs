using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Suft3D.Stochastic;

/// <summary>
/// The root zone as a bucket, w0·dx/dt = R - ETmax·x - LQ, after equations 1 to 9 of Zeqiraj (2022). Its moisture x runs from 0 at wilting
/// to 1 when it is full, and what a storm brings beyond that leaks at once. Any consistent units serve.
/// </summary>
/// <param name="Rain">R.</param>
/// <param name="Storage">w0, the depth of water that it holds.</param>
/// <param name="Evapotranspiration">ETmax, the rate when it is full.</param>
public sealed record SoilMoistureBucket(Rainfall Rain, double Storage, Seasonal Evapotranspiration)
{
    /// <summary>The mean of <see cref="SteadyDensity"/>.</summary>
    public double SteadyMean => MeanOf(Shape, Depths);

    /// <summary>a = λ/k, with k = ETmax/w0.</summary>
    private double Shape => Rain.Frequency.Mean * Storage / Evapotranspiration.Mean;

    /// <summary>b = γ = w0/α.</summary>
    private double Depths => Storage / Rain.Depth.Mean;

    /// <summary>Equation 7: the long-run density of the moisture if every parameter stays at its yearly mean.</summary>
    public double SteadyDensity(double moisture) =>
        moisture is > 0 and <= 1 ? Math.Exp(((Shape - 1) * Math.Log(moisture)) + (Depths * (1 - moisture)) - LogWeight(Shape, Depths)) : 0;

    /// <summary>Equation 5: the mean moisture at a time, from its value at time 0.</summary>
    /// <remarks>
    /// The leakage needs the whole density. It is taken to be equation 7's with the present mean. That is exact for a steady state,
    /// and for a bucket that never fills, where it gives equations 8 and 9.
    /// </remarks>
    public double MeanMoisture(double time, double initial)
    {
        double fastest = (2 * Rain.Frequency.Mean) + (2 * Evapotranspiration.Mean / Storage) + (20 / Rain.Frequency.Year);
        int steps = (int)Math.Ceiling(2 * time * fastest);
        return steps <= 0 ? initial : MathNet.Numerics.OdeSolvers.RungeKutta.FourthOrder(initial, 0, time, steps + 1, MeanSlope)[^1];
    }

    /// <summary>One history: after each storm, the moisture and the depth that has leaked. Between storms the bucket dries exactly.</summary>
    public IEnumerable<(double Time, double Moisture, double Leakage)> Simulate(double initial, long seed)
    {
        (double last, double moisture) = (0, initial);
        foreach ((double time, double depth) in Rain.Storms(seed))
        {
            double filled = (moisture * Math.Exp(-Evapotranspiration.Integral(last, time) / Storage)) + (depth / Storage);
            (last, moisture) = (time, Math.Min(filled, 1));
            yield return (time, moisture, Storage * (filled - moisture));
        }
    }

    /// <summary>ln ∫ x^(a-1)·exp(b·(1 - x)) dx from 0 to 1. Where the incomplete gamma function would underflow, its series is short.</summary>
    private static double LogWeight(double a, double b)
    {
        if (a < 2 * b && SpecialFunctions.GammaLowerRegularized(a, b) is > 1e-200 and double share)
        {
            return Math.Log(share) + SpecialFunctions.GammaLn(a) + b - (a * Math.Log(b));
        }

        (double term, double sum) = (1 / a, 0);
        for (int k = 1; term > 1e-17 * sum; term *= b / (a + k++))
        {
            sum += term;
        }

        return Math.Log(sum);
    }

    private static double MeanOf(double a, double b) => Math.Exp(LogWeight(a + 1, b) - LogWeight(a, b));

    /// <summary>In the steady state of shape a, what soaks in is what dries out: λ·x/a.</summary>
    private double MeanSlope(double time, double mean)
    {
        double depths = Storage / Math.Max(Rain.Depth.At(time), 1e-6 * Rain.Depth.Mean),
            moisture = Math.Clamp(mean, 1e-9, 1 - 1e-6);
        double shape = Math.Exp(Brent.FindRoot(logShape => Math.Log(MeanOf(Math.Exp(logShape), depths) / moisture), -25, 35, 1e-9, 200));
        return (Rain.Frequency.At(time) * moisture / shape) - (Evapotranspiration.At(time) / Storage * mean);
    }
}
