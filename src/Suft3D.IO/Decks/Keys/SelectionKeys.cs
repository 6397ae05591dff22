using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Maps;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A deck's <c>where</c>, and the parts of the mesh that it picks.</summary>
internal sealed record Where(Selection Selection, Value Source)
{
    public Mesh Mesh => Source.Context.Mesh;

    /// <summary>Its faces, each with the share of it that is picked.</summary>
    public Dictionary<Face, double> Covered => field ??= Check(Selection.Faces(Mesh), "boundary face's centre").ToDictionary();

    private string Hint =>
        Selection.Footprint is { } footprint
            ? $" Its shapes span {Source.Context.Maps.Show(footprint.Shape.EnvelopeInternal)}.{(footprint.IsArea ? "" : " A line takes cells or level faces only if it has a 'width'.")}"
            : "";

    public int[] Cells() => Check(Selection.Cells(Mesh), "cell's centre");

    public Face[] Faces() => [.. Covered.Keys];

    public NodeAreas Areas() => NodeAreas.Of(Mesh, Faces(), face => Covered[face]);

    public NodeAreas PlanAreas() => NodeAreas.InPlan(Mesh, Faces(), face => Covered[face]);

    public int[] Nodes() => Check(Selection.Nodes(Mesh), "node");

    private T[] Check<T>(T[] picked, string kind) =>
        Mesh.Ranks.Any(picked.Length > 0) ? picked : throw Source.Error($"it matches no {kind}. {PlaceKeys.Extent(Source.Context)}{Hint}");
}

internal static class SelectionKeys
{
    private static readonly Shape<string> Name = Shapes
        .Text.Described("group name")
        .Then((name, value) => Shapes.Find(value, name, [.. value.Context.Mesh.Groups.Keys], "group") >= 0 ? name : "");
    private static readonly Shape<string[]> Names = Name.Then(name => (string[])[name]).OrList(Name.List().Described("list of names"));

    public static Shape<(double From, double To)> Range { get; } =
        Quantity
            .Length.Shape.List(2, 2)
            .Described("`[from, to]`")
            .Then((ends, source) => ends[0] <= ends[1] ? (ends[0], ends[1]) : throw source.Error("the lower end comes first"));

    private static readonly Section Section = new(
        "where",
        "Materials and fluxes pick cells and faces by their centres. Heads pick nodes. Ranges include their ends. A polygon takes just its own share of each face, and with no group only the ground surface."
    );
    private static readonly Key<string[]> Group = Section.Optional("group", Names, "By default the whole mesh, or for faces its whole boundary.");
    private static readonly Key<(double From, double To)>[] Axes = [.. "xy".Select(axis => Section.Optional($"{axis}", Range, $"A range of {axis}."))];
    private static readonly Key<(double From, double To)[]> Levels = Section.Optional(
        "z",
        Range.Then(range => ((double, double)[])[range]).Or(value => value.Node is Syntax.DeckList { Items: [Syntax.DeckList, ..] }, Range.List().Described("list of them")),
        "A range of z, or several for a bed that recurs."
    );

    private static readonly FeatureKeys Features = new(Section);
    private static readonly Key<double> Width = Section.Optional(
        "width",
        Quantity.Length.Above(0).Shape,
        "Makes lines into strips. With none, a line picks the nearest nodes, and the upright faces along it."
    );

    public static Shape<Where> Shape { get; } =
        Names
            .Then(Selection.Of)
            .OrMap(
                Section.As(where =>
                {
                    (double From, double To)[] ranges = Array.ConvertAll(Axes, axis =>
                        where.Get(axis, (double.NegativeInfinity, double.PositiveInfinity))
                    );
                    (double From, double To)[] levels = where.Get(Levels, [(double.NegativeInfinity, double.PositiveInfinity)]);
                    return new Selection(
                        where.Get(Group, []),
                        new Vector3D(ranges[0].From, ranges[1].From, levels.Min(range => range.From)),
                        new Vector3D(ranges[0].To, ranges[1].To, levels.Max(range => range.To))
                    )
                    {
                        Levels = levels.Length > 1 ? levels : [],
                        Footprint = Features.AreGiven(where) ? ReadFootprint(where) : null,
                    };
                })
            )
            .Then((selection, source) => new Where(selection, source));

    private static Footprint ReadFootprint(Fields where)
    {
        Footprint footprint = where.Context.Mesh.Dimension == 3 ? Features.ReadFootprint(where) : throw where.Source.Error("shapes in plan need a 3D mesh; give ranges of x and z");
        where.Refuse(Width, footprint.IsArea, "the shapes are polygons");
        return where.Has(Width) && !footprint.IsArea
            ? new(footprint.Shape.Buffer(0.5 * where.Get(Width), NetTopologySuite.Operation.Buffer.EndCapStyle.Flat))
            : footprint;
    }
}
