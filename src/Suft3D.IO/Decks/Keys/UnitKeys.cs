using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Units;

namespace Suft3D.IO.Decks.Keys;

internal static class UnitKeys
{
    private static readonly Section Section = new("units", "Other units follow from these. A concentration is mass over length cubed.");
    private static readonly Key<string> Length = Section.Optional(
        "length",
        Base(Quantity.Length),
        "Also the unit of a Gmsh mesh's coordinates.",
        "m"
    );
    private static readonly Key<string> Time = Section.Optional("time", Base(Quantity.Duration), "A year is 365.25 d.", "s");
    private static readonly Key<string> Mass = Section.Optional("mass", Base(new Quantity("mass", Dimension.Mass)), "Of solutes.", "kg");

    public static Shape<UnitSystem> Shape { get; } = Section.As(units => new UnitSystem(units.Get(Length), units.Get(Time), units.Get(Mass)));

    private static Shape<string> Base(Quantity quantity) =>
        new($"unit of {quantity.Name}", value =>
            quantity.SizeOf(value.Text, value.Error) > 0 && value.Text.All(char.IsLetter) ? value.Text : throw value.Mismatch("a single unit")
        );
}
