using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Vtk;

/// <summary>A script that opens a folder's fields in ParaView.</summary>
internal static class ViewScript
{
    public const string Name = "view.py";

    /// <summary>The user's names reach Python only as JSON in a string, in plain ASCII, so they stay text.</summary>
    public static void Write(ResultFolder folder, Deck deck, SectionLine? section, string suffix = "")
    {
        (double metre, GroundModel? ground) = (deck.Units.Size(Dimension.Length), deck.Model as GroundModel);
        SectionLine? line = section ?? (ground is null ? null : RegionOfInterest.Line(ground, null));
        string? solute = RegionOfInterest.Solutes(deck.Model).FirstOrDefault()?.Name;
        var settings = new JsonObject
        {
            ["folder"] = Path.GetFullPath(folder.Path),
            ["title"] = deck.Title,
            ["field"] = (solute ?? (ground!.Drains ? "saturation" : "head")) + suffix,
            ["is_solute"] = solute is not null,
            ["unit"] = solute is null ? "" : deck.Units.Label(Dimension.Concentration),
            ["time_unit"] = deck.Units.Time,
            ["water_table"] =
                ground is null ? null
                : suffix.Length == 0 && GroundFields.HasDepthToWater(ground) ? GroundFields.DepthToWater
                : $"pressure_head{suffix}",
            ["dimension"] = ground?.Mesh.Dimension ?? 0,
            ["origin"] = Point((line?.Through ?? default) / metre),
            ["normal"] = Point(line?.Along.Cross(new(0, 0, 1)) ?? new(0, 0, 1)),
            ["pipes"] = ground is null ? null : FirstMaterial(ground, cell => ground.Mesh.PipeOf(cell) is not null),
            ["fractures"] = ground is null ? null : FirstMaterial(ground, cell => cell >= ground.Mesh.SolidCellCount),
            ["wells"] = Json.Map(
                ground?.Flow.Boundaries.OfType<Well>() ?? [],
                well => well.Name,
                well => new JsonArray(Point(well.Screen.Foot / metre), Json.Number(well.Screen.Length / metre))
            ),
        };
        string quoted = JsonValue.Create(settings.ToJsonString()).ToJsonString(new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        folder.Write(Name, Embedded.Text(Name).Replace("\"SETTINGS\"", quoted));

        static JsonArray Point(Vector3D point) => Json.List([point.X, point.Y, point.Z], value => Json.Number(value));
    }

    /// <summary>The lowest number among the materials of some cells, if there are any.</summary>
    private static int? FirstMaterial(GroundModel model, Func<int, bool> isAmong) =>
        model.Ranks.Concat([.. model.CellMaterials.Where((_, cell) => isAmong(cell)).Distinct()]).Min(material => (int?)material);
}
