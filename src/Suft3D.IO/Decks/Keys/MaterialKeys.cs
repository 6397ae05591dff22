using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class MaterialKeys
{
    private static readonly Shape<double> Principal = GroundKeys.Conductivity;

    private static readonly Shape<SymmetricTensor> Tensor = Principal
        .Then(SymmetricTensor.Isotropic)
        .OrList(Principal.List(3, 3).Described("`[Kx, Ky, Kz]`").Then(k => new SymmetricTensor(k[0], k[1], k[2])))
        .Or(
            value => value.Node is DeckList { Items: [DeckList, ..] },
            Quantity.Velocity.Shape.List(3, 3).List(3, 3).Described("a symmetric 3 by 3").Then(FullTensor)
        );

    private static readonly Section Section = new("material");
    private static readonly Key<Where> Where = Section.Optional("where", SelectionKeys.Shape, "Its cells. By default, all.");

    private static readonly Key<Material> Preset = Section.Optional(
        "preset",
        Shapes.Choice([.. Presets.All.Select(preset => (preset.Name, preset))]),
        "A published conductivity and retention law. Either can be overridden."
    );

    private static readonly Key<SymmetricTensor> Conductivity = Section.Optional(
        "conductivity",
        Tensor,
        "Saturated hydraulic conductivity. Required without a preset."
    );
    private static readonly Key<RetentionLaw> Retention = Section.Optional(
        "retention",
        RetentionKeys.Shape,
        "Water content and relative conductivity. Required without a preset."
    );
    private static readonly GroundKeys Properties = new(Section);

    /// <summary>The material of each cell. The materials themselves go into the context.</summary>
    public static Shape<int[]> Shape { get; } = Section.As(Read).Named().Then(Assign);

    private static SymmetricTensor FullTensor(double[][] k, Value source)
    {
        var tensor = new SymmetricTensor(k[0][0], k[1][1], k[2][2], k[0][1], k[0][2], k[1][2]);
        return Math.Abs(k[0][1] - k[1][0]) + Math.Abs(k[0][2] - k[2][0]) + Math.Abs(k[1][2] - k[2][1]) > 1e-9 * (tensor.Xx + tensor.Yy + tensor.Zz)
                ? throw source.Error("the tensor must be symmetric")
            : tensor.IsPositiveDefinite ? tensor
            : throw source.Error("the tensor must be positive definite, or water would flow uphill; its terms off the diagonal are too large");
    }

    private static Where? Read(Fields fields)
    {
        Material? preset = fields.Has(Preset) ? fields.Get(Preset) : null;
        RetentionLaw law = preset is null ? fields.Get(Retention) : fields.Get(Retention, preset.Retention);
        Properties.Read(fields, preset is null ? fields.Get(Conductivity) : fields.Get(Conductivity, preset.Conductivity), law);
        fields.Refuse(Preset, fields.Has(Conductivity) && fields.Has(Retention), "both of its values are overridden");
        return fields.Has(Where) ? fields.Get(Where) : null;
    }

    private static int[] Assign((Value Source, Where? Where)[] materials, Value source)
    {
        Mesh mesh = source.Context.Mesh;
        int[] cellMaterials = new int[mesh.CellCount];
        Array.Fill(cellMaterials, -1);
        foreach ((int index, (_, Where? where)) in materials.Index())
        {
            Array.ForEach(where?.Cells() ?? [.. Enumerable.Range(0, mesh.CellCount)], cell => cellMaterials[cell] = index);
        }

        if (Array.IndexOf(cellMaterials, -1) is >= 0 and int bare)
        {
            Vector3D centre = mesh.Centre(mesh.NodesOf(bare)) / source.Context.Units.Size(Dimension.Length);
            throw source.Error(
                $"{cellMaterials.Count(index => index < 0):N0} cells have no material, the first at ({centre.X:G8}, {centre.Y:G8}, {centre.Z:G8})"
            );
        }

        return Enumerable.Range(0, materials.Length).FirstOrDefault(index => !cellMaterials.Contains(index), -1) is >= 0 and int covered
            ? throw materials[covered]
                .Source.Error("it has no effect, because later materials override all its cells; give them a 'where', or list it after them")
            : cellMaterials;
    }
}
