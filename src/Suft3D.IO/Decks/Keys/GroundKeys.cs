using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that materials, fissures and fractures share: all but where they lie and how well they conduct.</summary>
internal sealed class GroundKeys(Section section)
{
    private static readonly Section Spreading = new("dispersivity");
    private static readonly Key<double> Longitudinal = Spreading.Required("longitudinal", Quantity.Length.AtLeast(0).Shape, "αL, along the flow.");
    private static readonly Key<double> Transverse = Spreading.Optional("transverse", Quantity.Length.AtLeast(0).Shape, "αT, across it.", "0");
    private static readonly Key<double> Vertical = Spreading.Optional(
        "vertical",
        Quantity.Length.AtLeast(0).Shape,
        "αTV, across it in its vertical plane, in rock and its fissures. `transverse` is then the horizontal one."
    );

    private readonly Key<double> storage = section.Optional(
        "specific_storage",
        Quantity.PerLength.AtLeast(0).AtMost(1).Shape,
        "It acts where the material is saturated.",
        "0"
    );
    private readonly Key<(double, double, double?)> dispersivity = section.Optional(
        "dispersivity",
        Dispersivity,
        "By default, none."
    );
    private readonly Key<bool> tortuosity = section.Optional(
        "tortuosity",
        Shapes.Choice(("none", false), ("millington-quirk", true)),
        "With `millington-quirk`, a solute's `diffusion` is that in free water, and is multiplied by θ^(7/3)/θs² of the mobile water.",
        "none"
    );
    private readonly Key<WaterPartition> partition = section.Optional(
        "partition",
        PartitionKeys.Shape,
        "Mobile and immobile water. By default, all the water moves."
    );
    private readonly Key<double> bulkDensity = section.Optional("bulk_density", Quantity.Concentration.Above(0).Shape, "Dry. Needed for sorption.");
    private readonly Key<double> retardation = section.Optional(
        "retardation",
        Quantity.Number.AtLeast(1).Shape,
        "The factor at saturation, for every solute that has no `sorption` here."
    );
    private readonly Key<Func<SymmetricTensor, Heterogeneity>> heterogeneity = section.Optional(
        "heterogeneity",
        HeterogeneityKeys.Shape,
        "How the conductivity varies from cell to cell."
    );

    private readonly Key<bool> scaling = section.Optional(
        "scaling",
        Shapes.Choice(("none", false), ("miller", true)),
        "With `miller`, retention follows the `heterogeneity`: where K is λ² times `conductivity`, the same water is held at 1/λ of the suction.",
        "none"
    );

    public static Shape<double> Conductivity { get; } = Quantity.Velocity.AtLeast(1e-20).AtMost(1e3).Shape;

    public static Shape<SymmetricTensor> Tensor { get; } = Conductivity
        .Then(SymmetricTensor.Isotropic)
        .OrList(Conductivity.List(3, 3).Described("`[Kx, Ky, Kz]`").Then(k => new SymmetricTensor(k[0], k[1], k[2])))
        .Or(
            value => value.Node is DeckList { Items: [DeckList, ..] },
            Quantity.Velocity.Shape.List(3, 3).List(3, 3).Described("a symmetric 3 by 3").Then(FullTensor)
        );

    public static Shape<(double Longitudinal, double Transverse, double? Vertical)> Dispersivity { get; } =
        Spreading.As(lengths =>
        {
            bool isOfMaterial = lengths.Source.Path.StartsWith("materials.", StringComparison.Ordinal);
            lengths.Refuse(Vertical, !isOfMaterial, "a fracture or a pipe has one direction across the flow at most");
            return (lengths.Get(Longitudinal), lengths.Get(Transverse), isOfMaterial ? lengths.Maybe(Vertical) : null);
        });

    /// <summary>Completes a material and adds it to the context. Returns its place there.</summary>
    public int Read(Fields fields, Material basis)
    {
        DeckContext context = fields.Context;
        RetentionLaw law = basis.Retention;
        (double longitudinal, double transverse, double? vertical) = fields.Get(dispersivity, (0, 0, null));
        Material material = basis with
        {
            SpecificStorage = fields.Get(storage),
            LongitudinalDispersivity = longitudinal,
            TransverseDispersivity = transverse,
            VerticalDispersivity = vertical,
            HasTortuosity = fields.Get(tortuosity),
            BulkDensity = fields.Get(bulkDensity, 0),
            Partition = fields.Get(partition, WaterPartition.AllMobile),
        };
        fields.Refuse(storage, context.IsSteady && material.SpecificStorage > 0, "the flow is steady");
        Array.ForEach<Key>([dispersivity, tortuosity, bulkDensity, retardation], key => fields.Refuse(key, context.SoluteCount == 0, "the deck has no solutes"));
        int index = material.PartitionFault is { } fault ? throw fields.At(partition).Error(fault) : context.Add(material, fields.Source);
        if (fields.Maybe(retardation) is > 1 and double factor)
        {
            context.Retardations[index] = factor;
        }

        bool isScaled = fields.Get(scaling) && law.Drains;
        fields.Refuse(scaling, fields.Get(scaling) && !fields.Has(heterogeneity), "there is no 'heterogeneity'");
        fields.Refuse(scaling, fields.Get(scaling) && !law.Drains, "the retention model is 'saturated'");
        fields.Refuse(heterogeneity, basis.OnlyStores, "the matrix only stores");
        if (fields.Has(heterogeneity) && !basis.OnlyStores)
        {
            context.Heterogeneities[index] = fields.Get(heterogeneity)(basis.Conductivity) with { ScalesRetention = isScaled };
        }

        return index;
    }

    private static SymmetricTensor FullTensor(double[][] k, Value source)
    {
        var tensor = new SymmetricTensor(k[0][0], k[1][1], k[2][2], k[0][1], k[0][2], k[1][2]);
        return Math.Abs(k[0][1] - k[1][0]) + Math.Abs(k[0][2] - k[2][0]) + Math.Abs(k[1][2] - k[2][1]) > 1e-9 * (tensor.Xx + tensor.Yy + tensor.Zz)
                ? throw source.Error("the tensor must be symmetric")
            : tensor.IsPositiveDefinite ? tensor
            : throw source.Error("the tensor must be positive definite, or water would flow uphill; its terms off the diagonal are too large");
    }
}
