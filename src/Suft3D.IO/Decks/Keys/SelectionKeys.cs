using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A deck's <c>where</c>, and the parts of the mesh that it picks.</summary>
internal sealed record Where(Selection Selection, Value Source)
{
    public Mesh Mesh => Source.Context.Mesh;

    public int[] Cells() => Check(Selection.Cells(Mesh), "cell's centre");

    public Face[] Faces() => Check(Selection.Faces(Mesh), "boundary face's centre");

    public NodeAreas Areas() => NodeAreas.Of(Mesh, Faces());

    public int[] Nodes() => Check(Selection.Nodes(Mesh), "node");

    private T[] Check<T>(T[] picked, string kind) =>
        picked.Length > 0 ? picked : throw Source.Error($"it matches no {kind}. {PlaceKeys.Extent(Source.Context)}");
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
        "Materials and fluxes pick cells and faces by their centres. Heads pick nodes. Ranges include their ends."
    );
    private static readonly Key<string[]> Group = Section.Optional("group", Names, "By default the whole mesh, or for faces its whole boundary.");
    private static readonly Key<(double From, double To)>[] Axes =
    [
        .. "xyz".Select(axis => Section.Optional($"{axis}", Range, $"A range of {axis}.")),
    ];

    public static Shape<Where> Shape { get; } =
        Names
            .Then(Selection.Of)
            .OrMap(
                Section.As(where =>
                {
                    (double From, double To)[] ranges = Array.ConvertAll(Axes, axis =>
                        where.Get(axis, (double.NegativeInfinity, double.PositiveInfinity))
                    );
                    return new Selection(
                        where.Get(Group, []),
                        new Vector3D(ranges[0].From, ranges[1].From, ranges[2].From),
                        new Vector3D(ranges[0].To, ranges[1].To, ranges[2].To)
                    );
                })
            )
            .Then((selection, source) => new Where(selection, source));
}
