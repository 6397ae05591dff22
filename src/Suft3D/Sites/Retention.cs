using Suft3D.Materials.Laws;

namespace Suft3D.Sites;

/// <summary>How a rock's water content and conductivity fall as it dries. Lengths are in m.</summary>
public sealed class Retention
{
    private Retention(RetentionLaw law) => Law = law;

    internal RetentionLaw Law { get; }

    /// <summary>A confined rock, which never drains.</summary>
    public static Retention Saturated(double porosity) => new(new NeverDrains(Require.Between(porosity, double.Epsilon, 1)));

    /// <summary>van Genuchten's curve, with Mualem's conductivity.</summary>
    public static Retention VanGenuchten(double residual, double saturated, double alpha, double n) =>
        new(new VanGenuchten(Residual(residual, saturated), saturated, Require.Positive(alpha), Require.Between(n, Math.BitIncrement(1), 100)));

    /// <summary>Brouyère's fissured chalk: the matrix's curve meets the fissures' with equal slope, at the suction <paramref name="junction"/>.</summary>
    public static Retention Bimodal(
        double residual,
        double saturated,
        (double Saturated, double Alpha, double N) matrix,
        double fissureAlpha,
        double junction
    ) =>
        new(
            Require.Valid(() =>
                new Bimodal(
                    Residual(residual, saturated),
                    saturated,
                    (
                        Require.Between(matrix.Saturated, Math.BitIncrement(residual), 1),
                        Require.Positive(matrix.Alpha),
                        Require.Between(matrix.N, Math.BitIncrement(1), 100)
                    ),
                    Require.Positive(fissureAlpha),
                    Require.Positive(junction)
                )
            )
        );

    /// <summary>θ at a pressure head.</summary>
    public double WaterContent(double pressureHead) => Law.ResidualWater + Law.At(pressureHead).Drainable;

    /// <summary>kr at a pressure head.</summary>
    public double RelativeConductivity(double pressureHead) => Law.At(pressureHead).RelativeConductivity;

    private static double Residual(double residual, double saturated) =>
        Require.Between(residual, 0, Math.BitDecrement(Require.Between(saturated, double.Epsilon, 1)));
}
