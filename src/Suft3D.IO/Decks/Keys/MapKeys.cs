using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Gis;
using Suft3D.Meshes;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks.Keys;

internal static class MapKeys
{
    public const string Name = "maps";

    private static readonly Section Section = new(Name, "The water table at the end of the run, as contours and rasters.");
    private static readonly Key<double> PixelSize = Section.Optional("pixel_size", Quantity.Length.Above(0).Shape, "By default, a round size that gives at most 250,000 pixels.");
    private static readonly Key<double> Interval = Section.Optional("contour_interval", Quantity.Length.Above(0).Shape, "By default, a round one that gives at most 20 contours.");

    /// <summary>The settings go into the context.</summary>
    public static Shape<Func<Model, Model>> Shape { get; } = Section.As<Func<Model, Model>>(Read).OrWord("none", same => same);

    /// <summary>A deck that has GIS files or capture zones is mapped unasked.</summary>
    public static GroundModel Complete(GroundModel model, DeckContext context, bool isAsked)
    {
        Mesh mesh = model.Mesh;
        if (mesh.Dimension < 3)
        {
            return model;
        }

        context.Maps.CheckTables(mesh);
        bool isMapped = context.Maps.IsUsed || model.CaptureZones.Count > 0;
        context.Map ??= isMapped || model.Particles is not null ? new(context.Maps.System, context.Maps.Rivers) : null;
        return isAsked ? model : model with { MapsWaterTable = isMapped };
    }

    private static Func<Model, Model> Read(Fields fields)
    {
        DeckContext context = fields.Context;
        Mesh mesh = context is { Conduit: null, IsExact: false, Mesh.Dimension: 3 } ? context.Mesh : throw fields.Source.Error("a map needs a 3D mesh");
        context.Map = new MapSettings(context.Maps.System, context.Maps.Rivers) { PixelSize = fields.Maybe(PixelSize), ContourInterval = fields.Maybe(Interval) };
        Numerics.Vector3D extent = mesh.Highest - mesh.Lowest;
        return context.Map.PixelSize is { } pixel && ((extent.X / pixel) + 2) * ((extent.Y / pixel) + 2) > Limits.RasterPixels
            ? throw fields.At(PixelSize).Error($"the rasters would have more than the limit of {Limits.RasterPixels:N0} pixels")
            : model => (GroundModel)model with { MapsWaterTable = true };
    }
}
