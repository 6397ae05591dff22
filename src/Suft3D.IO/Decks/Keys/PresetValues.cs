using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A preset as the keys that it stands for. They are read as the deck's own, so each has a path for <c>--set</c> and for a calibration.</summary>
internal static class PresetValues
{
    /// <summary>For the reference and the schema. The keys are checked once they have joined the preset's.</summary>
    public static Shape<RetentionLaw> Changes { get; } = new("with a preset, some keys of its law", RetentionKeys.Shape.Read) { Form = new Form.Without("model") };

    public static Value Conductivity(Preset preset, Value material) => Child(material, "conductivity", new DeckScalar(material.Where, $"{preset.Conductivity:R} m/s"));

    /// <summary>Its law, with the deck's changes to it.</summary>
    public static Value Retention(Preset preset, Value material, Value? changes)
    {
        Location where = changes?.Where ?? material.Where;
        (string, object)[] contents = [("theta_r", preset.ResidualWater), ("theta_s", preset.SaturatedWater)];
        (string, object)[] curve = [("alpha", $"{preset.Alpha:R} 1/m"), ("n", preset.N)];
        DeckMap law = preset.Fissured is var (matrixWater, fissureAlpha, junction)
            ? Map([("model", "bimodal"), .. contents, ("matrix", Map([("theta_s", matrixWater), .. curve])), ("fissures", Map([("alpha", $"{fissureAlpha:R} 1/m")])), ("junction", $"{junction:R} m")])
            : Map([("model", "van-genuchten"), .. contents, .. curve]);
        return Child(material, "retention", changes is null ? law : DeckSource.Merge(law, changes.Node)) with { Where = where };

        DeckMap Map((string Key, object Value)[] entries) =>
            new(where, [.. entries.Select(entry => new DeckEntry(entry.Key, where, entry.Value as DeckNode ?? new DeckScalar(where, $"{entry.Value}")))]);
    }

    private static Value Child(Value material, string name, DeckNode node) => material with { Node = node, Path = $"{material.Path}.{name}", Name = name };
}
