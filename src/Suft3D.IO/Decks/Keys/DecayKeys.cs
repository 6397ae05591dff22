using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A solute's first-order decay, which may differ by material and on the solids.</summary>
internal sealed class DecayKeys(Section section)
{
    private static readonly Shape<double> Rate = Quantity.PerTime.AtLeast(0).Shape;

    /// <summary>By material. One that a map leaves out has no value.</summary>
    private static readonly Shape<Func<int, double?>> Rates = Rate.Then<Func<int, double?>>(rate => _ => rate).OrMap(Rate.Named().Described("the same by material").Then(ByMaterial));

    private readonly Key<Func<int, double?>> dissolved = section.Optional("decay", Rates, "First-order rate, in all the water and on the solids.", "0");
    private readonly Key<Func<int, double?>> sorbed = section.Optional("sorbed_decay", Rates, "In place of that, on the solids.");

    /// <summary>The one rate or, if there are several, those of each material.</summary>
    public (double Rate, IReadOnlyList<(double Dissolved, double Sorbed)>? ByMaterial) Read(Fields fields)
    {
        Func<int, double?> inWater = fields.Get(dissolved);
        Func<int, double?> onSolids = fields.Get(sorbed, inWater);
        (double Dissolved, double Sorbed)[] rates = [.. fields.Context.Materials.Select((_, material) => (inWater(material) ?? 0, onSolids(material) ?? inWater(material) ?? 0))];
        return Array.TrueForAll(rates, own => own == (rates[0].Dissolved, rates[0].Dissolved)) ? (rates[0].Dissolved, null) : (0, rates);
    }

    private static Func<int, double?> ByMaterial((Value Source, double Item)[] values, Value source)
    {
        Dictionary<int, double> rates = source.Context.WithFissures(values.ToDictionary(value => SoluteKeys.MaterialOf(value.Source), value => value.Item));
        return material => rates.TryGetValue(material, out double rate) ? rate : null;
    }
}
