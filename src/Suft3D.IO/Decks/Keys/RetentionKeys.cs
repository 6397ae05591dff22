using Suft3D.IO.Decks.Schema;
using Suft3D.Materials.Laws;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The retention laws that a deck can name.</summary>
internal static class RetentionKeys
{
    private const string Title = "retention";

    private static readonly Shape<double> Alpha = Quantity.PerLength.AtLeast(1e-6).AtMost(1e5).Shape,
        Exponent = Quantity.Number.Above(1).AtMost(100).Shape;
    private static readonly Shape<double> Suction = Quantity.Length.AtLeast(1e-4).AtMost(1e3).Shape,
        Content = Quantity.Share.Above(0).Shape,
        Power = Quantity.Number.Above(0).AtMost(100).Shape;

    public static Shape<RetentionLaw> Shape { get; } =
        Shapes.Models(VanGenuchten(), Bimodal(), Saturated(), Gardner(), BrooksCorey(), Haverkamp(), Durner(), ModifiedVanGenuchten(), Kosugi(), Table());

    private static Shape<RetentionLaw> VanGenuchten()
    {
        var section = new Section(Title, "Se = (1 + (αs)^n)^-m at a suction s, with m = 1 - 1/n and Mualem's conductivity.", "van-genuchten");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        (Key<double> alpha, Key<double> n, Key<double> tortuosity) = (
            section.Required("alpha", Alpha, "α."),
            section.Required("n", Exponent, "n."),
            Tortuosity(section)
        );
        Key<double> airEntry = section.Optional("air_entry", Suction, "The suction up to which the soil stays saturated. By default, none.");
        return Law(section, contents, (law, water) =>
            new VanGenuchten(water.Residual, water.Saturated, law.Get(alpha), law.Get(n), law.Get(tortuosity), law.Get(airEntry, 0))
        );
    }

    private static Shape<RetentionLaw> Bimodal()
    {
        var matrixSection = new Section("matrix", "The van Genuchten curve of the chalk's matrix.");
        (Key<double> full, Key<double> alpha, Key<double> n) = (
            matrixSection.Required("theta_s", Content, "θs,M."),
            matrixSection.Required("alpha", Alpha, "αM."),
            matrixSection.Required("n", Exponent, "nM.")
        );
        var fissureSection = new Section(
            "fissures",
            "The van Genuchten curve of the fissures. Its n and its residual water content follow from the junction."
        );
        Key<double> fissureAlpha = fissureSection.Required("alpha", Alpha, "αF, the inverse of the capillary rise in the fissures.");

        var section = new Section(
            Title,
            "Brouyère's fissured chalk: two van Genuchten curves that meet with equal slopes, and Mualem's conductivity.",
            "bimodal"
        );
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        Key<(double Full, double, double)> matrix = section.Required(
            "matrix",
            matrixSection.As(curve => (curve.Get(full), curve.Get(alpha), curve.Get(n))),
            "It holds above the junction's suction."
        );
        Key<double> fissures = section.Required("fissures", fissureSection.As(curve => curve.Get(fissureAlpha)), "It holds below.");
        (Key<double> junction, Key<double> tortuosity) = (
            section.Required("junction", Suction, "The suction hJ at which they meet."),
            Tortuosity(section)
        );
        return Law(section, contents, (law, water) =>
            law.Get(matrix) is var curve && curve.Full > water.Residual
                ? new Bimodal(water.Residual, water.Saturated, curve, law.Get(fissures), law.Get(junction), law.Get(tortuosity))
                : throw law.At(matrix).Error("its theta_s must be above theta_r")
        );
    }

    private static Shape<RetentionLaw> Saturated()
    {
        var section = new Section(Title, "A confined material, which never drains.", "saturated");
        Key<double> porosity = section.Required("theta_s", Content, "Its porosity.");
        return section.As<RetentionLaw>(law => new NeverDrains(law.Get(porosity)));
    }

    private static Shape<RetentionLaw> Gardner()
    {
        var section = new Section(Title, "Se = kr = exp(-αs).", "gardner");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        Key<double> alpha = section.Required("alpha", Alpha, "α.");
        return Law(section, contents, (law, water) => new Gardner(water.Residual, water.Saturated, law.Get(alpha)));
    }

    private static Shape<RetentionLaw> BrooksCorey()
    {
        var section = new Section(Title, "Se = (air_entry/s)^λ and kr = Se^(P + 2 + 2/λ). A tortuosity of 1 gives Burdine's form.", "brooks-corey");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        (Key<double> airEntry, Key<double> lambda, Key<double> tortuosity) = (
            section.Required("air_entry", Suction, "The suction at which it starts to drain."),
            section.Required("lambda", Power, "λ, the pore-size index."),
            Tortuosity(section)
        );
        return Law(section, contents, (law, water) =>
            new BrooksCorey(water.Residual, water.Saturated, law.Get(airEntry), law.Get(lambda), law.Get(tortuosity))
        );
    }

    private static Shape<RetentionLaw> Haverkamp()
    {
        var section = new Section(Title, "Se = 1/(1 + (αs)^β) and kr = 1/(1 + (αk·s)^γ). For the form a/(a + s^β), α = a^(-1/β).", "haverkamp");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        (Key<double> alpha, Key<double> beta) = (section.Required("alpha", Alpha, "α."), section.Required("beta", Power, "β."));
        (Key<double> conductivityAlpha, Key<double> gamma) = (
            section.Required("conductivity_alpha", Alpha, "αk."),
            section.Required("gamma", Power, "γ.")
        );
        return Law(section, contents, (law, water) =>
            new Haverkamp(water.Residual, water.Saturated, law.Get(alpha), law.Get(beta), law.Get(conductivityAlpha), law.Get(gamma))
        );
    }

    private static Shape<RetentionLaw> Durner()
    {
        var pores = new Section("pore family");
        (Key<double> share, Key<double> alpha, Key<double> n) = (
            pores.Required("share", Content, "Its share of the drainable water."),
            pores.Required("alpha", Alpha, "α."),
            pores.Required("n", Exponent, "n.")
        );
        var section = new Section(Title, "A weighted sum of van Genuchten curves, with Mualem's conductivity.", "durner");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        Key<PoreFamily[]> families = section.Required(
            "families",
            pores.As(f => new PoreFamily(f.Get(share), f.Get(alpha), f.Get(n))).List(1, 10),
            "Their shares add up to 1."
        );
        Key<double> tortuosity = Tortuosity(section);
        return Law(section, contents, (law, water) =>
            law.Get(families) is var given && Math.Abs(given.Sum(family => family.Share) - 1) < 1e-3
                ? new Durner(water.Residual, water.Saturated, given, law.Get(tortuosity))
                : throw law.At(families).Error("the shares must add up to 1")
        );
    }

    private static Shape<RetentionLaw> ModifiedVanGenuchten()
    {
        var section = new Section(Title, "Vogel and Císlerová's form, as in HYDRUS. The curve runs from `theta_r`, their θa, to `theta_m`, and is cut off at `theta_s`.", "modified-van-genuchten");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        Key<double> alpha = section.Required("alpha", Alpha, "α.");
        Key<double> n = section.Required("n", Exponent, "n.");
        Key<double> tortuosity = Tortuosity(section);
        Key<double> extrapolated = section.Optional("theta_m", Quantity.Number.Above(0).AtMost(2).Shape, "At least `theta_s`, which is its default.");
        Key<double> matched = section.Optional("theta_k", Content, "The water content at which kr was measured. By default, `theta_s`.");
        Key<double> conductivity = section.Optional("kr_k", Content, "That kr. It is linear in the head from there to saturation.", "1");
        return Law(section, contents, (law, water) =>
        {
            double top = law.Get(extrapolated, water.Saturated);
            double known = law.Get(matched, water.Saturated);
            return top < water.Saturated ? throw law.At(extrapolated).Error("it must be at least theta_s")
                : known <= water.Residual || known > water.Saturated ? throw law.At(matched).Error("it must be above theta_r, and at most theta_s")
                : known == water.Saturated && law.Get(conductivity) < 1 ? throw law.At(conductivity).Error("kr is 1 at saturation, so it needs a lower theta_k")
                : new ModifiedVanGenuchten((water.Residual, water.Saturated, top), law.Get(alpha), law.Get(n), law.Get(tortuosity), (known, law.Get(conductivity)));
        });
    }

    private static Shape<RetentionLaw> Kosugi()
    {
        var section = new Section(Title, "Log-normal pores: Se = erfc(ln(s/median)/(σ√2))/2, with Mualem's conductivity.", "kosugi");
        Func<Fields, (double Residual, double Saturated)> contents = Contents(section);
        Key<double> median = section.Required("median", Quantity.Length.AtLeast(1e-4).AtMost(1e5).Shape, "The suction at which Se is a half.");
        Key<double> sigma = section.Required("sigma", Quantity.Number.AtLeast(0.1).AtMost(5).Shape, "σ.");
        Key<double> tortuosity = Tortuosity(section);
        return Law(section, contents, (law, water) => new Kosugi(water.Residual, water.Saturated, law.Get(median), law.Get(sigma), law.Get(tortuosity)));
    }

    private static Shape<RetentionLaw> Table()
    {
        var section = new Section(Title, "Measured points, joined by monotone curves. Past the last row θ holds and kr falls as 1/s².", "table");
        Key<(double, double, double)[]> rows = section.Required(
            "rows",
            Shapes
                .Unread.List(3, 3)
                .Then(row => (Quantity.Length.AtLeast(0).AtMost(1e6).Read(row[0]), Quantity.Share.Read(row[1]), Content.Read(row[2])))
                .List(3, 10_000)
                .Described("list of `[suction, theta, kr]`"),
            "From saturation down. The first row has suction 0 and kr 1."
        );
        return section.As<RetentionLaw>(law => new MeasuredCurve(law.Get(rows)));
    }

    private static Func<Fields, (double Residual, double Saturated)> Contents(Section section)
    {
        (Key<double> residual, Key<double> saturated) = (
            section.Required("theta_r", Quantity.Share.Shape, "Residual water content."),
            section.Required("theta_s", Content, "Saturated water content.")
        );
        return law =>
            (law.Get(residual), law.Get(saturated)) is var (low, high) && low < high
                ? (low, high)
                : throw law.At(residual).Error($"must be below theta_s, {high}, but is {low}");
    }

    private static Key<double> Tortuosity(Section section) =>
        section.Optional("tortuosity", Quantity.Number.AtLeast(-20).AtMost(20).Shape, "Mualem's exponent P.", $"{RetentionLaw.MualemTortuosity}");

    private static Shape<RetentionLaw> Law(
        Section section,
        Func<Fields, (double, double)> contents,
        Func<Fields, (double Residual, double Saturated), RetentionLaw> build
    ) =>
        section.As(fields =>
        {
            RetentionLaw law = build(fields, contents(fields));
            return Enumerable
                .Range(-16, 41)
                .All(step => law.At(-Math.Pow(10, step / 4.0)) is { RelativeConductivity: >= 0 and <= 1 + 1e-9, ConductivitySlope: >= -1e-12 })
                ? law
                : throw fields.Source.Error("with these values the conductivity would rise as the soil dries; raise the tortuosity");
        });
}
