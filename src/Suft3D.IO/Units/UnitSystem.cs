namespace Suft3D.IO.Units;

/// <summary>A deck's units of length, time and mass, in which its bare numbers and its results are given.</summary>
internal sealed record UnitSystem(string Length, string Time, string Mass)
{
    private readonly (double Length, double Time, double Mass) sizes = (
        Unit.Parse(Length)!.Value.Size,
        Unit.Parse(Time)!.Value.Size,
        Unit.Parse(Mass)!.Value.Size
    );

    public static UnitSystem Si { get; } = new("m", "s", "kg");

    /// <summary>The size in SI of this system's unit of a dimension.</summary>
    public double Size(Dimension dimension) => Powers(dimension) / Powers(dimension.Power(-1));

    /// <summary>Such as <c>kg/m3</c>, <c>1/d</c>, or <c>-</c> for a pure number.</summary>
    public string Label(Dimension dimension)
    {
        (string Name, int Power)[] factors = [(Mass, dimension.M), (Length, dimension.L), (Time, dimension.T)];
        string above = string.Join(" ", factors.Where(factor => factor.Power > 0).Select(Write));
        string below = string.Concat(factors.Where(factor => factor.Power < 0).Select(factor => $"/{Write(factor)}"));
        return above.Length > 0 ? above + below
            : below.Length > 0 ? $"1{below}"
            : "-";

        static string Write((string Name, int Power) factor) => Math.Abs(factor.Power) > 1 ? $"{factor.Name}{Math.Abs(factor.Power)}" : factor.Name;
    }

    /// <summary>An SI value in these units, for people to read.</summary>
    public string Show(double value, Dimension dimension, int digits = 4) =>
        $"{double.Parse((value / Size(dimension)).ToString($"G{digits}")):G9} {(dimension == Dimension.None ? "" : Label(dimension))}".TrimEnd();

    private double Powers(Dimension d) =>
        Math.Pow(sizes.Length, Math.Max(d.L, 0)) * Math.Pow(sizes.Time, Math.Max(d.T, 0)) * Math.Pow(sizes.Mass, Math.Max(d.M, 0));
}
