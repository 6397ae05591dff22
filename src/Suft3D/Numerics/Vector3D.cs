using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>A position or a direction. z points up.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public Vector3D Direction => this / Length;

    public double HorizontalLength => Math.Sqrt((X * X) + (Y * Y));

    /// <summary>Whether it is nearer to the vertical than to the horizontal.</summary>
    public bool IsSteep => Z * Z > (X * X) + (Y * Y);

    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator *(double factor, Vector3D a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Vector3D operator /(Vector3D a, double divisor) => 1 / divisor * a;

    /// <summary>Of at least one.</summary>
    public static Vector3D Sum(IEnumerable<Vector3D> vectors) => vectors.Aggregate((sum, vector) => sum + vector);

    public static Vector3D Min(Vector3D a, Vector3D b) => new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    public static Vector3D Max(Vector3D a, Vector3D b) => new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));

    public double Dot(Vector3D b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    public Vector3D Cross(Vector3D b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));

    /// <summary>A record's own would print <see cref="Direction"/>, and its direction, without end.</summary>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");
}
