namespace Suft3D.Testing.Sweep;

/// <summary>Seeded draws, rounded so that a deck is easy to read.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Even in the logarithm.</summary>
    public double Between(double low, double high) => Round(low * Math.Pow(high / low, random.NextDouble()));

    public int Count(int least, int most) => random.Next(least, most + 1);

    public bool Chance(double share) => random.NextDouble() < share;

    public string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A text with some chance, or else nothing.</summary>
    public string Maybe(double share, string text) => Chance(share) ? text : "";

    public static double Round(double value) => double.Parse($"{value:G3}");
}
