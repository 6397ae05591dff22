namespace Suft3D.Materials.Laws;

/// <summary>Se = 1/(1 + (αs)^β) and kr = 1/(1 + (αk·s)^γ), for a suction s.</summary>
internal sealed class Haverkamp(double residualWater, double saturatedWater, double alpha, double beta, double conductivityAlpha, double gamma)
    : RetentionLaw(residualWater, saturatedWater)
{
    protected override Hydraulics AtSuction(double suction)
    {
        (double saturation, double saturationSlope) = Logistic(alpha, beta, suction);
        (double conductivity, double conductivitySlope) = Logistic(conductivityAlpha, gamma, suction);
        return new(Range * saturation, conductivity, Range * saturationSlope, conductivitySlope);
    }

    private static (double Value, double Slope) Logistic(double scale, double exponent, double suction)
    {
        double power = Math.Min(Math.Pow(scale * suction, exponent), 1e300),
            value = 1 / (1 + power);
        return (value, exponent * value * (power * value) / suction);
    }
}
