using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>The values that a standard normal field is to have at some points.</summary>
internal sealed record FieldScores(NearestPoint Places, double[] Values);

/// <summary>A random factor on a conductivity, exp(σ·g), where g is a standard normal field.</summary>
/// <param name="Name">By which a calibration knows it.</param>
/// <param name="Deviation">σ.</param>
/// <param name="Correlation">Of g.</param>
/// <param name="Random">It decides g.</param>
internal sealed record LogNormalField(string Name, double Deviation, SpatialCorrelation Correlation, RandomStream Random)
{
    /// <summary>What it is conditioned on, if anything.</summary>
    public FieldScores? Scores { get; init; }

    /// <summary>g, before it is conditioned.</summary>
    public GaussianField Draw() => new(Correlation.Covariance, Correlation.Lengths, Correlation.Axes, Random);

    /// <summary>Conditions by simple kriging on the nearest point p, whose score is z: g(x) + ρ(x - p)·(z - g(p)).</summary>
    public Func<Vector3D, double> Factor()
    {
        GaussianField field = Draw();
        return Scores is not null ? place => Math.Exp(Deviation * Conditioned(place)) : place => Math.Exp(Deviation * field.At(place));

        double Conditioned(Vector3D place)
        {
            int nearest = Scores!.Places.To(place);
            Vector3D point = Scores.Places.Points[nearest];
            double score = Scores.Values[nearest];
            return point == place ? score : field.At(place) + (Correlation.At(place - point) * (score - field.At(point)));
        }
    }
}
