using Suft3D.Numerics;

namespace Suft3D.Discretization.Wells;

/// <summary>The map of the plan that keeps areas and makes a horizontal conductivity isotropic. It turns a round bore into an ellipse.</summary>
/// <param name="Stretch">(K₁/K₂)^¼, where K₁ is the larger principal value.</param>
/// <param name="Direction">The angle from x to the axis of K₁.</param>
internal readonly record struct PlanMetric(double Stretch, double Direction)
{
    /// <summary>Tensors that agree to this many digits share a metric, and so the work that hangs on it.</summary>
    private const int Digits = 3;

    /// <summary>√(K₁·K₂), the conductivity in the mapped plan.</summary>
    public static double Conductivity(in SymmetricTensor k) => Math.Sqrt((k.Xx * k.Yy) - (k.Xy * k.Xy));

    public static PlanMetric Of(in SymmetricTensor k)
    {
        double larger = (0.5 * (k.Xx + k.Yy)) + double.Hypot(0.5 * (k.Xx - k.Yy), k.Xy);
        double stretch = Math.Round(Math.Sqrt(larger / Conductivity(k)), Digits);
        return new(stretch, stretch == 1 ? 0 : Math.Round(0.5 * Math.Atan2(2 * k.Xy, k.Xx - k.Yy), Digits));
    }

    /// <summary>Maps an offset from the well. Its height is dropped.</summary>
    public Vector3D Map(Vector3D offset)
    {
        (double sin, double cos) = Math.SinCos(Direction);
        return new(((cos * offset.X) + (sin * offset.Y)) / Stretch, ((cos * offset.Y) - (sin * offset.X)) * Stretch, 0);
    }

    /// <summary>The radius of the round bore that draws as the ellipse does: the mean of its half axes (Muskat 1937).</summary>
    public double MappedRadius(double radius) => 0.5 * radius * (Stretch + (1 / Stretch));

    /// <summary>ρ in the head ln ρ round that ellipse: the mean half axis of the confocal ellipse through a point.</summary>
    public double Distance(Vector3D offset, double radius)
    {
        Vector3D point = Map(offset);
        double focus = radius * Math.Sqrt((Stretch * Stretch) - (1 / (Stretch * Stretch)));
        double major = 0.5 * (double.Hypot(point.X, point.Y - focus) + double.Hypot(point.X, point.Y + focus));
        return 0.5 * (major + Math.Sqrt(Math.Max((major * major) - (focus * focus), 0)));
    }
}
