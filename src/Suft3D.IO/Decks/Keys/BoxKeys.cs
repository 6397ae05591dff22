using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;

namespace Suft3D.IO.Decks.Keys;

internal static class BoxKeys
{
    private static readonly Section Stretch = new(
        "axis",
        "A stretch of grid lines. A list of stretches, each starting where the last one ends, makes a graded axis."
    );
    private static readonly Key<double> From = Stretch.Required("from", Quantity.Length.Shape, "The first line.");
    private static readonly Key<double> To = Stretch.Required("to", Quantity.Length.Shape, "The last line.");
    private static readonly Key<int> Cells = Stretch.Required("cells", Shapes.Count(Limits.CellsAlongAxis), "The cells between them.");
    private static readonly Key<double> Growth = Stretch.Optional(
        "growth",
        Quantity.Number.AtLeast(0.1).AtMost(10).Shape,
        "Each cell's size over the one before.",
        "1"
    );
    private static readonly Shape<double[]> Lines = Stretch.As(axis =>
        BoxMesh.Lines(axis.Get(From), axis.Get(To), axis.Get(Cells), axis.Get(Growth))
    );

    private static readonly Shape<double[]> Axis = Lines
        .OrList(
            Quantity.Length.Shape.OrMap(Lines.Then(lines => lines[0])).List().Described("list of coordinates or of stretches").Deferred().Then(Join)
        )
        .Then(
            (lines, source) =>
                lines.Length >= 2
                && lines.Zip(lines.Skip(1)).All(pair => pair.Second - pair.First > 1e-8 * (lines[^1] - lines[0]) + (1e-12 * Math.Abs(pair.First)))
                    ? lines
                    : throw source.Error("an axis needs at least two coordinates, which must rise by more than 1e-8 of its length")
        );

    private static readonly Section Section = new("box", "Its groups are `top`, `bottom`, `xmin`, `xmax`, `ymin`, `ymax`, `sides` and `boundary`.");
    private static readonly Key<double[]> X = Section.Optional("x", Axis, "Without `x` and `y` the mesh is a 1D column of unit area.");
    private static readonly Key<double[]> Y = Section.Optional("y", Axis, "Without it the mesh is a 2D section.");
    private static readonly Key<double[]> Z = Section.Required("z", Axis, "It points up.");
    private static readonly Key<CellShape> Elements = DeclareElements(Section);

    public static Shape<Mesh> Shape { get; } =
        Section.As(box =>
        {
            (double[] x, double[] y, double[] z) = (box.Has(Y) ? box.Get(X) : box.Get(X, [0]), box.Get(Y, [0]), box.Get(Z));
            CellShape shape = x.Length == 1 ? CellShape.Segment : box.Get(Elements);
            shape =
                y.Length > 1 || x.Length == 1 ? shape
                : shape == CellShape.Hexahedron ? CellShape.Quadrilateral
                : CellShape.Triangle;
            CheckSize(box.Source, (double)x.Length * y.Length * z.Length, shape);
            return BoxMesh.Build(x, y, z, shape, box.Context.Decomposer);
        });

    public static Key<CellShape> DeclareElements(Section section) =>
        section.Optional(
            "elements",
            Shapes.Choice(("hexahedra", CellShape.Hexahedron), ("prisms", CellShape.Prism), ("tetrahedra", CellShape.Tetrahedron)),
            "In 2D, hexahedra give quadrilaterals and the others give triangles.",
            "hexahedra"
        );

    public static void CheckSize(Value source, double nodes, CellShape shape) =>
        MeshKeys.CheckSize(source, nodes, shape is CellShape.Prism or CellShape.Tetrahedron ? 2 * nodes : nodes);

    private static double[] Join(Value list)
    {
        var lines = new List<double>();
        foreach (Value item in list.Items)
        {
            double[] more = item.Node is Syntax.DeckMap ? Lines.Read(item) : [Quantity.Length.Read(item)];
            lines.AddRange(more.Length > 1 && lines.Count > 0 && more[0] == lines[^1] ? more[1..] : more);
            if (lines.Count > Limits.CellsAlongAxis + 1)
            {
                throw item.Error($"the axis has more than the limit of {Limits.CellsAlongAxis:N0} cells");
            }
        }

        return [.. lines];
    }
}
