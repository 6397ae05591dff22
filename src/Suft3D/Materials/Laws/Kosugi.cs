using MathNet.Numerics;

namespace Suft3D.Materials.Laws;

/// <summary>Kosugi's (1996) log-normal pores: Se = Q(ln(s/median)/σ), where Q is the normal tail, with Mualem's conductivity.</summary>
internal sealed class Kosugi(double residualWater, double saturatedWater, double median, double sigma, double tortuosity) : RetentionLaw(residualWater, saturatedWater)
{
    /// <summary>Beyond so many deviations the tail would underflow.</summary>
    private const double MostDeviations = 25;

    protected override Hydraulics AtSuction(double suction)
    {
        double score = Math.Min(Math.Log(suction / median) / sigma, MostDeviations);
        return Mualem(new(Tail(score), Tail(score + sigma), Slope(score), Slope(score + sigma)), tortuosity);

        double Slope(double at) => Math.Exp(-0.5 * at * at) / (Math.Sqrt(Math.Tau) * sigma * suction);
    }

    private static double Tail(double score) => 0.5 * SpecialFunctions.Erfc(score / Math.Sqrt(2));
}
