using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Materials;
using static System.Numerics.Vector;

namespace Suft3D.Flow.Connections;

/// <summary>Darcy's law along edges of unit coupling in ground that drains, one to each lane of a vector. docs/numerics.md has the equations.</summary>
internal static class DarcyLaw
{
    private static Vector<double> One => Vector<double>.One;

    /// <summary>The flows through faces between layers or, if <paramref name="isLateral"/>, through upright ones.</summary>
    public static void Apply(in ConductionLanes own, in ConductionLanes other, bool isLateral, Linearization slopes, ref FluxLanes flux)
    {
        Vector<long> isLevel = Vector.Equals(own.Elevation, other.Elevation);
        if (isLevel != Vector<long>.AllBitsSet)
        {
            Sloping(own, other, ref flux);
        }

        if (isLevel != Vector<long>.Zero)
        {
            Level(own, other, isLevel, ref flux);
        }

        if (isLateral)
        {
            Lateral(own, other, slopes == Linearization.Monotone, ref flux);
        }

        if (slopes == Linearization.Picard)
        {
            flux.MakeSecant(own.Head - other.Head);
        }
    }

    /// <summary>
    /// Along an edge that slopes, Q = mean(kr)·ΔH, with the mean over its range of pressure head. Unsaturated downward flow is held within the
    /// bounds that any steady flow obeys: at least gravity drainage from the upper node into drier ground, and at most that into wetter ground.
    /// </summary>
    private static void Sloping(in ConductionLanes own, in ConductionLanes other, ref FluxLanes flux)
    {
        Central(own, other, ref flux);
        Vector<long> isUpper = GreaterThan(own.Elevation, other.Elevation);
        Vector<double> sign = ConditionalSelect(isUpper, One, -One);
        var edge = new Descent(sign * (own.Head - other.Head), sign * (own.Elevation - other.Elevation), isUpper);
        Vector<double> upperHead = edge.Upper(own.PressureHead, other.PressureHead);
        Vector<double> lowerHead = edge.Upper(other.PressureHead, own.PressureHead);
        Vector<double> kr = edge.Upper(own.Value, other.Value);
        Vector<double> krSlope = edge.Upper(own.Slope, other.Slope);
        Bound most = IntoWetter(edge, kr, krSlope, edge.Upper(other.Submerged, own.Submerged));

        // Under a pond, its depth drives water as well.
        Vector<double> least = (kr * edge.Height) + MaxNative(upperHead, default);
        Vector<double> leastSlope = ConditionalSelect(GreaterThanOrEqual(upperHead, default), One, krSlope * edge.Height);
        Vector<long> isIntoDrier = GreaterThanOrEqual(upperHead, lowerHead);
        Vector<double> byUpper = ConditionalSelect(isIntoDrier, leastSlope, most.ByUpper);
        Vector<double> byLower = ConditionalSelect(isIntoDrier, default(Vector<double>), most.ByLower);

        Vector<double> central = sign * flux.Rate;
        Vector<long> isSaturated = GreaterThanOrEqual(MinNative(upperHead, lowerHead), default);
        Vector<long> isPassed = ConditionalSelect(isIntoDrier, GreaterThan(least, central), LessThan(most.Rate, central));
        Vector<long> isBound = AndNot(isPassed & GreaterThan(edge.Drop, default), isSaturated);
        flux.Rate = ConditionalSelect(isBound, sign * ConditionalSelect(isIntoDrier, least, most.Rate), flux.Rate);
        flux.ByOwn = ConditionalSelect(isBound, edge.Upper(byUpper, -byLower), flux.ByOwn);
        flux.ByOther = ConditionalSelect(isBound, edge.Upper(byLower, -byUpper), flux.ByOther);
        Vector<double> saturatedDrainage = isSaturated.As<long, double>() & MaxNative(MinNative(edge.Drop, edge.Height), default);
        flux.Drainage = isUpper.As<long, double>() & ConditionalSelect(isBound, ConditionalSelect(isIntoDrier, edge.Height, most.Drainage), saturatedDrainage);
    }

    /// <summary>Sets the lanes whose edges are level to Q = Φ(h₁) - Φ(h₂), which is exact for steady flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Level(in ConductionLanes own, in ConductionLanes other, Vector<long> isLevel, ref FluxLanes flux)
    {
        Vector<long> isSaturated = GreaterThanOrEqual(MinNative(own.PressureHead, other.PressureHead), default);
        flux.Rate = ConditionalSelect(isLevel, ConditionalSelect(isSaturated, own.Head - other.Head, Area(own, other)), flux.Rate);
        flux.ByOwn = ConditionalSelect(isLevel, own.Value, flux.ByOwn);
        flux.ByOther = ConditionalSelect(isLevel, -other.Value, flux.ByOther);
        flux.Conductance = ConditionalSelect(isLevel, 0.5 * (own.Value + other.Value), flux.Conductance);
        flux.Drainage = AndNot(flux.Drainage, isLevel.As<long, double>());
    }

    /// <summary>
    /// Turns the flow along an edge into that through an upright face. Where the pressure head varies more over the face's height than along the edge,
    /// as it does at a gentle water table, kr is the mean over that height: Q = λ·Q_edge + (1 - λ)·mean(kr)·ΔH, with λ = Δh²/(Δh² + range²).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lateral(in ConductionLanes own, in ConductionLanes other, bool isMonotone, ref FluxLanes flux)
    {
        Vector<double> range = 0.5 * (own.Range + other.Range);
        Vector<double> mean = 0.5 * (own.HeightMean + other.HeightMean);
        Vector<long> isUniform = Vector.Equals(range * range, default) | (Vector.Equals(mean, One) & Vector.Equals(flux.Conductance, One));
        Vector<double> pressureDrop = own.PressureHead - other.PressureHead;
        Vector<double> headDrop = own.Head - other.Head;
        Vector<double> perSquares = AndNot(One / ((pressureDrop * pressureDrop) + (range * range)), isUniform.As<long, double>());
        Vector<double> edgeWeight = ConditionalSelect(isUniform, One, pressureDrop * pressureDrop * perSquares);
        Vector<double> meanWeight = range * range * perSquares;
        Vector<double> byWeights = 2 * pressureDrop * meanWeight * perSquares * (flux.Rate - (mean * headDrop));
        byWeights = isMonotone ? MaxNative(byWeights, default) : byWeights;
        flux.Rate = (edgeWeight * flux.Rate) + (meanWeight * mean * headDrop);
        flux.ByOwn = (edgeWeight * flux.ByOwn) + (meanWeight * ((0.5 * own.HeightMeanSlope * headDrop) + mean)) + byWeights;
        flux.ByOther = (edgeWeight * flux.ByOther) + (meanWeight * ((0.5 * other.HeightMeanSlope * headDrop) - mean)) - byWeights;
        flux.Conductance = (edgeWeight * flux.Conductance) + (meanWeight * mean);
        flux.Drainage *= edgeWeight;
    }

    /// <inheritdoc cref="CurvePoint.Area"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Area(in ConductionLanes first, in ConductionLanes second) => first.Integral - second.Integral + (first.Origin - second.Origin);

    /// <summary>Q = mean(kr)·ΔH, with mean(kr) = (Φ(h₁) - Φ(h₂))/(h₁ - h₂). That is the same, to the last bit, from either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Central(in ConductionLanes own, in ConductionLanes other, ref FluxLanes flux)
    {
        Vector<double> range = own.PressureHead - other.PressureHead;
        Vector<long> isClose = Vector.Equals(own.Value, other.Value) | LessThanOrEqual(Abs(range), LawSample.Close * Abs(own.PressureHead + other.PressureHead));
        Vector<double> perRange = One / range;
        Vector<double> mean = ConditionalSelect(isClose, 0.5 * (own.Value + other.Value), Area(own, other) * perRange);
        Vector<double> headDrop = own.Head - other.Head;
        flux.Rate = mean * headDrop;
        flux.ByOwn = (ConditionalSelect(isClose, 0.5 * own.Slope, (own.Value - mean) * perRange) * headDrop) + mean;
        flux.ByOther = (ConditionalSelect(isClose, 0.5 * other.Slope, (mean - other.Value) * perRange) * headDrop) - mean;
        flux.Conductance = mean;
    }

    /// <summary>
    /// The most that flows down into wetter ground. It is gravity drainage, which falls to nothing as the edge becomes hydrostatic. But the
    /// submerged part of an edge conducts however dry its top is, which holds the node above a water table near hydrostatic.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bound IntoWetter(in Descent edge, Vector<double> kr, Vector<double> krSlope, Vector<double> lowerSubmerged)
    {
        Vector<double> perHeight = One / edge.Height;
        Vector<double> gradient = One - (edge.Drop * perHeight);
        Vector<double> drive = edge.Height * (One - (gradient * gradient));
        Vector<double> driveSlope = 2 * gradient * kr;

        // A share that grew with the lower head within the step would feed that head in turn, and leave no solution nearby.
        Vector<double> submerged = lowerSubmerged * perHeight;
        Vector<long> isSubmerged = GreaterThan(submerged * edge.Drop, kr * drive);
        return new(
            MaxNative(submerged * edge.Drop, kr * drive),
            ConditionalSelect(isSubmerged, submerged, (krSlope * drive) + driveSlope),
            -ConditionalSelect(isSubmerged, submerged, driveSlope),
            AndNot(drive, isSubmerged.As<long, double>())
        );
    }

    /// <summary>An edge seen from its upper end: its drop in head and its height (m), and whether that end is the near one.</summary>
    private readonly record struct Descent(Vector<double> Drop, Vector<double> Height, Vector<long> IsOwn)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Upper(Vector<double> own, Vector<double> other) => ConditionalSelect(IsOwn, own, other);
    }

    /// <summary>A downward flow, its slopes in both heads, and the part of it that the upper kr multiplies.</summary>
    private readonly record struct Bound(Vector<double> Rate, Vector<double> ByUpper, Vector<double> ByLower, Vector<double> Drainage);
}
