using Suft3D.Forcing;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>A mass (kg) put into mobile water at a steady rate, or at once if the duration is 0. It goes into a well's bore if one is named.</summary>
internal sealed record Release(NodeShares? Place, double Mass, double Start, double Duration, string? Well = null)
{
    /// <summary>Set for a loading, whose mass comes at a rate that varies (kg/s).</summary>
    public TimeSeries? Rate { get; private init; }

    public IEnumerable<double> Changes => Rate?.Times ?? [Start, Start + Duration];

    public static Release Loading(NodeShares place, TimeSeries rate, double endTime) => new(place, rate.Integral(new(0, endTime)), 0, endTime) { Rate = rate };

    /// <summary>In a period that holds none of its changes (kg/s).</summary>
    public double RateIn(Period period) => Rate is not null ? Rate.Mean(period) : period.Middle > Start && period.Middle < Start + Duration ? Mass / Duration : 0;

    /// <summary>Whether it is instantaneous, after a period's start and no later than its end.</summary>
    public bool FallsDue(Period period) => Duration == 0 && Start > period.Start && Start <= period.End;
}

/// <summary>A first-type condition: the nodes of a named boundary are held at a concentration.</summary>
internal sealed record FixedConcentration(string Boundary, int[] Nodes, TimeSeries Value);

/// <summary>Sorption in one material. Without a share, mobile and immobile water divide the solids as they divide the pores at saturation.</summary>
/// <remarks>The solids are the material's bulk density (kg/m³), unless they are given here.</remarks>
internal sealed record Sorption(int Material, Isotherm Isotherm, double? MobileShare = null, double? Solids = null)
{
    /// <summary>Of the solids that touch mobile water: the share that is not at equilibrium, and its first-order rate (1/s). The isotherm must be linear.</summary>
    public (double Share, double Rate) Kinetic { get; init; }

    /// <summary>The linear sorption that gives a retardation factor at saturation, as for a fracture's walls, which have no bulk density.</summary>
    public static Sorption Retarding(int index, Material material, double factor)
    {
        (double mobile, double immobile) = material.Split(material.Retention.Saturated);
        return new(index, new LinearIsotherm((factor - 1) * (mobile + immobile)), Solids: 1);
    }
}

/// <summary>A dissolved substance, in SI units.</summary>
internal sealed record Solute(string Name)
{
    /// <summary>The concentration at time 0 in all the water, by place and material.</summary>
    public Func<Vector3D, int, double>? Initial { get; init; }

    /// <summary>In place of that, in all but the mobile water. Kinetic sites are in equilibrium with it.</summary>
    public Func<Vector3D, int, double>? InitialImmobile { get; init; }

    /// <summary>First-order rate (1/s), for dissolved and sorbed mass alike.</summary>
    public double Decay { get; init; }

    /// <summary>By material, in place of <see cref="Decay"/>: the rates in the water and on the solids (1/s).</summary>
    public IReadOnlyList<(double Dissolved, double Sorbed)>? DecayByMaterial { get; init; }

    public bool Decays => Decay > 0 || DecayByMaterial is not null;

    /// <summary>By boundary of roots that leave solutes behind: the highest concentration at which they take this one up.</summary>
    public IReadOnlyDictionary<string, double> Uptake { get; init; } = new Dictionary<string, double>();

    /// <summary>In pore water, or in free water where a material has a tortuosity (m²/s).</summary>
    public double Diffusion { get; init; }

    /// <summary>dρ/dC, if it was given.</summary>
    public double? DensitySlope { get; init; }

    /// <summary>The concentration of the water that enters, by boundary or well. It is 0 for any other.</summary>
    public IReadOnlyDictionary<string, TimeSeries> Inflow { get; init; } = new Dictionary<string, TimeSeries>();

    public IReadOnlyList<FixedConcentration> Fixed { get; init; } = [];

    public IReadOnlyList<Release> Releases { get; init; } = [];

    public IReadOnlyList<Sorption> Sorption { get; init; } = [];

    /// <summary>Earlier solutes that decay into this one, with the mass made per mass decayed.</summary>
    public IReadOnlyList<(string Name, double Yield)> Parents { get; init; } = [];

    public bool MovesLike(Solute other) =>
        this == other || (Diffusion == other.Diffusion && Sorption.SequenceEqual(other.Sorption) && Fixed.Count + other.Fixed.Count == 0);

    /// <summary>Whether it is no more than the rounding of the others, as an imbalance of charge is. Its error then sets no step.</summary>
    public bool IsResidue { get; init; }

    /// <summary>The times at which its sources change.</summary>
    public IEnumerable<double> Changes =>
        Inflow
            .Values.Concat(Fixed.Select(condition => condition.Value))
            .SelectMany(series => series.Times)
            .Concat(Releases.SelectMany(release => release.Changes));
}
