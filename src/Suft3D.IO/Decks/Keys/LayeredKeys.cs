using Suft3D.IO.Decks.Schema;
using Suft3D.Maps;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class LayeredKeys
{
    private static readonly Section LayerSection = new("layer", "Each layer is also a group of cells with its name.");
    private static readonly Key<Func<double, double, double>> Top = LayerSection.Optional("top", SurfaceKeys.Shape, "The elevation of its top. The first layer's is the ground.");
    private static readonly Key<Func<double, double, double>> Depth = LayerSection.Optional("depth", SurfaceKeys.Shape, "In place of that, the depth of its top under the ground.");
    private static readonly Key<int> Cells = LayerSection.Required("cells", Shapes.Count(10_000), "The cells through its thickness.");

    private static readonly Section Refine = new(
        "refine",
        "Every well and every place in `at` gets a node, and cells grow away from them."
    );
    private static readonly Key<double> Size = Refine.Required("size", Quantity.Length.Above(0).Shape, "The cell size at those places.");
    private static readonly Key<double> Growth = Refine.Optional(
        "growth",
        Quantity.Number.AtLeast(1.01).AtMost(3).Shape,
        "Each cell's size over its inner neighbour's.",
        "1.3"
    );
    private static readonly Key<double[][]> At = Refine.Optional(
        "at",
        Quantity.Length.Shape.List(2, 2).List(1, 1000).Described("list of `[x, y]`"),
        "More places to refine round."
    );

    private static readonly Section Section = new(
        "layered",
        "Give `x` and `y` for a rectangle, which has the groups of a box too. Or give a `boundary`, which is filled with triangles, and has the groups `top`, `bottom` and `sides`."
    );
    private static readonly Key<(double From, double To)> X = Section.Optional("x", SelectionKeys.Range, "Its extent from west to east.");
    private static readonly Key<(double From, double To)> Y = Section.Optional("y", SelectionKeys.Range, "Its extent from south to north.");
    private static readonly PlanKeys Plan = new(Section);
    private static readonly Key<double> CellSize = Section.Required("cell_size", Quantity.Length.Above(0).Shape, "The largest cell in plan.");

    private static readonly Key<(double Size, double Growth, Vector3D[] Places)> Refinement = Section.Optional(
        "refine",
        Refine.As(refine =>
            (refine.Get(Size), refine.Get(Growth), refine.Get(At, []).Select(place => new Vector3D(place[0], place[1], 0)).ToArray())
        ),
        "Smaller cells round the wells."
    );

    private static readonly Key<(Value Source, (Layer Layer, bool IsByDepth) Item)[]> Layers = Section.Required(
        "layers",
        LayerSection.As(layer => (new Layer(layer.Source.Name, layer.Get(layer.OneOf(Top, Depth)), layer.Get(Cells)), layer.Has(Depth))).Named(),
        "From the top down."
    );

    private static readonly Key<Func<double, double, double>> Bottom = Section.Required("bottom", SurfaceKeys.Shape, "The elevation of the base.");
    private static readonly Key<CellShape> Elements = BoxKeys.DeclareElements(Section);

    private static readonly Key<double> LeastThickness = Section.Optional(
        "min_thickness",
        Quantity.Length.Above(0).Shape,
        "Within a `boundary`, a layer pinches out where it is thinner.",
        "0.05 m"
    );

    public static Shape<Mesh> Shape { get; } = Section.As(Read);

    private static Mesh Read(Fields mesh)
    {
        double largest = mesh.Get(CellSize);
        (double size, double growth, Vector3D[] extra) = mesh.Get(Refinement, (largest, PlanKeys.UsualGrowth, []));
        Vector3D[] places = [.. mesh.Context.WellPlaces, .. extra];
        mesh.Refuse(Refinement, places.Length == 0, "there is no well, and no place in 'at'");
        Layer[] layers = ReadLayers(mesh);
        double levels = layers.Sum(layer => layer.Cells) + 1;
        if (mesh.OneOf<Key>(X, Plan.Boundary) == Plan.Boundary)
        {
            var sizes = new CellSizes(largest, growth);
            sizes.Refine(places, size);
            PlanMesh plan = Plan.Read(mesh, places, sizes, levels);
            return ExtrudedMesh.Build(plan, layers, mesh.Get(Bottom), mesh.Get(LeastThickness), mesh.Context.Decomposer);
        }

        double[] x = Lines(X, 0);
        double[] y = Lines(Y, 1);
        BoxKeys.CheckSize(mesh.Source, levels * x.Length * y.Length, mesh.Get(Elements));
        return LayeredMesh.Build(x, y, layers, mesh.Get(Bottom), mesh.Get(Elements), mesh.Context.Decomposer);

        double[] Lines(Key<(double From, double To)> key, int axis)
        {
            (double from, double to) = mesh.Get(key);
            Refinement[] inside = [.. places.Select(place => place[axis]).Where(at => at >= from && at <= to).Distinct().Select(at => new Refinement(at, size))];
            return size > 1e-7 * (to - from) && to - from > 1e-9 * Math.Abs(to)
                ? LayeredMesh.Lines(from, to, largest, inside, growth)
                : throw mesh.At(key).Error("the extent must be above zero, and under ten million times the smallest cell");
        }
    }

    private static Layer[] ReadLayers(Fields mesh)
    {
        (Value Source, (Layer Layer, bool IsByDepth) Item)[] layers = mesh.Get(Layers) is { Length: > 0 } given ? given : throw mesh.At(Layers).Error("there must be at least one layer");
        if (layers.FirstOrDefault(entry => BoxMesh.GroupNames.Contains(entry.Source.Name)).Source is { } clash)
        {
            throw clash.Error("a side of the mesh has this name; give the layer another");
        }

        Func<double, double, double> ground = layers[0].Item.IsByDepth ? throw layers[0].Source.Error("the first layer needs a 'top', which is the ground") : layers[0].Item.Layer.Top;
        return Array.ConvertAll(layers, entry => entry.Item is (var layer, true) ? layer with { Top = (x, y) => ground(x, y) - layer.Top(x, y) } : entry.Item.Layer);
    }
}
