using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Materials;

/// <summary>
/// A retention law as monotone cubics, 64 to each doubling of suction. The bits of the suction are the index, so a look-up
/// needs no logarithm, and θ and kr share one vector and one cache line. Slopes and areas are those of the cubics, as Newton's method needs.
/// </summary>
internal sealed class LawTable
{
    private const int Doublings = 60;
    private const int PieceBits = 6;
    private const int Pieces = Doublings << PieceBits;
    private const int FractionBits = 52 - PieceBits;
    private const long ExponentBias = 1023;
    private const long ExponentMask = 0x7FFL << 52;

    /// <summary>Keeps the equations of bone-dry nodes from vanishing.</summary>
    private const double LeastConductivity = 1e-30;

    /// <summary>
    /// The smallest suction is 2 to this power in units of the law's kink, so about a nanometre. Below it the table runs straight to saturation, which bounds
    /// the slope of kr when n is under 2 and moves no head by more than that nanometre.
    /// </summary>
    private const int SmallestExponent = -30;

    /// <summary>The leading bits of the smallest suction in the table.</summary>
    private const long FirstIndex = (ExponentBias + SmallestExponent) << PieceBits;

    private readonly Cubic[] cubics;
    private readonly Antiderivative[] antiderivatives;
    private readonly double kink;
    private readonly double perKink;
    private readonly double wettest;
    private readonly Vector128<double> saturated;
    private readonly Vector128<double> wetSlope;
    private readonly Vector128<double> wholeArea;

    public LawTable(RetentionLaw law)
    {
        Law = law;
        kink = law.Kink;
        perKink = 1 / kink;
        saturated = Vector128.Create(law.Range, 1);
        wettest = law.Drains ? 0 : double.NegativeInfinity;
        cubics = new Cubic[law.Drains ? Pieces + 1 : 0];
        Hydraulics left = AtSuction(Knot(0));
        for (int piece = 0; piece < cubics.Length; piece++)
        {
            double from = Knot(piece);
            double to = Knot(piece + 1);
            Hydraulics right = AtSuction(to * (1 - 1e-15));
            cubics[piece] = Cubic.Monotone(left, piece < Pieces ? right : left, to - from);
            left = to == kink ? AtSuction(to * (1 + 1e-15)) : right;
        }

        wetSlope = law.Drains ? (saturated - cubics[0].Constant) / Knot(0) : default;
        antiderivatives = Integrate(out wholeArea);

        Hydraulics AtSuction(double suction) =>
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
    public Hydraulics At(double pressureHead) => Sample(pressureHead).Hydraulics;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LawSample Sample(double pressureHead)
    {
        if (!(pressureHead < wettest))
        {
            return new(pressureHead, saturated, Vector128<double>.Zero, pressureHead * saturated, wholeArea);
        }

        long bits = BitConverter.DoubleToInt64Bits(-pressureHead * perKink);
        long index = Math.Min((bits >> FractionBits) - FirstIndex, Pieces);
        if (index < 0)
        {
            Vector128<double> wetValue = saturated + (pressureHead * wetSlope);
            return new(pressureHead, wetValue, wetSlope, 0.5 * pressureHead * (saturated + wetValue), wholeArea);
        }

        ref readonly Cubic cubic = ref cubics.At((int)index);
        ref readonly Antiderivative start = ref antiderivatives.At((int)index);
        double t = (bits & ((1L << FractionBits) - 1)) * (1.0 / (1L << FractionBits));

        // Negating the exponent's bits gives the reciprocal of the piece's width without a division.
        double perWidth = BitConverter.Int64BitsToDouble((((2 * ExponentBias) + PieceBits) << 52) - (bits & ExponentMask)) * perKink;
        double width = BitConverter.Int64BitsToDouble((bits & ExponentMask) - ((long)PieceBits << 52)) * kink;
        return new(pressureHead, cubic.Value(t), -perWidth * cubic.Slope(t), start.Integral - (width * cubic.Area(t)), start.Origin);
    }

    /// <summary>The pressure head at which θ - θr has fallen to a value.</summary>
    public double HeadAtDrainable(double drainable) => Invert(0, drainable);

    /// <summary>The pressure head at which kr has fallen to a value.</summary>
    public double HeadAtConductivity(double conductivity) => Invert(1, conductivity);

    private double Knot(int piece) => Law.Kink * BitConverter.Int64BitsToDouble((FirstIndex + piece) << FractionBits);

    /// <summary>The area under each curve at the wet end of every piece, summed from whichever end of the table has less of it.</summary>
    private Antiderivative[] Integrate(out Vector128<double> whole)
    {
        var fromDry = new Vector128<double>[cubics.Length + 1];
        for (int piece = cubics.Length - 1; piece >= 0; piece--)
        {
            fromDry[piece] = fromDry[piece + 1] + AreaOf(piece);
        }

        Vector128<double> fromWet = cubics.Length == 0 ? default : 0.5 * Knot(0) * (saturated + cubics[0].Constant);
        whole = fromWet + fromDry[0];
        var starts = new Antiderivative[cubics.Length];
        for (int piece = 0; piece < cubics.Length; piece++)
        {
            Vector128<double> isWet = Vector128.LessThan(fromWet, fromDry[piece]);
            starts[piece] = new(Vector128.ConditionalSelect(isWet, -fromWet, fromDry[piece]), isWet & whole);
            fromWet += AreaOf(piece);
        }

        return starts;

        Vector128<double> AreaOf(int piece) => (Knot(piece + 1) - Knot(piece)) * cubics[piece].Area(1);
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
            t = Math.Clamp(t + ((target - cubic.Value(t)[lane]) / drop), 0, 1);
        }

        return -double.Lerp(Knot(low), Knot(high), t);
    }

    private readonly record struct Antiderivative(Vector128<double> Integral, Vector128<double> Origin);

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

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Value(double t) => Horner(Horner(Horner(Cube, t, Square), t, Linear), t, Constant);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Slope(double t) => Horner(Horner(3 * Cube, t, 2 * Square), t, Linear);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Area(double t) => t * Horner(Horner(Horner(0.25 * Cube, t, 1.0 / 3 * Square), t, 0.5 * Linear), t, Constant);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<double> Horner(Vector128<double> higher, double t, Vector128<double> next) =>
            Fma.IsSupported ? Fma.MultiplyAdd(higher, Vector128.Create(t), next) : (t * higher) + next;
    }
}
