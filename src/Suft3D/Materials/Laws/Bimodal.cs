using MathNet.Numerics.RootFinding;

namespace Suft3D.Materials.Laws;

/// <summary>
/// Fissured chalk (Brouyère 2006, section 1): a van Genuchten curve for the matrix at high suction and one for the fissures
/// at low suction, which meet with equal value and slope at the junction.
/// </summary>
internal sealed class Bimodal : RetentionLaw
{
    private const double SteepestFissures = 60;

    private readonly double matrixRange,
        matrixAlpha,
        matrixN,
        fissureAlpha,
        junction,
        tortuosity;
    private readonly double fissureRange,
        integralOffset,
        fullIntegral;

    public Bimodal(
        double residualWater,
        double saturatedWater,
        (double SaturatedWater, double Alpha, double N) matrix,
        double fissureAlpha,
        double junction,
        double tortuosity = MualemTortuosity
    )
        : base(residualWater, saturatedWater)
    {
        (matrixRange, matrixAlpha, matrixN) = (matrix.SaturatedWater - residualWater, matrix.Alpha, matrix.N);
        (this.fissureAlpha, this.junction, this.tortuosity) = (fissureAlpha, junction, tortuosity);

        PoreFilling matrixAtJunction = Matrix(junction);
        double fissureWater = Range - matrixAtJunction.Saturation;
        FissureN = SolveFissureN(fissureWater, matrixAtJunction.SaturationSlope);

        // Equation 4a, with its two signs put right.
        var fissuresAtJunction = PoreFilling.VanGenuchten(fissureAlpha, FissureN, junction);
        fissureRange = fissureWater / (1 - fissuresAtJunction.Saturation);

        // Equations 6b to 6d.
        integralOffset = matrixAtJunction.Integral - (fissureAlpha * fissureRange * fissuresAtJunction.Integral);
        fullIntegral = integralOffset + (fissureAlpha * fissureRange);
    }

    /// <summary>nF.</summary>
    public double FissureN { get; }

    /// <summary>θr,F.</summary>
    public double FissureResidualWater => SaturatedWater - fissureRange;

    public override double Kink => junction;

    protected override Hydraulics AtSuction(double suction)
    {
        PoreFilling pores =
            suction >= junction
                ? Matrix(suction)
                : PoreFilling.VanGenuchten(fissureAlpha, FissureN, suction).Scale(fissureRange, fissureAlpha * fissureRange)
                    + new PoreFilling(Range - fissureRange, integralOffset, 0, 0);
        return Mualem(pores.Scale(1 / Range, 1 / fullIntegral), tortuosity);
    }

    /// <summary>Equations 1 and 6a.</summary>
    private PoreFilling Matrix(double suction) =>
        PoreFilling.VanGenuchten(matrixAlpha, matrixN, suction).Scale(matrixRange, matrixAlpha * matrixRange);

    /// <summary>Equation 4b: the largest nF that gives the fissure curve the matrix curve's slope at the junction.</summary>
    private double SolveFissureN(double fissureWater, double matrixSlope)
    {
        if (fissureWater <= 0)
        {
            throw new ModelException(
                $"the matrix already holds θ = {SaturatedWater - fissureWater:G4} at the junction, which leaves no room for fissures; raise theta_s or lower matrix.theta_s"
            );
        }

        for (double upper = SteepestFissures; upper > 1.001; upper = 1 + ((upper - 1) / 1.2))
        {
            double lower = 1 + ((upper - 1) / 1.2);
            if (Excess(lower) * Excess(upper) <= 0)
            {
                return Brent.FindRoot(Excess, lower, upper, accuracy: 1e-12);
            }
        }

        throw new ModelException(
            Excess(2) > 0
                ? "the fissure curve is steeper than the matrix curve at the junction for every nF, because the fissures have not yet drained there; "
                    + $"raise junction or fissures.alpha until their product (now {fissureAlpha * junction:G3}) is well above 1"
                : "the matrix curve is steeper at the junction than any fissure curve can be; "
                    + "lower junction or matrix.alpha, or leave more room between matrix.theta_s and theta_s"
        );

        double Excess(double n)
        {
            var fissures = PoreFilling.VanGenuchten(fissureAlpha, n, junction);
            return fissures.Saturation > 1 - 1e-9
                ? (fissureWater * n / junction / matrixSlope) - 1
                : (fissureWater * fissures.SaturationSlope / (1 - fissures.Saturation) / matrixSlope) - 1;
        }
    }
}
