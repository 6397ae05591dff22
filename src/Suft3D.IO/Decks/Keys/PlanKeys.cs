using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Valid;
using Suft3D.IO.Decks.Schema;
using Suft3D.Maps;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys of a mesh's plan within a polygon.</summary>
internal sealed class PlanKeys(Section section)
{
    public const double UsualGrowth = 1.3;

    /// <summary>No cell may be smaller than this share of the boundary's extent.</summary>
    private const double LeastSize = 1e-6;

    private static readonly Section Outline = new("mesh boundary", "One polygon, which may have holes. Polygons that adjoin count as one.");
    private static readonly FeatureKeys OutlineShapes = new(Outline);

    private static readonly Section Followed = new("lines to follow", "Lines, or the edges of polygons. They are smoothed to the size of the cells.");
    private static readonly FeatureKeys FollowedShapes = new(Followed);
    private static readonly Key<double> Size = Followed.Optional("size", Quantity.Length.Above(0).Shape, "Of the cells along them. By default they are not refined.");

    public Key<Polygon> Boundary { get; } = section.Optional("boundary", Outline.As(ReadBoundary), "The edge of the model, in place of `x` and `y`.");

    private Key<(Value Source, Footprint Lines, double? Size)[]> Follow { get; } =
        section.Optional("follow", Followed.As(ReadLines).List(1, 100), "Rivers and zones that the triangles' sides follow. Where two lie close, the earlier is followed.");

    /// <param name="fields">Of the mesh.</param>
    /// <param name="places">Each gets a node.</param>
    /// <param name="sizes">It gains the refinement along the lines.</param>
    /// <param name="levels">The nodes on a vertical.</param>
    public PlanMesh Read(Fields fields, Vector3D[] places, CellSizes sizes, double levels)
    {
        Polygon boundary = fields.Get(Boundary);
        (Value Source, Footprint Lines, double? Size)[] followed = fields.Get(Follow, []);
        double nodes = boundary.Area / Math.Pow(sizes.Largest, 2);
        MeshKeys.CheckSize(fields.Source, levels * nodes, 2 * levels * nodes);
        if (places.Any(place => sizes.At(place) < LeastSize * boundary.EnvelopeInternal.Diameter))
        {
            throw fields.Source.Error("the smallest cell must be over a millionth of the boundary's extent");
        }

        foreach ((Value source, Footprint lines, double? size) in followed)
        {
            Geometry inside = OverlayNGRobust.Overlay(lines.Edges, boundary, OverlayNG.INTERSECTION);
            if (!(inside.Length > 0))
            {
                throw source.Error($"it misses the mesh. It spans {source.Context.Maps.Show(lines.Shape.EnvelopeInternal)}, and the boundary {source.Context.Maps.Show(boundary.EnvelopeInternal)}");
            }

            if (size is { } fine)
            {
                const double NodesBesideLine = 8;
                nodes += NodesBesideLine * inside.Length / fine;
                MeshKeys.CheckSize(source, levels * nodes, 2 * levels * nodes);
                sizes.Refine([.. new Footprint(inside).Samples(0.5 * fine)], fine);
            }
        }

        PlanMesh plan = PlanMesher.Build(boundary, places, followed.Select(entry => entry.Lines), sizes);
        MeshKeys.CheckSize(fields.Source, levels * plan.Points.Length, levels * plan.Triangles.Length);
        return plan;
    }

    /// <summary>The borders between polygons stay, which their union would lose.</summary>
    private static (Value, Footprint, double?) ReadLines(Fields fields)
    {
        IEnumerable<Geometry> lines = FollowedShapes.Read(fields).SelectMany(feature => NetTopologySuite.Geometries.Utilities.LinearComponentExtracter.GetLines(feature.Shape, true));
        return (fields.Source, new(OverlayNGRobust.Union(lines)), fields.Maybe(Size));
    }

    private static Polygon ReadBoundary(Fields fields)
    {
        Geometry[] shapes = [.. OutlineShapes.Read(fields).Select(feature => feature.Shape)];
        Units.UnitSystem units = fields.Context.Units;
        if (shapes.Select(shape => new IsValidOp(shape).ValidationError).FirstOrDefault(fault => fault is not null) is { } fault)
        {
            throw fields.Source.Error(
                $"it is not a valid polygon: {fault.Message.ToLowerInvariant()} at x = {units.Show(fault.Coordinate.X, Dimension.Length, 8)}, y = {units.Show(fault.Coordinate.Y, Dimension.Length, 8)}. "
                    + "A boundary must not cross itself; mend it there"
            );
        }

        Geometry whole = OverlayNGRobust.Union(shapes);
        return whole.GetGeometryN(0) is not Polygon polygon ? throw fields.Source.Error("it needs a polygon, and has lines")
            : whole.NumGeometries == 1 ? polygon
            : throw fields.Source.Error($"it has {whole.NumGeometries} separate polygons, and a mesh is one piece. Pick one with 'with'");
    }
}
