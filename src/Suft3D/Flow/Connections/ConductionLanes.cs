using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The <see cref="Conduction"/> of one part in each lane of a vector. It is filled in place, since a copy would cost as much as the law.</summary>
internal struct ConductionLanes
{
    public Vector<double> PressureHead;
    public Vector<double> Value;
    public Vector<double> Slope;
    public Vector<double> Integral;
    public Vector<double> Origin;
    public Vector<double> Elevation;
    public Vector<double> HeightMean;
    public Vector<double> HeightMeanSlope;
    public Vector<double> Range;
    public Vector<double> Submerged;

    public readonly Vector<double> Head => PressureHead + Elevation;

    /// <summary>Puts one part in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(ref Conduction first, ref Conduction second, ref Conduction third, ref Conduction fourth)
    {
        ref double a = ref Unsafe.As<Conduction, double>(ref first);
        ref double b = ref Unsafe.As<Conduction, double>(ref second);
        ref double c = ref Unsafe.As<Conduction, double>(ref third);
        ref double d = ref Unsafe.As<Conduction, double>(ref fourth);
        Lanes.Transpose(a, b, c, d, 0, out PressureHead, out Value);
        Lanes.Transpose(a, b, c, d, 2, out Slope, out Integral);
        Lanes.Transpose(a, b, c, d, 4, out Origin, out Elevation);
        Lanes.Transpose(a, b, c, d, 6, out HeightMean, out HeightMeanSlope);
        Lanes.Transpose(a, b, c, d, 8, out Range, out Submerged);
    }
}
