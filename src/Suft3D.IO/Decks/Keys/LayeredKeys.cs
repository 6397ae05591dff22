using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class LayeredKeys
{
    private static readonly Section LayerSection = new("layer", "Each layer is also a group of cells with its name.");
    private static readonly Key<Func<double, double, double>> Top = LayerSection.Required("top", SurfaceKeys.Shape, "The elevation of its top.");
    private static readonly Key<int> Cells = LayerSection.Required("cells", Shapes.Count(10_000), "The cells through its thickness.");

    private static readonly Section Refine = new(
        "refine",
        "Grid lines pass through every well and every place in `at`, and cells grow away from them."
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

    private static readonly Section Section = new("layered", "It has the groups of a box too.");
    private static readonly Key<(double From, double To)> X = Section.Required("x", SelectionKeys.Range, "Its extent from west to east.");
    private static readonly Key<(double From, double To)> Y = Section.Required("y", SelectionKeys.Range, "Its extent from south to north.");
    private static readonly Key<double> CellSize = Section.Required("cell_size", Quantity.Length.Above(0).Shape, "The largest cell in plan.");

    private static readonly Key<(double Size, double Growth, Vector3D[] Places)> Refinement = Section.Optional(
        "refine",
        Refine.As(refine =>
            (refine.Get(Size), refine.Get(Growth), refine.Get(At, []).Select(place => new Vector3D(place[0], place[1], 0)).ToArray())
        ),
        "Smaller cells round the wells."
    );

    private static readonly Key<(Value Source, Layer Layer)[]> Layers = Section.Required(
        "layers",
        LayerSection.As(layer => new Layer(layer.Source.Name, layer.Get(Top), layer.Get(Cells))).Named(),
        "From the top down."
    );

    private static readonly Key<Func<double, double, double>> Bottom = Section.Required("bottom", SurfaceKeys.Shape, "The elevation of the base.");
    private static readonly Key<CellShape> Elements = BoxKeys.DeclareElements(Section);

    public static Shape<Mesh> Shape { get; } =
        Section.As(mesh =>
        {
            double largest = mesh.Get(CellSize);
            (double size, double growth, Vector3D[] extra) = mesh.Get(Refinement, (largest, 2, []));
            Vector3D[] places = [.. mesh.Context.WellPlaces, .. extra];
            mesh.Refuse(Refinement, places.Length == 0, "there is no well, and no place in 'at'");
            (double[] x, double[] y) = (Lines(X, 0), Lines(Y, 1));
            (Value Source, Layer Layer)[] layers = mesh.Get(Layers) is { Length: > 0 } given
                ? given
                : throw mesh.At(Layers).Error("there must be at least one layer");
            if (layers.FirstOrDefault(entry => BoxMesh.GroupNames.Contains(entry.Layer.Name)).Source is { } clash)
            {
                throw clash.Error("a side of the mesh has this name; give the layer another");
            }

            BoxKeys.CheckSize(mesh.Source, (double)x.Length * y.Length * (layers.Sum(entry => entry.Layer.Cells) + 1), mesh.Get(Elements));
            return LayeredMesh.Build(x, y, [.. layers.Select(entry => entry.Layer)], mesh.Get(Bottom), mesh.Get(Elements));

            double[] Lines(Key<(double From, double To)> key, int axis)
            {
                (double from, double to) = mesh.Get(key);
                Refinement[] inside =
                [
                    .. places.Select(place => place[axis]).Where(at => at >= from && at <= to).Distinct().Select(at => new Refinement(at, size)),
                ];
                return size > 1e-7 * (to - from) && to - from > 1e-9 * Math.Abs(to)
                    ? LayeredMesh.Lines(from, to, largest, inside, growth)
                    : throw mesh.At(key).Error("the extent must be above zero, and under ten million times the smallest cell");
            }
        });
}
