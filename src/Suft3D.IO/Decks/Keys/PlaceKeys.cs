using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that put a well or a release on the mesh, and the reading of points.</summary>
internal sealed class PlaceKeys(Section section)
{
    /// <summary>A bore whose radius is over this share of its cell's diagonal may take in whole nodes, so it is centred on one.</summary>
    private const double WideBore = 0.1;

    public static Shape<double[]> Coordinates { get; } = Quantity.Length.Shape.List(1, 3).Described("`[x, y, z]`");

    public static Shape<Vector3D[]> Points { get; } = Coordinates.Then(Point).List(2, Limits.NamedItems).Described("list of points");

    /// <summary>On the rock's nodes.</summary>
    public static Shape<NodeShares> Line { get; } = Points.Then((points, source) => Polyline.Lay(source.Context.Mesh, points));

    public Key<double[]> At { get; } =
        section.Optional("at", Coordinates.Described("`[x, y]` or `[x, y, z]`"), "Its place in plan if it has a screen, and otherwise its point.");

    public Key<(double From, double To)> Screen { get; } = section.Optional("screen", SelectionKeys.Range, "The elevations of its vertical screen.");

    public static string Extent(DeckContext context) =>
        "The mesh spans "
        + string.Join(
            ", ",
            "xyz".Select(
                (name, axis) =>
                    $"{name} from {context.Mesh.Lowest[axis] / context.Units.Size(Dimension.Length):G9} to {context.Units.Show(context.Mesh.Highest[axis], Dimension.Length, 9)}"
            )
        )
        + ".";

    /// <summary>A point in a section may leave out y, and one in a column both x and y.</summary>
    public static Vector3D Point(double[] at, Value source) =>
        (at.Length, source.Context.Mesh.Dimension) switch
        {
            (3, _) => new(at[0], at[1], at[2]),
            (2, 2) => new(at[0], 0, at[1]),
            (1, 1) => new(0, 0, at[0]),
            _ => throw source.Mismatch("[x, y, z]"),
        };

    /// <summary>Only the rank that answers for a point finds it.</summary>
    public static PointLocation[] Locate(IReadOnlyList<(Value Source, Vector3D Point)> points)
    {
        return points.Count == 0 ? [] : [.. PointLocation.Find(points[0].Source.Context.Mesh, [.. points.Select(entry => entry.Point)]).Zip(points, Check)];

        static PointLocation Check(PointLocation? found, (Value Source, Vector3D Point) place) =>
            !place.Source.Context.Mesh.AnswersFor(place.Point) ? PointLocation.Elsewhere : found ?? throw place.Source.Error($"it lies outside the mesh. {Extent(place.Source.Context)}");
    }

    /// <summary>On the vertices.</summary>
    /// <param name="fields">Of a well or a release.</param>
    /// <param name="radius">Of its bore (m).</param>
    public Screen Read(Fields fields, double radius = 0)
    {
        (Mesh mesh, double[] at, Value source) = (fields.Context.Mesh, fields.Get(At), fields.At(At));
        (double bottom, double top) = fields.Get(Screen, (0, 0));
        Vector3D foot =
            !fields.Has(Screen)
                ? (at.Length == 2 && mesh.Dimension == 3 ? throw source.Error("give a 'screen', or z as a third coordinate") : Point(at, source))
            : at.Length == 2 || (at.Length == 1 && mesh.Dimension < 3) ? new Vector3D(at[0], at.ElementAtOrDefault(1), bottom)
            : throw source.Mismatch("[x, y], since there is a screen");

        // An axisymmetric mesh often starts at the wall of its well.
        foot = mesh.IsAxisymmetric && foot.HorizontalLength < mesh.Lowest.X ? mesh.Lowest with { Z = foot.Z } : foot;
        bool isBeyondInPlan = Vector3D.Min(Vector3D.Max(mesh.Project(foot), mesh.Lowest), mesh.Highest) with { Z = foot.Z } != mesh.Project(foot);
        Value blamed = fields.Has(Screen) && !isBeyondInPlan ? fields.At(Screen) : source;
        Locate([(blamed, foot), (blamed, foot with { Z = foot.Z + top - bottom })]);
        fields.Context.Decomposer?.KeepWhole(mesh.Project(foot), radius);
        if (!mesh.AnswersFor(foot))
        {
            return new(NodeShares.None, mesh.Project(foot), top - bottom, 0);
        }

        var screen = Meshes.Screen.Lay(mesh.Continua.Uncut, foot, top - bottom);
        screen = IsWide(screen, mesh.Continua.Uncut, radius) ? screen with { Axis = new Dictionary<int, NodeShares>() } : screen;
        if (screen.Moved > 0 && screen.Axis.Count == 0)
        {
            source.Notify($"it lies on the nearest nodes, up to {fields.Context.Units.Show(screen.Moved, Dimension.Length, 3)} away");
        }

        return screen;
    }

    private static bool IsWide(Screen screen, Mesh mesh, double radius)
    {
        IEnumerable<double> spans = screen.Axis.Values.Select(axis => axis.Nodes.Max(first => axis.Nodes.Max(second => (mesh.Nodes[first] - mesh.Nodes[second]).HorizontalLength)));
        return mesh.Dimension == 3 && screen.Length > 0 && radius > WideBore * spans.DefaultIfEmpty().Average();
    }
}
