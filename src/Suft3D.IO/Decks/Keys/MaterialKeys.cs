using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class MaterialKeys
{
    private static readonly Shape<double> Principal = Quantity.Velocity.AtLeast(1e-20).AtMost(1e3).Shape;

    private static readonly Shape<SymmetricTensor> Tensor = Principal
        .Then(SymmetricTensor.Isotropic)
        .OrList(Principal.List(3, 3).Described("`[Kx, Ky, Kz]`").Then(k => new SymmetricTensor(k[0], k[1], k[2])))
        .Or(
            value => value.Node is DeckList { Items: [DeckList, ..] },
            Quantity.Velocity.Shape.List(3, 3).List(3, 3).Described("a symmetric 3 by 3").Then(FullTensor)
        );

    private static readonly Section Spreading = new("dispersivity");
    private static readonly Key<double> Longitudinal = Spreading.Required("longitudinal", Quantity.Length.AtLeast(0).Shape, "αL, along the flow.");
    private static readonly Key<double> Transverse = Spreading.Optional("transverse", Quantity.Length.AtLeast(0).Shape, "αT, across it.", "0");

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
    private static readonly Key<double> Storage = Section.Optional(
        "specific_storage",
        Quantity.PerLength.AtLeast(0).AtMost(1).Shape,
        "It acts where the material is saturated.",
        "0"
    );

    private static readonly Key<(double, double)> Dispersivity = Section.Optional(
        "dispersivity",
        Spreading.As(lengths => (lengths.Get(Longitudinal), lengths.Get(Transverse))),
        "By default, none."
    );

    private static readonly Key<WaterPartition> Partition = Section.Optional(
        "partition",
        PartitionKeys.Shape,
        "Mobile and immobile water. By default, all the water moves."
    );
    private static readonly Key<double> BulkDensity = Section.Optional(
        "bulk_density",
        Quantity.Concentration.Above(0).Shape,
        "Dry. Needed for sorption."
    );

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

    private static (Material Material, Where? Where) Read(Fields fields)
    {
        Material? preset = fields.Has(Preset) ? fields.Get(Preset) : null;
        RetentionLaw law = preset is null ? fields.Get(Retention) : fields.Get(Retention, preset.Retention);
        (double longitudinal, double transverse) = fields.Get(Dispersivity, (0, 0));
        var material = new Material(
            Shapes.NameOf(fields.Source),
            preset is null ? fields.Get(Conductivity) : fields.Get(Conductivity, preset.Conductivity),
            law
        )
        {
            SpecificStorage = fields.Get(Storage),
            LongitudinalDispersivity = longitudinal,
            TransverseDispersivity = transverse,
            BulkDensity = fields.Get(BulkDensity, 0),
            Partition = fields.Get(Partition, WaterPartition.AllMobile),
        };
        fields.Refuse(Preset, fields.Has(Conductivity) && fields.Has(Retention), "both of its values are overridden");
        fields.Refuse(Storage, fields.Context.IsSteady && material.SpecificStorage > 0, "the flow is steady");
        fields.Refuse(Dispersivity, fields.Context.SoluteCount == 0, "the deck has no solutes");
        fields.Refuse(BulkDensity, fields.Context.SoluteCount == 0, "the deck has no solutes");
        return material.Partition switch
        {
            ConstantPartition constant when constant.Total > law.SaturatedWater * (1 + 1e-9) => throw fields
                .At(Partition)
                .Error($"mobile and immobile water add up to {constant.Total:G6}, which is more than theta_s, {law.SaturatedWater:G6}"),
            DynamicPartition when !law.Drains => throw fields
                .At(Partition)
                .Error("the dynamic model follows the conductivity curve, and the retention model 'saturated' has none"),
            _ => (material, fields.Has(Where) ? fields.Get(Where) : null),
        };
    }

    private static int[] Assign((Value Source, (Material Material, Where? Where) Item)[] materials, Value source)
    {
        Mesh mesh = source.Context.Mesh;
        int[] cellMaterials = new int[mesh.CellCount];
        Array.Fill(cellMaterials, -1);
        foreach ((int index, (_, (Material material, Where? where))) in materials.Index())
        {
            source.Context.Materials.Add(material);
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
