using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that materials and fractures share: all but where they lie and how well they conduct.</summary>
internal sealed class GroundKeys(Section section)
{
    private static readonly Section Spreading = new("dispersivity");
    private static readonly Key<double> Longitudinal = Spreading.Required("longitudinal", Quantity.Length.AtLeast(0).Shape, "αL, along the flow.");
    private static readonly Key<double> Transverse = Spreading.Optional("transverse", Quantity.Length.AtLeast(0).Shape, "αT, across it.", "0");

    private readonly Key<double> storage = section.Optional(
        "specific_storage",
        Quantity.PerLength.AtLeast(0).AtMost(1).Shape,
        "It acts where the material is saturated.",
        "0"
    );
    private readonly Key<(double, double)> dispersivity = section.Optional(
        "dispersivity",
        Spreading.As(lengths => (lengths.Get(Longitudinal), lengths.Get(Transverse))),
        "By default, none."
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

    /// <summary>Adds the material to the context, and returns its place there.</summary>
    public int Read(Fields fields, SymmetricTensor conductivity, RetentionLaw law)
    {
        (DeckContext context, int index, (double longitudinal, double transverse)) = (
            fields.Context,
            fields.Context.Materials.Count,
            fields.Get(dispersivity, (0, 0))
        );
        var material = new Material(Shapes.NameOf(fields.Source), conductivity, law)
        {
            SpecificStorage = fields.Get(storage),
            LongitudinalDispersivity = longitudinal,
            TransverseDispersivity = transverse,
            BulkDensity = fields.Get(bulkDensity, 0),
            Partition = fields.Get(partition, WaterPartition.AllMobile),
        };
        fields.Refuse(storage, context.IsSteady && material.SpecificStorage > 0, "the flow is steady");
        Array.ForEach<Key>([dispersivity, bulkDensity, retardation], key => fields.Refuse(key, context.SoluteCount == 0, "the deck has no solutes"));
        context.Materials.Add(
            material.PartitionFault is { } fault ? throw fields.At(partition).Error(fault)
            : context.Materials.Exists(other => other.Name == material.Name) ? throw fields.Source.Error("a material has the same name")
            : material
        );
        if (fields.Maybe(retardation) is > 1 and double factor)
        {
            context.Retardations[index] = factor;
        }

        bool isScaled = fields.Get(scaling) && law.Drains;
        fields.Refuse(scaling, fields.Get(scaling) && !fields.Has(heterogeneity), "there is no 'heterogeneity'");
        fields.Refuse(scaling, fields.Get(scaling) && !law.Drains, "the retention model is 'saturated'");
        if (fields.Has(heterogeneity))
        {
            context.Heterogeneities[index] = fields.Get(heterogeneity)(conductivity) with { ScalesRetention = isScaled };
        }

        return index;
    }
}
