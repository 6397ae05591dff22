using Suft3D.Materials;

namespace Suft3D.Sites;

/// <summary>How a rock's water divides into mobile and immobile. Each exchange coefficient is per bulk volume (1/s).</summary>
public sealed class Partition
{
    private Partition(WaterPartition water) => Water = water;

    internal WaterPartition Water { get; }

    /// <summary>The classical model, with two constant water contents.</summary>
    public static Partition Constant(double mobile, double immobile, double exchange) =>
        new(
            new ConstantPartition(
                Require.Between(mobile, double.Epsilon, 1),
                Require.Between(immobile, 0, 1),
                [new(1, Require.NotNegative(exchange))]
            )
        );

    /// <summary>Brouyère's equation 7a: θim = ratio·θ.</summary>
    public static Partition Fraction(double ratio, double exchange) =>
        new(new FractionPartition(Require.Between(ratio, 0, Math.BitDecrement(1)), Require.NotNegative(exchange)));

    /// <summary>Brouyère's equation 7b: kr(θim) = ratio·kr(θ).</summary>
    public static Partition Dynamic(double ratio, double exchange) =>
        new(new DynamicPartition(Require.Between(ratio, 0, Math.BitDecrement(1)), Require.NotNegative(exchange)));
}
