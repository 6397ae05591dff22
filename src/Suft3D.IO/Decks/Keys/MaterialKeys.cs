using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class MaterialKeys
{
    private static readonly Section Section = new("material");
    private static readonly Key<Where> Where = Section.Optional("where", SelectionKeys.Shape, "Its cells. By default, all.");

    private static readonly Key<Preset> Preset = Section.Optional(
        "preset",
        Shapes.Choice([.. Presets.All.Select(preset => (preset.Name, preset))]),
        "A published conductivity and retention law. Any of their values can be overridden or calibrated, as in `retention: {n: 1.6}`."
    );

    private static readonly Key<SymmetricTensor> Conductivity = Section.Optional(
        "conductivity",
        GroundKeys.Tensor,
        "Saturated hydraulic conductivity. Required without a preset."
    );
    private static readonly Key<Value> Retention = Section.Optional(
        "retention",
        RetentionKeys.Shape.Or(value => !value.Has("model"), PresetValues.Changes).Deferred(),
        "Water content and relative conductivity. Required without a preset."
    );
    private static readonly Key<Value> Fissures = Section.Optional("fissures", FissureKeys.Shape, "Makes it a matrix, beside fissures that flow on their own.");
    private static readonly GroundKeys Properties = new(Section);

    /// <summary>The materials themselves go into the context.</summary>
    public static Shape<Layout> Shape { get; } = Section.As(Read).Named().Then(Lay);

    private static (Where? Where, Value? Fissures) Read(Fields fields)
    {
        Preset? preset = fields.Has(Preset) ? fields.Get(Preset) : null;
        Value? fissures = fields.Has(Fissures) ? fields.Get(Fissures) : null;
        Value? retention = preset is null || fields.Has(Retention) ? fields.Get(Retention) : null;
        bool isReplaced = preset is null || retention?.Has("model") == true;
        RetentionLaw law = RetentionKeys.Shape.Read(isReplaced ? retention! : PresetValues.Retention(preset!, fields.Source, retention));
        bool onlyStores = fissures is not null && FissureKeys.MatrixOnlyStores(fissures);
        SymmetricTensor conductivity =
            fields.Has(Conductivity) || (preset is null && !onlyStores) ? fields.Get(Conductivity)
            : preset is null ? default
            : GroundKeys.Tensor.Read(PresetValues.Conductivity(preset, fields.Source));
        if (onlyStores && fields.Has(Conductivity))
        {
            fields.At(Conductivity).Notify("it is not used, because the matrix only stores");
        }

        Properties.Read(fields, new(Shapes.NameOf(fields.Source), onlyStores ? default : conductivity, onlyStores ? new OvenDrying(law) : law));
        fields.Refuse(Preset, fields.Has(Conductivity) && isReplaced, "both of its values are overridden");
        return (fields.Has(Where) ? fields.Get(Where) : null, fissures);
    }

    private static Layout Lay((Value Source, (Where? Where, Value? Fissures) Item)[] materials, Value source)
    {
        int[] cells = Assign(Array.ConvertAll(materials, material => (material.Source, material.Item.Where)), source);
        (int Material, Fissuring Fissuring)[] fissures =
        [
            .. materials.Select((material, index) => material.Item.Fissures is { } given ? FissureKeys.Read(given, index) : default),
        ];
        return source.Context.Matrices.Count == 0
            ? new(cells, [], [])
            : new(
                cells,
                Array.ConvertAll(cells, material => fissures[material].Fissuring),
                [.. cells.Where(material => fissures[material].Fissuring.Share > 0).Select(material => fissures[material].Material)]
            );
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
                $"{(mesh.Ranks.IsShared ? "at least " : "")}{cellMaterials.Count(index => index < 0):N0} cells have no material, the first at ({centre.X:G8}, {centre.Y:G8}, {centre.Z:G8})"
            );
        }

        return Enumerable.Range(0, materials.Length).FirstOrDefault(index => !mesh.Ranks.Any(cellMaterials.Contains(index)), -1) is >= 0 and int covered
            ? throw materials[covered]
                .Source.Error("it has no effect, because later materials override all its cells; give them a 'where', or list it after them")
            : cellMaterials;
    }

    /// <summary>The material of each cell, its fissures if any cell has them, and the material of those in each cell that does.</summary>
    internal sealed record Layout(int[] OfRock, Fissuring[] Fissuring, int[] OfFissures);
}
