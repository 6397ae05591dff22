using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Suft3D.Materials.Laws;

namespace Suft3D.Materials;

/// <summary>
/// A retention law as monotone cubics, 64 to each doubling of suction. The bits of the suction are the index, so a look-up
/// needs no logarithm, and θ and kr share one vector and one cache line. Slopes are those of the cubics, as Newton's method needs.
/// </summary>
internal sealed class LawTable
{
    private const int Doublings = 60;
    private const int PieceBits = 6;
    private const int Pieces = Doublings << PieceBits;
    private const int FractionBits = 52 - PieceBits;
    private const long ExponentMask = 0x7FFL << 52;

    /// <summary>Keeps the equations of bone-dry nodes from vanishing.</summary>
    private const double LeastConductivity = 1e-30;

    /// <summary>
    /// In units of the law's kink, so about a nanometre. Below it the table runs straight to saturation, which bounds
    /// the slope of kr when n is under 2 and moves no head by more than that nanometre.
    /// </summary>
    private const double Smallest = 1.0 / (1 << 30);

    private static readonly long FirstIndex = BitConverter.DoubleToInt64Bits(Smallest) >> FractionBits;

    private readonly Cubic[] cubics;
    private readonly double perKink;
    private readonly Hydraulics saturated;
    private readonly double wettest;

    public LawTable(RetentionLaw law)
    {
        (Law, perKink, saturated) = (law, 1 / law.Kink, law.Saturated);
        wettest = law.Drains ? 0 : double.NegativeInfinity;
        cubics = new Cubic[law.Drains ? Pieces + 1 : 0];
        Hydraulics left = Sample(Knot(0));
        for (int piece = 0; piece < cubics.Length; piece++)
        {
            (double from, double to) = (Knot(piece), Knot(piece + 1));
            Hydraulics right = Sample(to * (1 - 1e-15));
            cubics[piece] = Cubic.Monotone(left, piece < Pieces ? right : left, to - from);
            left = to == law.Kink ? Sample(to * (1 + 1e-15)) : right;
        }

        Hydraulics Sample(double suction) =>
            law.At(-suction) is var state && state.RelativeConductivity > LeastConductivity
                ? state
                : state with
                {
                    RelativeConductivity = LeastConductivity,
                    ConductivitySlope = 0,
                };
    }

    public RetentionLaw Law { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Hydraulics At(double pressureHead)
    {
        if (!(pressureHead < wettest))
        {
            return saturated;
        }

        long bits = BitConverter.DoubleToInt64Bits(-pressureHead * perKink),
            index = (bits >> FractionBits) - FirstIndex;
        if (index < 0)
        {
            return NearlySaturated(pressureHead);
        }

        ref readonly Cubic cubic = ref cubics[Math.Min(index, Pieces)];
        double t = (bits & ((1L << FractionBits) - 1)) * (1.0 / (1L << FractionBits));

        // Negating the exponent's bits gives the reciprocal of the piece's width without a division.
        double perWidth = BitConverter.Int64BitsToDouble(((2046L + PieceBits) << 52) - (bits & ExponentMask)) * perKink;
        Vector128<double> value = cubic.Constant + (t * (cubic.Linear + (t * (cubic.Square + (t * cubic.Cube)))));
        Vector128<double> slope = -perWidth * (cubic.Linear + (t * ((2 * cubic.Square) + (3 * t * cubic.Cube))));
        return new(value[0], value[1], slope[0], slope[1]);
    }

    /// <summary>The pressure head at which θ - θr has fallen to a value.</summary>
    public double HeadAtDrainable(double drainable) => Invert(0, drainable);

    /// <summary>The pressure head at which kr has fallen to a value.</summary>
    public double HeadAtConductivity(double conductivity) => Invert(1, conductivity);

    private double Knot(int piece) => Law.Kink * BitConverter.Int64BitsToDouble((FirstIndex + piece) << FractionBits);

    private Hydraulics NearlySaturated(double pressureHead)
    {
        Vector128<double> slope = (Vector128.Create(saturated.Drainable, 1) - cubics[0].Constant) / Knot(0);
        return new(saturated.Drainable + (slope[0] * pressureHead), 1 + (slope[1] * pressureHead), slope[0], slope[1]);
    }

    private double Invert(int lane, double target)
    {
        int low = 0,
            high = Pieces;
        if (target >= cubics[low].Constant[lane] || target <= cubics[high].Constant[lane])
        {
            return -Knot(target >= cubics[low].Constant[lane] ? low : high);
        }

        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = cubics[middle].Constant[lane] > target ? (middle, high) : (low, middle);
        }

        // A piece is so nearly straight that three chord steps reach the table's own accuracy.
        Cubic cubic = cubics[low];
        double drop = cubics[high].Constant[lane] - cubic.Constant[lane],
            t = 0;
        for (int step = 0; step < 4; step++)
        {
            t = Math.Clamp(t + ((target - (cubic.Constant + (t * (cubic.Linear + (t * (cubic.Square + (t * cubic.Cube))))))[lane]) / drop), 0, 1);
        }

        return -double.Lerp(Knot(low), Knot(high), t);
    }

    /// <summary>θ - θr and kr across one piece, as t runs from 0 to 1.</summary>
    private readonly record struct Cubic(Vector128<double> Constant, Vector128<double> Linear, Vector128<double> Square, Vector128<double> Cube)
    {
        /// <summary>Hermite's cubic, with slopes held to three times the chord's so that it cannot overshoot.</summary>
        public static Cubic Monotone(Hydraulics left, Hydraulics right, double width)
        {
            var start = Vector128.Create(left.Drainable, left.RelativeConductivity);
            Vector128<double> rise = Vector128.Min(Vector128.Create(right.Drainable, right.RelativeConductivity) - start, Vector128<double>.Zero);
            Vector128<double> first = Limit(left),
                last = Limit(right);
            return new(start, first, (3 * rise) - (2 * first) - last, first + last - (2 * rise));

            Vector128<double> Limit(Hydraulics end) =>
                Vector128.Clamp(-width * Vector128.Create(end.Capacity, end.ConductivitySlope), 3 * rise, Vector128<double>.Zero);
        }
    }
}
