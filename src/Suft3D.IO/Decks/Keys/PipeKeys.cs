using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class PipeKeys
{
    /// <summary>The roughness of a pipe that gives none, as a share of its diameter. In turbulent flow f is then 0.07.</summary>
    private const double UsualRoughness = 0.05;

    /// <summary>By default a pipe with solutes has cells no longer than its dispersivity, but no more than so many.</summary>
    private const int MostUsualCells = 2000;

    private const int MostCells = 1_000_000;

    private static readonly Section Section = new(
        "pipe",
        "A round conduit with computed flow. It joins another where one of its ends lies in it. `NAME.start`, `NAME.end` and each of its points are groups for `where`."
    );
    private static readonly Key<Vector3D[]> Path = Section.Required(
        "path",
        Shapes.Text.Described("Gmsh group of lines").Then(Follow).OrList(PlaceKeys.Points).OrMap(MappedPathKeys.Shape),
        "Its axis, from start to end."
    );
    private static readonly Key<double> Diameter = Section.Required("diameter", Quantity.Length.AtLeast(1e-4).AtMost(100).Shape, "Inside.");
    private static readonly Key<double> Roughness = Section.Optional(
        "roughness",
        Quantity.Length.AtLeast(0).Shape,
        "For Colebrook's friction. By default, a twentieth of the diameter."
    );
    private static readonly Key<PipeFriction> Friction = Section.Optional("friction", Shapes.Models(Constant()), "In place of that.");
    private static readonly Key<double> Leakance = Section.Optional(
        "leakance",
        Quantity.PerTime.AtLeast(0).Shape,
        "The wall passes leakance·wetted perimeter·(rock's head - pipe's), per length. By default it is bare rock."
    );
    private static readonly Key<(double Longitudinal, double Transverse, double? Vertical)> Dispersivity = Section.Optional("dispersivity", GroundKeys.Dispersivity, "By default, none.");
    private static readonly Key<double> CellSize = Section.Optional(
        "cell_size",
        Quantity.Length.Above(0).Shape,
        "The longest that its cells may be. By default they are the rock's, and no longer than its dispersivity."
    );
    private static readonly Key<(Value Source, double Item)[]> Points = Section.Optional(
        "points",
        Quantity.Length.AtLeast(0).Shape.Named(),
        "Distances along it, whose values go into the series."
    );

    /// <summary>Each with its course through the mesh and its material, which goes into the context.</summary>
    public static Shape<(Pipe Pipe, List<Stretch> Stretches, int Material)[]> Shape { get; } =
        Section.As(Read).Named().Then(pipes => Array.ConvertAll(pipes, pipe => pipe.Item));

    private static Shape<PipeFriction> Constant()
    {
        var section = new Section("friction", "Laminar flow's f = 64/Re still holds where it is the larger.", "constant");
        Key<double> factor = section.Required("factor", Quantity.Number.Above(0).AtMost(1e3).Shape, "Darcy's f.");
        return section.As<PipeFriction>(fields => new ConstantFriction(fields.Get(factor)));
    }

    /// <summary>The lines of a group, end to end. It starts where its first line was drawn from.</summary>
    private static Vector3D[] Follow(string name, Value source)
    {
        Dictionary<string, MeshGroup> groups = source.Context.Mesh.Groups;
        Shapes.Find(source, name, [.. groups.Keys], "group");
        return groups[name].Lines.Count > 0
            ? Polyline.Join(groups[name].Lines)
            : throw source.Error("that group has no lines. In Gmsh, embed the curve in the ground and make it a Physical Curve");
    }

    private static (Pipe, List<Stretch>, int) Read(Fields fields)
    {
        DeckContext context = fields.Context;
        Mesh mesh = context.Mesh;
        if (mesh.Dimension == 1 || mesh.IsAxisymmetric)
        {
            throw fields.Source.Error("a column or an axisymmetric mesh has no room for a pipe; use a section or a 3D mesh");
        }

        Vector3D[] path = Array.ConvertAll(fields.Get(Path), mesh.Project);
        var pipe = new Pipe(
            Shapes.NameOf(fields.Source),
            [.. path.Where((point, k) => k == 0 || (point - path[k - 1]).Length > mesh.Tolerance)],
            fields.Get(Diameter)
        );
        if (pipe.Length <= 2 * pipe.Diameter)
        {
            throw fields.At(Path).Error("a pipe must be longer than twice its diameter");
        }

        fields.Refuse(Dispersivity, context.SoluteCount == 0, "the deck has no solutes");
        double dispersivity = fields.Get(Dispersivity, (0, 0, null)).Longitudinal;
        double usual = dispersivity > 0 ? Math.Max(dispersivity, pipe.Length / MostUsualCells) : double.PositiveInfinity;
        pipe = pipe with
        {
            CellSize = Math.ScaleB(fields.Get(CellSize, usual), -context.Halvings),
            Points = Array.ConvertAll(fields.Get(Points, []), point => ReadPoint(point.Source, point.Item, pipe)),
        };
        if (pipe.Length / pipe.CellSize > MostCells)
        {
            throw fields.At(CellSize).Error($"the pipe would have more than the limit of {MostCells:N0} cells");
        }

        var section = new CircularSection(pipe.Diameter);
        var material = new Material(pipe.Name, default, section)
        {
            LongitudinalDispersivity = dispersivity,
            Pipe = new(section, ReadFriction(fields, pipe.Diameter), fields.Get(Leakance, double.PositiveInfinity)),
        };
        return (pipe, fields.At(Path).Build(() => PipeCourse.Of(mesh, pipe)), context.Add(material, fields.Source));
    }

    private static PipeFriction ReadFriction(Fields fields, double diameter) =>
        fields.Has(Friction) ? fields.Get(Friction)
        : fields.Get(Roughness, UsualRoughness * diameter) is var roughness && roughness <= diameter ? new ColebrookFriction(roughness)
        : throw fields.At(Roughness).Error("it must be no more than the diameter");

    private static (string Name, double Distance) ReadPoint(Value source, double distance, Pipe pipe) =>
        source.Name is Pipe.Start or Pipe.End && Math.Abs(distance - (source.Name == Pipe.End ? pipe.Length : 0)) > pipe.Diameter
            ? throw source.Error("that name is the pipe's own end")
        : distance <= pipe.Length + pipe.Diameter ? (Shapes.NameOf(source), Math.Min(distance, pipe.Length))
        : throw source.Error($"it lies beyond the pipe, which is {source.Context.Units.Show(pipe.Length, Dimension.Length, 6)} long");
}
