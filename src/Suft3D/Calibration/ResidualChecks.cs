using MathNet.Numerics.Distributions;

namespace Suft3D.Calibration;

/// <summary>Signs that the errors which a posterior rests on are not the true ones. Each makes it too narrow.</summary>
internal static class ResidualChecks
{
    private const double NotableWidening = 2;
    private const double StrongCorrelation = 0.6;
    private const int FewestForCorrelation = 30;

    /// <summary>A posterior's member adds its own spread to the noise, which can double PHI.</summary>
    public static IEnumerable<string> OfSize(double phi, int count)
    {
        if (phi > 2 * ChiSquared.InvCDF(count, 0.99))
        {
            yield return $"the fit misses the data by {Math.Sqrt(phi / count):0.#} times their stated errors, so the posterior is too narrow. "
                + "The errors or the priors are too tight, the model lacks something, or it needs more iterations";
        }
    }

    /// <summary>With a correlation ρ from one reading to the next, (1 + ρ)/(1 - ρ) readings tell as much as one.</summary>
    public static IEnumerable<string> OfCorrelation(string column, double[] residuals, bool areInDeviations)
    {
        double squares = residuals.Sum(residual => residual * residual);
        double correlation = residuals.Zip(residuals.Skip(1), (first, second) => first * second).Sum() / squares;
        double meanSquare = squares / residuals.Length;
        double widening = Math.Sqrt((1 + correlation) / (1 - correlation) * (areInDeviations ? meanSquare : 1));
        if (residuals.Length >= FewestForCorrelation && correlation > StrongCorrelation && widening > NotableWidening)
        {
            yield return $"the residuals of {column} have a correlation of {correlation:0.00} from one reading to the next, "
                + $"so the posterior is about {widening:0} times too narrow. Use fewer readings, or state an error that is so much larger";
        }
    }
}
