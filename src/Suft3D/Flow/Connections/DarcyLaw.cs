using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;

namespace Suft3D.Flow.Connections;

/// <summary>Darcy's law along an edge of unit coupling, in ground that drains. docs/numerics.md has the equations.</summary>
internal static class DarcyLaw
{
    /// <summary>The flow through a face between layers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flux Steep(in Conduction own, in Conduction other) =>
        own.PressureHead >= 0 && other.PressureHead >= 0 ? Saturated(own, other)
        : own.Elevation > other.Elevation ? Downward(own, other)
        : Downward(other, own).Reversed;

    /// <summary>
    /// The flow through an upright face. Where the pressure head varies more over the face's height than along the edge, as it does
    /// at a gentle water table, kr is the mean over that height: Q = λ·Q_edge + (1 - λ)·mean(kr)·ΔH, with λ = Δh²/(Δh² + range²).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flux Lateral(in Conduction own, in Conduction other, bool isMonotone = false)
    {
        bool isLevel = own.Elevation == other.Elevation && (own.PressureHead < 0 || other.PressureHead < 0);
        Flux edge = isLevel ? Level(own.Curve, other.Curve) : Steep(own, other);
        double range = 0.5 * (own.Range + other.Range);
        double mean = 0.5 * (own.HeightMean + other.HeightMean);
        if (range * range == 0 || (mean == 1 && edge.Conductance == 1))
        {
            return edge;
        }

        double pressureDrop = own.PressureHead - other.PressureHead;
        double headDrop = own.Head - other.Head;
        double perSquares = 1 / ((pressureDrop * pressureDrop) + (range * range));
        double edgeWeight = pressureDrop * pressureDrop * perSquares;
        double meanWeight = range * range * perSquares;
        double byWeights = 2 * pressureDrop * meanWeight * perSquares * (edge.Rate - (mean * headDrop));
        byWeights = isMonotone ? double.MaxNative(byWeights, 0) : byWeights;
        return new(
            (edgeWeight * edge.Rate) + (meanWeight * mean * headDrop),
            (edgeWeight * edge.ByOwn) + (meanWeight * ((0.5 * own.HeightMeanSlope * headDrop) + mean)) + byWeights,
            (edgeWeight * edge.ByOther) + (meanWeight * ((0.5 * other.HeightMeanSlope * headDrop) - mean)) - byWeights,
            (edgeWeight * edge.Conductance) + (meanWeight * mean),
            edgeWeight * edge.Drainage
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Flux Saturated(in Conduction own, in Conduction other)
    {
        double headDrop = own.Head - other.Head;
        return new(headDrop, 1, -1, 1, double.MaxNative(double.MinNative(headDrop, own.Elevation - other.Elevation), 0));
    }

    /// <summary>Q = Φ(h₁) - Φ(h₂), which is exact for steady flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Flux Level(in CurvePoint own, in CurvePoint other) =>
        new(CurvePoint.Area(own, other), own.Value, -other.Value, 0.5 * (own.Value + other.Value));

    /// <summary>
    /// Q = mean(kr)·ΔH, with the mean over the edge's range of pressure head. Downward flow is held within the bounds that any
    /// steady flow obeys: at least gravity drainage from the upper node into drier ground, and at most that into wetter ground.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Flux Downward(in Conduction upper, in Conduction lower)
    {
        double headDrop = upper.Head - lower.Head;
        double height = upper.Elevation - lower.Elevation;
        CurveMean kr = CurvePoint.Mean(upper.Curve, lower.Curve);
        var central = new Flux(kr.Value * headDrop, (kr.ByFirst * headDrop) + kr.Value, (kr.BySecond * headDrop) - kr.Value, kr.Value);
        if (headDrop <= 0)
        {
            return central;
        }

        if (upper.PressureHead >= lower.PressureHead)
        {
            // Under a pond, its depth drives water as well.
            double least = (upper.Curve.Value * height) + double.MaxNative(upper.PressureHead, 0);
            double slope = upper.PressureHead >= 0 ? 1 : upper.Curve.Slope * height;
            return least > central.Rate ? new(least, slope, 0, kr.Value, height) : central;
        }

        Flux most = IntoWetter(upper, lower) with { Conductance = kr.Value };
        return most.Rate < central.Rate ? most : central;
    }

    /// <summary>
    /// The most that flows down into wetter ground. It is gravity drainage, which falls to nothing as the edge becomes hydrostatic. But the
    /// submerged part of an edge conducts however dry its top is, which holds the node above a water table near hydrostatic.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Flux IntoWetter(in Conduction upper, in Conduction lower)
    {
        double headDrop = upper.Head - lower.Head;
        double height = upper.Elevation - lower.Elevation;
        double gradient = 1 - (headDrop / height);
        double drive = height * (1 - (gradient * gradient));
        double driveSlope = 2 * gradient * upper.Curve.Value;

        // A share that grew with the lower head within the step would feed that head in turn, and leave no solution nearby.
        double submerged = lower.Submerged / height;
        return submerged * headDrop > upper.Curve.Value * drive
            ? new(submerged * headDrop, submerged, -submerged, 0)
            : new(upper.Curve.Value * drive, (upper.Curve.Slope * drive) + driveSlope, -driveSlope, 0, drive);
    }
}

/// <summary>Darcy's law where kr is always 1.</summary>
internal readonly struct ConfinedDarcy(double[] heads) : IFluxLaw<Link>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Flux Flow(int node, in Link connection, Linearization slopes) => Flux.Linear(connection.Coupling, heads[node] - heads[connection.Neighbour]);
}

internal readonly struct SteepDarcy(Conduction[] parts) : IFluxLaw<Link>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Flux Flow(int node, in Link connection, Linearization slopes)
    {
        ref readonly Conduction own = ref parts[connection.OwnPart];
        ref readonly Conduction other = ref parts[connection.OtherPart];
        Flux flux = DarcyLaw.Steep(own, other);
        return connection.Coupling * (slopes == Linearization.Picard ? flux.Secant(own.Head - other.Head) : flux);
    }
}

internal readonly struct LateralDarcy(Conduction[] parts) : IFluxLaw<Link>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Flux Flow(int node, in Link connection, Linearization slopes)
    {
        ref readonly Conduction own = ref parts[connection.OwnPart];
        ref readonly Conduction other = ref parts[connection.OtherPart];
        Flux flux = DarcyLaw.Lateral(own, other, slopes == Linearization.Monotone);
        return connection.Coupling * (slopes == Linearization.Picard ? flux.Secant(own.Head - other.Head) : flux);
    }
}

/// <summary>The flow that <see cref="FlowEquations.AddedConductivity"/> adds.</summary>
internal readonly struct AddedDarcy(FlowEquations equations) : IFluxLaw<Link>
{
    public Flux Flow(int node, in Link connection, Linearization slopes) =>
        Flux.Linear(equations.AddedConductivity * connection.Coupling, equations.State.Drop(node, connection.Neighbour, connection.Slot));
}
