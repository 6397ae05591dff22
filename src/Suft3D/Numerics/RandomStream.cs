namespace Suft3D.Numerics;

/// <summary>
/// Steele, Lea and Flood's SplitMix64. Its whole state is one number, so every particle, field and member has a stream of its own,
/// and a seed means the same in every release of .NET. <see cref="Random"/> offers neither.
/// </summary>
internal struct RandomStream(ulong seed)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong state = seed;

    public readonly ulong State => state;

    /// <summary>The stream of a field or of weather that has a seed of its own.</summary>
    public static RandomStream OfSeed(int seed) => new RandomStream((ulong)seed).Branch(0);

    /// <summary>A stream that is independent of this one and of those with other labels.</summary>
    public readonly RandomStream Branch(long label) => new(Mix(Mix(state + Golden) + ((ulong)label * Golden)));

    public readonly RandomStream Branch(string label) => label.Aggregate(this, (stream, letter) => stream.Branch(letter));

    /// <summary>Above 0 and below 1.</summary>
    public double Uniform() => ((long)(Mix(state += Golden) >> 12) + 0.5) * (1.0 / (1L << 52));

    public int Below(int count) => (int)(count * Uniform());

    /// <summary>With a mean of 1.</summary>
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>Three independent standard normal values.</summary>
    public Vector3D Normal()
    {
        (double x, double y) = NormalPair();
        return new(x, y, NormalPair().First);
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Marsaglia's polar method.</summary>
    private (double First, double Second) NormalPair()
    {
        while (true)
        {
            (double x, double y) = ((2 * Uniform()) - 1, (2 * Uniform()) - 1);
            if ((x * x) + (y * y) is < 1 and double square)
            {
                double scale = Math.Sqrt(-2 * Math.Log(square) / square);
                return (scale * x, scale * y);
            }
        }
    }
}
