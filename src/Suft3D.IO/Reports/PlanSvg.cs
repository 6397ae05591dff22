using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;
using Suft3D.Capture;
using Suft3D.Flow.Boundaries;
using Suft3D.IO.Charts;
using Suft3D.IO.Gis;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Simulations;

namespace Suft3D.IO.Reports;

/// <summary>A plan of a model, to scale: its edge, rivers and wells, the water table's contours, and capture zones with their paths.</summary>
internal sealed class PlanSvg(RunMaps maps, UnitSystem units)
{
    private const double Width = 820;
    private const double Height = 620;
    private const int MostPaths = 60;

    /// <summary>Zones that span less than this share of the plan get a closer one too.</summary>
    private const double SmallShare = 0.3;

    private static readonly string[] ZoneColours = ["#d62728", "#2ca02c", "#9467bd", "#ff7f0e", "#8c564b", "#e377c2"];

    private readonly double unit = units.Size(Dimension.Length);
    private readonly Mesh mesh = maps.Model.Mesh;

    public IEnumerable<string> Draw(RunResult result)
    {
        (double Level, LineString Line)[] contours = result.WaterTable is { } levels ? maps.ContoursOf(levels) : [];
        IEnumerable<Geometry> paths = result.Zones.MaxBy(zone => zone.Outline.Area)?.Paths.Take(MostPaths).Select(path => LineOf(path.Points.Select(point => point.Place)))
            ?? result.Particles?.Paths.Take(MostPaths).Select(path => LineOf(path.Points.Select(point => point.Place)))
            ?? [];
        Layer[] layers =
        [
            new($"water table ({units.Length})", "thin", "#7fb2d9", [.. contours.Select(contour => contour.Line)]),
            new("paths", "thin", "#999999", [.. paths]),
            .. result.Zones.Select((zone, index) => ZoneLayer(zone.Zone.Name, zone.Outline, index)).Reverse(),
        ];
        return Views("", layers, contours);
    }

    public IEnumerable<string> Draw(IEnumerable<CaptureChance> chances) =>
        chances.Select(zone =>
            Views(zone.Name, [.. zone.Outlines.Select((level, index) => ZoneLayer($"a chance of {100 * level.Chance:0} % or more", level.Outline, zone.Outlines.Count - 1 - index))], []).Last()
        );

    private static Layer ZoneLayer(string name, Geometry outline, int index) => new(name, "zone", ZoneColours[index % ZoneColours.Length], outline.IsEmpty ? [] : [outline]);

    private static LineString LineOf(IEnumerable<Numerics.Vector3D> places) => new([.. places.Select(place => new Coordinate(place.X, place.Y))]);

    private IEnumerable<string> Views(string title, Layer[] layers, (double Level, LineString Line)[] contours)
    {
        var whole = new Envelope(mesh.Lowest.X, mesh.Highest.X, mesh.Lowest.Y, mesh.Highest.Y);
        Layer[] all = [.. layers, new("rivers", "line", "#1f5fb4", [.. maps.Settings.Rivers]), new("pipes", "dashed", "#000000", [.. mesh.Continua.Pipes.Select(laid => LineOf(laid.Pipe.Path))]), new("", "line", "#555555", Rim())];
        yield return Draw(title, whole, all, contours);
        Geometry[] small = [.. layers.Where(layer => layer.Kind == "zone").SelectMany(layer => layer.Shapes).Where(shape => shape.EnvelopeInternal.Diameter < SmallShare * whole.Diameter)];
        if (small.Length > 0)
        {
            Envelope close = new GeometryCollection(small).EnvelopeInternal;
            close.ExpandBy(0.15 * close.MaxExtent);
            yield return Draw(title, close, all, contours);
        }
    }

    private Geometry[] Rim()
    {
        Mesh uncut = mesh.Continua.Uncut;
        HashSet<(int From, int To)> sides = [.. mesh.Surface.Faces.Select(uncut.NodesOf).SelectMany(corners => corners.Select((corner, place) => (corner, corners[(place + 1) % corners.Length])))];
        IEnumerable<(int From, int To)> own = sides.Where(side => !sides.Contains((side.To, side.From)) && uncut.Owns(side.From));
        return [.. mesh.Ranks.Gather([.. own.Select(side => (From: uncut.Nodes[side.From], To: uncut.Nodes[side.To]))]).Select(side => LineOf([side.From, side.To]))];
    }

    private string Draw(string title, Envelope view, Layer[] layers, (double Level, LineString Line)[] contours)
    {
        const double LeastSide = 200;
        double scale = Math.Min(Width / view.Width, Height / view.Height) / 1.04;
        double width = Math.Round(Math.Max(1.04 * scale * view.Width, LeastSide));
        double height = Math.Round(Math.Max(1.04 * scale * view.Height, LeastSide));
        var box = new Envelope(view.Centre);
        box.ExpandBy(0.5 * width / scale, 0.5 * height / scale);
        var frame = new SvgFrame(new(box.MinX / unit, box.MaxX / unit, false), new(box.MinY / unit, box.MaxY / unit, false), width, height);
        Well[] wells = [.. maps.Model.Flow.Boundaries.OfType<Well>().Where(well => box.Contains(well.Screen.Foot.X, well.Screen.Foot.Y))];
        Layer[] shown = [.. layers.Select(layer => layer with { Shapes = [.. layer.Shapes.Where(shape => shape.EnvelopeInternal.Intersects(box))] }).Where(layer => layer.Shapes.Length > 0)];
        IEnumerable<string> marks =
        [
            .. shown.Select(layer => $"<path class=\"{layer.Kind}\" color=\"{layer.Colour}\" d=\"{string.Concat(layer.Shapes.Select(PathOf))}\"/>"),
            .. from contour in contours
            let inside = Array.FindAll(contour.Line.Coordinates, box.Contains)
            where inside.Length > 0
            group inside by contour.Level into level
            let longest = level.MaxBy(points => points.Length)!
            select Mark(longest[longest.Length / 2].X, longest[longest.Length / 2].Y, 4, Axis.Label(level.Key / unit, 6)),
            $"<path class=\"wells\" color=\"#000000\" d=\"{string.Concat(wells.Select(well => $"M{frame.Point(well.Screen.Foot.X / unit, well.Screen.Foot.Y / unit)}h0"))}\"/>",
            .. wells.Select(well => Mark(well.Screen.Foot.X, well.Screen.Foot.Y, -8, well.Name)),
        ];
        string clipped = $"<g style=\"clip-path: xywh({SvgFrame.Left}px {SvgFrame.Top}px {width}px {height}px) view-box\">{string.Concat(marks)}</g>";
        IEnumerable<string> hover = shown.Where(layer => layer.Kind == "zone").Select(layer => Values(layer.Name, layer.Shapes[0].Coordinates));
        string legend = string.Concat(shown.Select(layer => SvgFrame.Key(layer.Kind, layer.Colour, layer.Name)));
        return frame.Figure("map", title, ($"x ({units.Length})", $"y ({units.Length})"), clipped, $"\"traces\":[{string.Join(',', hover)}]", legend);

        string PathOf(Geometry shape) =>
            string.Concat(
                LinearComponentExtracter.GetLines(shape, true).Select(line =>
                    $"M{string.Join(' ', DouglasPeuckerSimplifier.Simplify(line, 0.2 / scale).Coordinates.Select(point => frame.Point(point.X / unit, point.Y / unit)))}"
                )
            );

        string Mark(double x, double y, double drop, string text) => $"<text class=\"mark\" x=\"{frame.PixelX(x / unit):0.#}\" y=\"{frame.PixelY(y / unit) + drop:0.#}\">{Page.Escape(text)}</text>";
    }

    private string Values(string name, Coordinate[] points) =>
        $"{{\"name\":{Json.Quote(name)},\"x\":[{string.Join(',', points.Select(point => $"{point.X / unit:G8}"))}],\"y\":[{string.Join(',', points.Select(point => $"{point.Y / unit:G8}"))}]}}";

    /// <summary>Its kind is a class of the style sheet.</summary>
    private sealed record Layer(string Name, string Kind, string Colour, Geometry[] Shapes);
}
