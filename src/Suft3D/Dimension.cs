namespace Suft3D;

/// <summary>A physical dimension, as powers of length, time and mass.</summary>
internal readonly record struct Dimension(int L, int T, int M)
{
    public static Dimension None => default;

    public static Dimension Length => new(1, 0, 0);

    public static Dimension Time => new(0, 1, 0);

    public static Dimension Mass => new(0, 0, 1);

    public static Dimension Area => Length * Length;

    public static Dimension Volume => Area * Length;

    public static Dimension PerLength => None / Length;

    public static Dimension PerTime => None / Time;

    public static Dimension Velocity => Length / Time;

    public static Dimension Diffusivity => Area / Time;

    public static Dimension Discharge => Volume / Time;

    public static Dimension Concentration => Mass / Volume;

    public static Dimension operator *(Dimension a, Dimension b) => new(a.L + b.L, a.T + b.T, a.M + b.M);

    public static Dimension operator /(Dimension a, Dimension b) => a * b.Power(-1);

    public Dimension Power(int exponent) => new(exponent * L, exponent * T, exponent * M);
}
