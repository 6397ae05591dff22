namespace Suft3D.Numerics;

/// <summary>A symmetric 3 by 3 tensor, such as a conductivity or a dispersion.</summary>
internal readonly record struct SymmetricTensor(double Xx, double Yy, double Zz, double Xy = 0, double Xz = 0, double Yz = 0)
{
    /// <summary>Sylvester's criterion.</summary>
    public bool IsPositiveDefinite =>
        Xx > 0 && Xx * Yy > Xy * Xy && new Vector3D(Xx, Xy, Xz).Dot(new Vector3D(Xy, Yy, Yz).Cross(new Vector3D(Xz, Yz, Zz))) > 0;

    public static Vector3D operator *(in SymmetricTensor t, Vector3D v) =>
        new((t.Xx * v.X) + (t.Xy * v.Y) + (t.Xz * v.Z), (t.Xy * v.X) + (t.Yy * v.Y) + (t.Yz * v.Z), (t.Xz * v.X) + (t.Yz * v.Y) + (t.Zz * v.Z));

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
}
