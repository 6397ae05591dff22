using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Sites;

/// <summary>A rock or soil, in SI units.</summary>
/// <param name="name">Its name in messages.</param>
/// <param name="conductivity">At saturation (m/s).</param>
/// <param name="retention">How it drains.</param>
public sealed class Rock(string name, double conductivity, Retention retention)
{
    /// <summary>1/m.</summary>
    public double SpecificStorage { get; init; }

    /// <summary>Along the flow and across it (m).</summary>
    public (double Longitudinal, double Transverse) Dispersivity { get; init; }

    /// <summary>By default, all the water moves.</summary>
    public Partition? Partition { get; init; }

    internal Material ToMaterial()
    {
        var material = new Material(name, SymmetricTensor.Isotropic(Require.Positive(conductivity)), retention.Law)
        {
            SpecificStorage = Require.NotNegative(SpecificStorage),
            LongitudinalDispersivity = Require.NotNegative(Dispersivity.Longitudinal),
            TransverseDispersivity = Require.NotNegative(Dispersivity.Transverse),
            Partition = Partition?.Water ?? WaterPartition.AllMobile,
        };
        return material.PartitionFault is { } fault ? throw new ArgumentException($"In '{name}', {fault}.") : material;
    }
}
