using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The <see cref="Conduction"/> of one part in each lane of a vector. It is filled in place, since a copy would cost as much as the law.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ConductionLanes
{
    /// <summary>The numbers in a <see cref="Conduction"/>.</summary>
    public const int Stride = 10;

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

    /// <param name="parts">All of them.</param>
    /// <param name="places">By lane: its part, times <see cref="Stride"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(Conduction[] parts, ReadOnlySpan<int> places) =>
        Lanes.Transpose(MemoryMarshal.Cast<Conduction, double>(Lanes.Unchecked(parts)), places, MemoryMarshal.CreateSpan(ref PressureHead, Stride));
}
