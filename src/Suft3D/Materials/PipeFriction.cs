namespace Suft3D.Materials;

/// <summary>
/// Darcy and Weisbach's law, S = f·V²/(2g·d), solved for the velocity. In terms of Kármán's number x = Re·√f = d·√(2g·d·S)/ν,
/// laminar flow has Re = x²/64, and no flow is faster than that.
/// </summary>
internal abstract record PipeFriction
{
    /// <summary>m/s².</summary>
    private const double Gravity = 9.80665;

    /// <summary>Of water at 10 °C (m²/s).</summary>
    private const double Viscosity = 1.306e-6;

    /// <summary>The mean velocity (m/s), given the hydraulic diameter d = 4·area/perimeter (m) and the gradient S.</summary>
    public double Velocity(double diameter, double gradient)
    {
        double karman = diameter * Math.Sqrt(2 * Gravity * diameter * gradient) / Viscosity;
        return Math.Min(karman * karman / 64, TurbulentReynolds(karman, diameter)) * Viscosity / diameter;
    }

    protected abstract double TurbulentReynolds(double karman, double diameter);
}

/// <summary>A given f, wherever laminar flow's is not larger.</summary>
internal sealed record ConstantFriction(double Factor) : PipeFriction
{
    protected override double TurbulentReynolds(double karman, double diameter) => karman / Math.Sqrt(Factor);
}

/// <summary>Colebrook's equation, 1/√f = -2·log₁₀(k/(3.7·d) + 2.51/x), for the roughness k (m).</summary>
internal sealed record ColebrookFriction(double Roughness) : PipeFriction
{
    /// <summary>Laminar flow ends at this Reynolds number. From there Re rises as ⁴√x, until it meets Colebrook's.</summary>
    private const double Critical = 2000;

    protected override double TurbulentReynolds(double karman, double diameter)
    {
        double colebrook = -2 * karman * Math.Log10((Roughness / (3.7 * diameter)) + (2.51 / karman));
        return Math.Max(colebrook, Critical * Math.Sqrt(Math.Sqrt(karman / Math.Sqrt(64 * Critical))));
    }
}
