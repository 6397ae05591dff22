using Suft3D.IO.Decks.Schema;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A value at time 0 that is the same everywhere, or goes by material or by depth.</summary>
internal static class InitialProfileKeys
{
    private static readonly Section Section = new("initial value", "Against the depth under the ground surface. The first and last values hold above and below.", "profile");
    private static readonly DepthKeys Depths = new(Section);

    /// <summary>By place and material.</summary>
    public static Shape<Func<Vector3D, int, double>> ByDepth(Quantity quantity) =>
        Section.As<Func<Vector3D, int, double>>(fields =>
        {
            PiecewiseLinear profile = Depths.Read(fields, quantity);
            Meshes.GroundSurface surface = fields.Context.Mesh.Surface;
            return (place, _) => profile.At(surface.DepthOf(place));
        });

    /// <summary>One value, a value for every material, or a profile.</summary>
    public static Shape<Func<Vector3D, int, double>> Of(Quantity quantity, bool isOnlyOfRock) =>
        quantity
            .Shape.Then<Func<Vector3D, int, double>>(value => (_, _) => value)
            .OrMap(quantity.Shape.Named().Described("the same by material").Then((values, source) => ByMaterial(values, source, isOnlyOfRock)))
            .Or(InitialPlumeKeys.IsMeant, Shapes.Models(ByDepth(quantity)));

    private static Func<Vector3D, int, double> ByMaterial((Value Source, double Item)[] values, Value source, bool isOnlyOfRock)
    {
        DeckContext context = source.Context;
        Dictionary<int, double> given = context.WithFissures(values.ToDictionary(value => SoluteKeys.MaterialOf(value.Source), value => value.Item));
        IEnumerable<int> needed = context.CellMaterials.Take(isOnlyOfRock ? context.Mesh.SolidCellCount : context.Mesh.CellCount).Distinct();
        string[] missing = [.. needed.Where(material => !given.ContainsKey(material)).Select(material => context.Materials[material].Name)];
        return missing.Length == 0 ? (_, material) => given[material] : throw source.Error($"it needs a value for every material, and has none for: {string.Join(", ", missing)}");
    }
}
