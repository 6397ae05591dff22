using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Vtk;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A head that may vary in time and in space, as a function from nodes to their values.</summary>
internal static class HeadKeys
{
    public static Quantity Head { get; } = Quantity.Length.AtLeast(-1e5).AtMost(1e5);

    private static readonly Section Regional = new("regional gradient");
    private static readonly Key<double> Slope = Regional.Required("slope", Quantity.Number.AtLeast(0).Shape, "The fall for each unit of length.");
    private static readonly Key<double> Bearing = Regional.Required("bearing", Quantity.Angle, "Toward which the head falls, clockwise from y.");

    private static readonly Section Section = new(
        "head field",
        "A head that varies in space. It is the sum of the parts that are given, or else comes from `run`."
    );
    private static readonly Key<TimeSeries> Level = Section.Optional("value", SeriesKeys.Driving(Head), "The part that is the same everywhere.", "0");
    private static readonly Key<double[]> Gradient = Section.Optional(
        "gradient",
        Quantity.Number.Shape.List(2, 3).Described("`[x, y]` or `[x, y, z]`").OrMap(Regional.As(ReadRegional)),
        "The rise for each unit of length along each axis."
    );
    private static readonly Key<double[]> Origin = Section.Optional(
        "origin",
        Quantity.Length.Shape.List(2, 3).Described("`[x, y]` or `[x, y, z]`"),
        "Where the gradient adds nothing. By default, zero."
    );
    private static readonly Key<Func<double, double, double>> Surface = Section.Optional("surface", SurfaceKeys.Scattered, "A piezometric map.");
    private static readonly Key<string> Run = Section.Optional(
        "run",
        Shapes.File.Described("folder"),
        "The results of a larger model. Its heads are interpolated in space, and linearly between its field times."
    );

    public static Shape<Func<int[], NodeValue[]>> Shape { get; } =
        SeriesKeys
            .Driving(Head)
            .Then<Func<int[], NodeValue[]>>(series => nodes => Array.ConvertAll(nodes, node => new NodeValue(node, series, 0)))
            .Or(
                value => Section.Keys.Any(key => value.Has(key.Name)),
                Section.As(field => field.Has(Run) ? FromRun(field.Get(Run), field.At(Run)) : FromParts(field))
            );

    private static double[] ReadRegional(Fields gradient)
    {
        double slope = gradient.Get(Slope);
        (double east, double north) = Math.SinCos(gradient.Get(Bearing));
        return [-slope * east, -slope * north];
    }

    private static Vector3D Padded(double[] values) => new(values[0], values[1], values.ElementAtOrDefault(2));

    private static Func<int[], NodeValue[]> FromParts(Fields field)
    {
        (TimeSeries level, Vector3D gradient) = (field.Get(Level), Padded(field.Get(Gradient, [0, 0])));
        Vector3D origin = field.Has(Gradient) ? Padded(field.Get(Origin, [0, 0])) : default;
        (Func<double, double, double> surface, Vector3D[] positions) = (field.Get(Surface, (_, _) => 0), field.Context.Mesh.Nodes);
        return nodes =>
            Array.ConvertAll(nodes, node => new NodeValue(
                node,
                level,
                gradient.Dot(positions[node] - origin) + surface(positions[node].X, positions[node].Y)
            ));
    }

    private static Func<int[], NodeValue[]> FromRun(string folder, Value source) =>
        nodes =>
        {
            if (source.Name == Run.Name && source.Path.EndsWith("pressure_head.run", StringComparison.Ordinal))
            {
                throw source.Error("another run gives heads, so use 'head' or 'water_level'");
            }

            (double Time, Mesh Mesh, double[] Heads)[] fields = FieldReader.Read(folder, "head", source.Context.Files);
            double[] times = Array.ConvertAll(fields, field => field.Time);
            if (times[^1] < source.Context.EndTime && fields.Length > 1 && !fields[0].Heads.SequenceEqual(fields[^1].Heads))
            {
                source.Notify($"that run ends at {source.Context.Units.Show(times[^1], Dimension.Time)}, and its last heads hold from then on");
            }

            var shares = fields.Select(field => field.Mesh).Distinct().ToDictionary(mesh => mesh, mesh => SharesIn(mesh, nodes, source));
            return
            [
                .. from node in nodes.Index()
                let values = Array.ConvertAll(fields, field => shares[field.Mesh][node.Index].Average(other => field.Heads[other]))
                select new NodeValue(node.Item, SeriesKeys.RefuseIfSteady(new TimeSeries(times, values, true, values[0]), source), 0),
            ];
        };

    /// <summary>A regional model often covers only the aquifer, so a node above it takes the head at its top.</summary>
    private static NodeShares[] SharesIn(Mesh regional, int[] nodes, Value source)
    {
        Vector3D[] points = Array.ConvertAll(nodes, node => source.Context.Mesh.Nodes[node] is var place && place.Z > regional.Highest.Z ? place with { Z = regional.Highest.Z } : place);
        return [.. PointLocation.Find(regional, points).Zip(points, (found, point) => found?.Shares ?? throw source.Error($"the node at ({point.X:G8}, {point.Y:G8}, {point.Z:G8}) m lies outside that run's mesh"))];
    }
}
