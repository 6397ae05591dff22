using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>A symmetric 3 by 3 tensor, such as a conductivity or a dispersion.</summary>
internal readonly record struct SymmetricTensor(double Xx, double Yy, double Zz, double Xy = 0, double Xz = 0, double Yz = 0)
{
    public Vector3D Diagonal => new(Xx, Yy, Zz);

    public double Trace => Xx + Yy + Zz;

    /// <summary>Sylvester's criterion.</summary>
    public bool IsPositiveDefinite =>
        Xx > 0 && Xx * Yy > Xy * Xy && new Vector3D(Xx, Xy, Xz).Dot(new Vector3D(Xy, Yy, Yz).Cross(new Vector3D(Xz, Yz, Zz))) > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(in SymmetricTensor t, Vector3D v) =>
        new((t.Xx * v.X) + (t.Xy * v.Y) + (t.Xz * v.Z), (t.Xy * v.X) + (t.Yy * v.Y) + (t.Yz * v.Z), (t.Xz * v.X) + (t.Yz * v.Y) + (t.Zz * v.Z));

    public static SymmetricTensor operator +(in SymmetricTensor a, in SymmetricTensor b) =>
        new(a.Xx + b.Xx, a.Yy + b.Yy, a.Zz + b.Zz, a.Xy + b.Xy, a.Xz + b.Xz, a.Yz + b.Yz);

    public static SymmetricTensor operator *(double factor, in SymmetricTensor t) =>
        new(factor * t.Xx, factor * t.Yy, factor * t.Zz, factor * t.Xy, factor * t.Xz, factor * t.Yz);

    public static SymmetricTensor Isotropic(double value) => new(value, value, value);

    /// <summary>The tensor with the value <paramref name="along"/> in one direction and <paramref name="across"/> in the others.</summary>
    public static SymmetricTensor Aligned(Vector3D unit, double along, double across)
    {
        Vector3D excess = (along - across) * unit;
        return new(
            across + (excess.X * unit.X),
            across + (excess.Y * unit.Y),
            across + (excess.Z * unit.Z),
            excess.X * unit.Y,
            excess.X * unit.Z,
            excess.Y * unit.Z
        );
    }

    /// <summary>The tensor with each diagonal term multiplied by its own factor. It stays positive definite.</summary>
    public SymmetricTensor Scaled(Vector3D by) =>
        new(by.X * Xx, by.Y * Yy, by.Z * Zz, Math.Sqrt(by.X * by.Y) * Xy, Math.Sqrt(by.X * by.Z) * Xz, Math.Sqrt(by.Y * by.Z) * Yz);

    public SymmetricTensor Inverse()
    {
        var adjugate = new SymmetricTensor(
            (Yy * Zz) - (Yz * Yz),
            (Xx * Zz) - (Xz * Xz),
            (Xx * Yy) - (Xy * Xy),
            (Xz * Yz) - (Xy * Zz),
            (Xy * Yz) - (Xz * Yy),
            (Xy * Xz) - (Xx * Yz)
        );
        return 1 / ((Xx * adjugate.Xx) + (Xy * adjugate.Xy) + (Xz * adjugate.Xz)) * adjugate;
    }
}
