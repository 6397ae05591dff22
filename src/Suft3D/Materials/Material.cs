using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Materials;

/// <summary>A rock or soil, in SI units.</summary>
/// <param name="Name">Its name in messages and results.</param>
/// <param name="Conductivity">Saturated hydraulic conductivity (m/s).</param>
/// <param name="Retention">Its water content and relative conductivity.</param>
internal sealed record Material(string Name, SymmetricTensor Conductivity, RetentionLaw Retention)
{
    private LawTable? table;

    /// <summary>1/m. It acts only where the material is saturated (Brouyère 2006, equation 11).</summary>
    public double SpecificStorage { get; init; }

    /// <summary>m.</summary>
    public double LongitudinalDispersivity { get; init; }

    /// <summary>m.</summary>
    public double TransverseDispersivity { get; init; }

    /// <summary>Across the flow in its vertical plane (m). By default it is the other transverse one.</summary>
    public double? VerticalDispersivity { get; init; }

    /// <summary>Whether diffusion follows Millington and Quirk (1961). Otherwise a solute's coefficient is that in the pores.</summary>
    public bool HasTortuosity { get; init; }

    /// <summary>kg/m³.</summary>
    public double BulkDensity { get; init; }

    public WaterPartition Partition { get; init; } = WaterPartition.AllMobile;

    /// <summary>Set if it is the fissures of another material.</summary>
    public Transfer? Transfer { get; init; }

    /// <summary>Of a fracture, from wall to wall (m/s). By default it is that along the fracture.</summary>
    public double? ConductivityAcross { get; init; }

    /// <summary>Set if it is the inside of a pipe.</summary>
    public PipeHydraulics? Pipe { get; init; }

    /// <summary>Whether it is a matrix that passes nothing from node to node.</summary>
    public bool OnlyStores => Conductivity.Xx == 0 && Pipe is null;

    /// <summary>Why its partition does not suit its retention law, if it does not.</summary>
    public string? PartitionFault =>
        Partition switch
        {
            ConstantPartition constant when constant.Total > Retention.SaturatedWater * (1 + 1e-9) =>
                $"mobile and immobile water add up to {constant.Total:G6}, which is more than theta_s, {Retention.SaturatedWater:G6}",
            DynamicPartition when !Retention.Drains =>
                "the dynamic model follows the conductivity curve, and the retention model 'saturated' has none",
            _ => null,
        };

    public LawTable Table => table?.Law == Retention ? table : table = new LawTable(Retention);

    /// <summary>The factor on diffusion at a mobile water content, θ^(7/3)/θs², given the mobile content at saturation.</summary>
    public static double MillingtonQuirk(double mobile, double saturated) => Math.Pow(mobile, 7.0 / 3) / (saturated * saturated);

    /// <summary>θm·D of a flux, after Burnett and Frind (1987) (m²/s).</summary>
    public SymmetricTensor Dispersion(Vector3D flux)
    {
        double speed = flux.Length;
        double vertical = VerticalDispersivity ?? TransverseDispersivity;
        SymmetricTensor round = speed > 0 ? SymmetricTensor.Aligned(1 / speed * flux, LongitudinalDispersivity * speed, vertical * speed) : default;
        return speed > 0 && vertical != TransverseDispersivity ? round + SymmetricTensor.Aligned(new(-flux.Y, flux.X, 0), (TransverseDispersivity - vertical) / speed, 0) : round;
    }

    public WaterShares Split(Hydraulics state) => Partition.Split(Table, Retention.ResidualWater + state.Drainable, state.RelativeConductivity);
}
