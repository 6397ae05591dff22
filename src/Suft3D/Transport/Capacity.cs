using System.Runtime.CompilerServices;
using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>A mass of solid (kg) in equilibrium with one compartment's water, and on a mesh the part that it lies in.</summary>
internal readonly record struct Sorbent(int Compartment, double Solids, Isotherm Isotherm, int Part)
{
    /// <summary>Above 0, it is kinetic. Its compartment is then a store with no water, which follows its node at this rate (1/s).</summary>
    public double Rate { get; init; }
}

/// <summary>The mass of a solute, dissolved and sorbed, that a compartment holds at a concentration.</summary>
internal sealed class Capacity
{
    /// <summary>Linear sorption, as an equivalent volume of water (m³).</summary>
    private readonly double[] linear;

    private readonly int[] start;
    private readonly Sorbent[] curved;

    public Capacity(int compartments, IEnumerable<Sorbent> sorbents)
    {
        ILookup<bool, Sorbent> byLinearity = sorbents.ToLookup(sorbent => sorbent.Isotherm is LinearIsotherm);
        curved = [.. byLinearity[false].OrderBy(sorbent => sorbent.Compartment)];
        IsLinear = curved.Length == 0;
        (linear, start) = (new double[compartments], new int[IsLinear ? 0 : compartments + 1]);
        foreach ((int compartment, double solids, Isotherm isotherm, _) in byLinearity[true])
        {
            linear[compartment] += solids * isotherm.At(0).Slope;
        }

        Array.ForEach(curved, sorbent => start[sorbent.Compartment + 1]++);
        CompressedRows.CountsToStarts(start);
    }

    public bool IsLinear { get; }

    /// <summary>The least mass that it takes up for each unit of concentration (m³).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Least(int compartment, double water) => water + linear[compartment];

    /// <summary>The tangent at a concentration: mass = Slope·C + Offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Slope, double Offset) Tangent(int compartment, double water, double concentration) =>
        IsLinear ? (water + linear[compartment], 0) : CurvedTangent(compartment, water, concentration);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mass(int compartment, double water, double concentration)
    {
        (double slope, double offset) = Tangent(compartment, water, concentration);
        return (slope * concentration) + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Concentration(int compartment, double water, double mass, double guess) =>
        IsLinear ? mass / (water + linear[compartment]) : Math.CopySign(Invert(compartment, water, Math.Abs(mass), Math.Abs(guess)), mass);

    private (double Slope, double Offset) CurvedTangent(int compartment, double water, double concentration)
    {
        double slope = water + linear[compartment],
            offset = 0;
        foreach ((_, double solids, Isotherm isotherm, _) in curved.AsSpan(start[compartment]..start[compartment + 1]))
        {
            (double sorbed, double sorbedSlope) = isotherm.At(concentration);
            (slope, offset) = (slope + (solids * sorbedSlope), offset + (solids * (sorbed - (sorbedSlope * concentration))));
        }

        return (slope, offset);
    }

    /// <summary>Newton's method on log mass against log concentration, where isotherms are nearly straight, within a bracket.</summary>
    private double Invert(int compartment, double water, double mass, double guess)
    {
        double low = 0,
            high = mass / (water + linear[compartment]),
            concentration = guess > 0 && guess < high ? guess : high;
        for (int iteration = 0; iteration < 100 && concentration > 1e-250; iteration++)
        {
            (double slope, double offset) = CurvedTangent(compartment, water, concentration);
            double held = (slope * concentration) + offset;
            if (Math.Abs(held - mass) <= 1e-8 * slope * concentration)
            {
                return (mass - offset) / slope;
            }

            (low, high) = held < mass ? (concentration, high) : (low, concentration);
            double next = concentration * Math.Pow(mass / held, held / (slope * concentration));
            concentration =
                next > low && next < high ? next
                : low > 0 ? Math.Sqrt(low) * Math.Sqrt(high)
                : 1e-3 * high;
        }

        return concentration;
    }
}
