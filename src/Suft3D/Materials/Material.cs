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

    /// <summary>kg/m³.</summary>
    public double BulkDensity { get; init; }

    public WaterPartition Partition { get; init; } = WaterPartition.AllMobile;

    public LawTable Table => table?.Law == Retention ? table : table = new LawTable(Retention);

    public WaterShares Split(Hydraulics state) => Partition.Split(Table, Retention.ResidualWater + state.Drainable, state.Conductivity);
}
