using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A material's fissures, which become a material of their own, named <c>NAME.fissures</c>.</summary>
internal static class FissureKeys
{
    private const string Title = "transfer";

    /// <summary>Neither continuum may be so small a share that the other's rounding hides it.</summary>
    private const double LeastShare = 1e-6;

    private static readonly Section Section = new(
        "fissure continuum",
        "A second flowing continuum. Its values are for each volume or area of the fissures themselves, and the material's own are then the matrix's."
    );
    private static readonly Key<double> Share = Section.Required("share", Quantity.Number.AtLeast(LeastShare).Below(1).Shape, "w, of the bulk volume.");
    private static readonly Key<SymmetricTensor> Conductivity = Section.Required("conductivity", GroundKeys.Tensor, "When saturated.");
    private static readonly Key<RetentionLaw> Retention = Section.Required("retention", RetentionKeys.Shape, "Its `theta_s` is 1 if they are open.");
    private static readonly Key<Transfer> Transfer = Section.Required(
        Title,
        ByHead().Or(value => value.Has("model"), Shapes.Models(BySaturation())),
        "Of water, to and from the matrix."
    );
    private static readonly Key<double> Exchange = Section.Optional(
        "exchange",
        Quantity.PerTime.AtLeast(0).Shape,
        "Solute passes at exchange·(Cf - Cm) per bulk volume, beside what the water carries.",
        "0"
    );
    private static readonly GroundKeys Properties = new(Section);

    /// <summary>They are read with <see cref="Read"/>, once every material has its number.</summary>
    public static Shape<Value> Shape { get; } = Section.As(fields => fields.Source).Deferred();

    public static bool MatrixOnlyStores(Value fissures) => Section.Open(fissures).At(Transfer).Has("model");

    /// <summary>Adds the fissures of a material to the context, and returns their place there.</summary>
    public static (int Material, Fissuring Fissuring) Read(Value fissures, int matrix) => Section.As(fields => Add(fields, matrix)).Read(fissures);

    private static (int, Fissuring) Add(Fields fields, int matrix)
    {
        Material host = fields.Context.Materials[matrix];
        fields.Refuse(Exchange, fields.Context.SoluteCount == 0, "the deck has no solutes");
        Transfer transfer = fields.Get(Transfer) with { Exchange = fields.Get(Exchange) };
        var material = new Material($"{host.Name}.{Section.Title}", fields.Get(Conductivity), fields.Get(Retention)) { Transfer = transfer };
        if (transfer.MatrixOnlyStores && !(host.Retention.Drains && material.Retention.Drains))
        {
            throw fields.At(Transfer).Error("it follows the difference in saturation, so neither retention model can be 'saturated'");
        }

        int index = Properties.Read(fields, material);
        fields.Context.Matrices[index] = matrix;
        return (index, new(fields.Get(Share), transfer.MatrixOnlyStores));
    }

    private static Shape<Transfer> ByHead()
    {
        var section = new Section(
            Title,
            "Γw = shape·scaling/half_width² · conductivity · k̄r · (hf - hm) per bulk volume, where k̄r is the mean of the matrix's kr at the two heads."
        );
        Key<double> halfWidth = section.Required("half_width", Quantity.Length.AtLeast(1e-5).Shape, "Of the blocks of matrix.");
        Key<double> shape = section.Optional("shape", Quantity.Number.Above(0).AtMost(100).Shape, "3 for slabs, and 15 for spheres.", "3");
        Key<double> scaling = section.Optional("scaling", Quantity.Number.Above(0).AtMost(100).Shape, "Gerke and van Genuchten's γ.", "0.4");
        Key<double> conductivity = section.Required("conductivity", Quantity.Velocity.AtLeast(0).AtMost(1e3).Shape, "Of the blocks' skin, when saturated.");
        return section.As(fields =>
            new Transfer(fields.Get(shape) * fields.Get(scaling) * fields.Get(conductivity) / Math.Pow(fields.Get(halfWidth), 2), MatrixOnlyStores: false)
        );
    }

    private static Shape<Transfer> BySaturation()
    {
        var section = new Section(Title, "The matrix only stores, and Γw = rate·(Se,f - Se,m) per bulk volume.", "saturation");
        Key<double> rate = section.Required("rate", Quantity.PerTime.Above(0).Shape, "ω.");
        return section.As(fields => new Transfer(fields.Get(rate), MatrixOnlyStores: true));
    }
}
