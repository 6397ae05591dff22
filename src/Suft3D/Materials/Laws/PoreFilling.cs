using MathNet.Numerics;

namespace Suft3D.Materials.Laws;

/// <summary>How full a family of pores is: its saturation and Mualem's integral, with their slopes in pressure head (1/m).</summary>
internal readonly record struct PoreFilling(double Saturation, double Integral, double SaturationSlope, double IntegralSlope)
{
    public static PoreFilling operator +(PoreFilling a, PoreFilling b) =>
        new(a.Saturation + b.Saturation, a.Integral + b.Integral, a.SaturationSlope + b.SaturationSlope, a.IntegralSlope + b.IntegralSlope);

    /// <summary>Van Genuchten's Θ = (1 + (αs)ⁿ)^-m and 1 - (1 - Θ^(1/m))^m, with m = 1 - 1/n, in forms that keep their digits.</summary>
    public static PoreFilling VanGenuchten(double alpha, double n, double suction)
    {
        double m = 1 - (1 / n),
            power = Math.Clamp(Math.Pow(alpha * suction, n), 1e-300, 1e300);
        double saturation = Math.Exp(-m * SpecialFunctions.Log1p(power));
        double slope = (n - 1) * saturation / suction * (power / (1 + power));

        // 1 - exp(-2x) = 2·exp(-x)·sinh(x). MathNet's Expm1 is good to only seven digits.
        double half = 0.5 * m * SpecialFunctions.Log1p(1 / power);
        return new(saturation, 2 * Math.Exp(-half) * Math.Sinh(half), slope, slope / (alpha * suction));
    }

    public PoreFilling Scale(double saturation, double integral) =>
        new(saturation * Saturation, integral * Integral, saturation * SaturationSlope, integral * IntegralSlope);
}
