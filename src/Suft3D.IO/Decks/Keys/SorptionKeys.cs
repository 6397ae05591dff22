using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The isotherms that a deck can name.</summary>
internal static class SorptionKeys
{
    private const string Title = "sorption";

    private static readonly Shape<double> VolumePerMass = new Quantity("volume/mass", Dimension.Volume / Dimension.Mass).AtLeast(0).Shape;

    private static readonly Section Kinetics = new("kinetic sites", "Their sorbed mass follows dS/dt = rate·(share·Kd·C - S). The other sites stay at equilibrium.");
    private static readonly Key<double> Rate = Kinetics.Required("rate", Quantity.PerTime.AtLeast(0).Shape, "ω.");
    private static readonly Key<double> Share = Kinetics.Optional("share", Quantity.Share.Above(0).Shape, "Of the sites that touch mobile water.", "1");

    public static Shape<Sorption[]> Shape { get; } =
        Shapes.Models(Linear(), Freundlich(), Langmuir(), Retardation()).Named().Then(entries => Array.ConvertAll(entries, entry => entry.Item));

    private static Shape<Sorption> Linear()
    {
        var section = new Section(Title, "S = Kd·C, as mass sorbed per mass of solid.", "linear");
        Key<double> kd = section.Required("kd", VolumePerMass, "Kd.");
        Key<(double, double)> kinetic = section.Optional("kinetic", Kinetics.As(sites => (sites.Get(Share), sites.Get(Rate))), "By default all sites are at equilibrium.");
        return With(section, isotherm => new LinearIsotherm(isotherm.Get(kd)), kinetic);
    }

    private static Shape<Sorption> Freundlich()
    {
        var section = new Section(
            Title,
            "S = Kd·Cref·(C/Cref)^n. A published Kf in (mg/kg)/(mg/L)^n is `kd` in L/kg with a `reference` of 1 mg/L.",
            "freundlich"
        );
        (Key<double> kd, Key<double> exponent) = (
            section.Required("kd", VolumePerMass, "Kd at the reference concentration."),
            section.Required("exponent", Quantity.Number.AtLeast(0.1).AtMost(3).Shape, "n.")
        );
        Key<double> reference = section.Required("reference", Quantity.Concentration.AtLeast(1e-20).Shape, "Cref.");
        return With(section, isotherm => new FreundlichIsotherm(isotherm.Get(kd), isotherm.Get(exponent), isotherm.Get(reference)));
    }

    private static Shape<Sorption> Langmuir()
    {
        var section = new Section(Title, "S = Smax·K·C/(1 + K·C).", "langmuir");
        (Key<double> capacity, Key<double> affinity) = (
            section.Required("capacity", Quantity.Number.AtLeast(0).Shape, "Smax, such as `50 mg/kg`."),
            section.Required("affinity", VolumePerMass, "K.")
        );
        return With(section, isotherm => new LangmuirIsotherm(isotherm.Get(capacity), isotherm.Get(affinity)));
    }

    private static Shape<Sorption> Retardation()
    {
        var section = new Section(Title, "Linear sorption, given by its effect. It needs no bulk density, and so suits a fracture.", "retardation");
        Key<double> factor = section.Required("factor", Quantity.Number.AtLeast(1).Shape, "At saturation.");
        return section.As(fields =>
        {
            int index = SoluteKeys.MaterialOf(fields.Source);
            return Sorption.Retarding(index, fields.Context.Materials[index], fields.Get(factor));
        });
    }

    /// <summary>Sites that hold nothing are none.</summary>
    private static (double, double) Kinetic(Fields fields, Key<(double, double)> key, Isotherm isotherm) => fields.Get(key, default) is var given && isotherm.At(0).Slope > 0 ? given : default;

    private static Shape<Sorption> With(Section section, Func<Fields, Isotherm> read, Key<(double, double)>? kinetic = null)
    {
        Key<double> mobileShare = section.Optional(
            "mobile_share",
            Quantity.Share.Shape,
            "The share of the solids that touches mobile water. By default, that water's share at saturation."
        );
        return section.As(fields =>
        {
            int index = SoluteKeys.MaterialOf(fields.Source);
            Material material = fields.Context.Materials[index];
            fields.Refuse(mobileShare, material.Partition.Zones.Count == 0, "the material has no immobile water");
            Isotherm isotherm = material.BulkDensity > 0 ? read(fields) : throw fields.Source.Error("sorption needs the material's bulk_density");
            return new Sorption(index, isotherm, fields.Maybe(mobileShare)) { Kinetic = kinetic is null ? default : Kinetic(fields, kinetic, isotherm) };
        });
    }
}
