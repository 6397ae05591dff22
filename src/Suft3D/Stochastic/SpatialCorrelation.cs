using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>How alike a random field is at two places.</summary>
/// <param name="Covariance">The law.</param>
/// <param name="Lengths">Along each axis (m).</param>
/// <param name="Axes">Unit vectors.</param>
internal sealed record SpatialCorrelation(Covariance Covariance, Vector3D Lengths, (Vector3D First, Vector3D Second, Vector3D Third) Axes)
{
    public double At(Vector3D offset)
    {
        double lag = new Vector3D(offset.Dot(Axes.First) / Lengths.X, offset.Dot(Axes.Second) / Lengths.Y, offset.Dot(Axes.Third) / Lengths.Z).Length;
        return Math.Exp(Covariance == Covariance.Gaussian ? -lag * lag : -lag);
    }
}
