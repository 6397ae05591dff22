using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

internal static class FractureKeys
{
    private static readonly Section PlaneSection = new("plane", "Give one of `x`, `y` and `z`; or `through` with `normal` or `dip`.");
    private static readonly Key<double>[] Levels =
    [
        .. "xyz".Select(axis => PlaneSection.Optional($"{axis}", Quantity.Length.Shape, $"The plane on which {axis} has this value.")),
    ];
    private static readonly Key<Vector3D> Through = PlaneSection.Optional("through", PlaceKeys.Coordinates.Then(PlaceKeys.Point), "A point on it.");
    private static readonly Key<Vector3D> Normal = PlaneSection.Optional(
        "normal",
        Quantity.Number.Shape.List(2, 3).Described("`[x, y, z]`").Then(PlaceKeys.Point),
        "Of any length."
    );
    private static readonly Key<double> Dip = PlaneSection.Optional("dip", Quantity.Angle, "Below the horizontal.");
    private static readonly Key<double> DipDirection = PlaneSection.Optional(
        "dip_direction",
        Quantity.Angle,
        "The azimuth toward which it dips, clockwise from y.",
        "90"
    );

    private static readonly Section Section = new(
        "fracture",
        "Elements of one dimension less than the mesh, on its faces, with their own head and solutes. Give `where`, `plane` or both."
    );
    private static readonly Key<Where> Where = Section.Optional(
        "where",
        SelectionKeys.Shape,
        "A Gmsh group of faces. With `plane`, the ranges that bound it."
    );
    private static readonly Key<FracturePlane> Plane = Section.Optional(
        "plane",
        PlaneSection.As(ReadPlane),
        "In a box or layered mesh. It may lie at any angle."
    );
    private static readonly Key<double> Aperture = Section.Required(
        "aperture",
        Quantity.Length.AtLeast(1e-7).AtMost(100).Shape,
        "The distance between its walls."
    );
    private static readonly Key<double> Conductivity = Section.Optional(
        "conductivity",
        GroundKeys.Conductivity,
        "By default the cubic law, g·b²/(12ν), for water at 10 °C."
    );
    private static readonly Key<double> Across = Section.Optional(
        "conductivity_across",
        GroundKeys.Conductivity,
        "From wall to wall, which adds the resistance aperture/`conductivity_across`. By default, `conductivity`."
    );
    private static readonly Key<RetentionLaw> Retention = Section.Required(
        "retention",
        RetentionKeys.Shape,
        "Its `theta_s` is its porosity: 1 if it is open."
    );
    private static readonly GroundKeys Properties = new(Section);

    /// <summary>Each with its material, which goes into the context.</summary>
    public static Shape<(Fracture Fracture, int Material)[]> Shape { get; } =
        Section.As(Read).Named().Then(fractures => Array.ConvertAll(fractures, fracture => fracture.Item));

    private static FracturePlane ReadPlane(Fields plane)
    {
        if (Array.IndexOf(Levels, plane.OneOf<Key>([.. Levels, Through])) is >= 0 and int axis)
        {
            var along = new Vector3D(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
            return new(plane.Get(Levels[axis]) * along, along);
        }

        Vector3D normal =
            plane.OneOf<Key>(Normal, Dip) == Normal ? plane.Get(Normal) : GaussianField.Axes(plane.Get(DipDirection), plane.Get(Dip)).Third;
        return normal.Length > 0 ? new(plane.Get(Through), normal.Direction) : throw plane.At(Normal).Error("it must not be zero");
    }

    private static (Fracture, int) Read(Fields fields)
    {
        (Mesh mesh, double aperture) = (fields.Context.Mesh, fields.Get(Aperture));
        Fracture fracture =
            mesh.Dimension == 1 ? throw fields.Source.Error("a column has no room for a fracture; use a partition, or a 2D or 3D mesh")
            : fields.Has(Plane) ? OnPlane(fields, fields.Get(Plane), aperture)
            : fields.Has(Where) && fields.Get(Where) is { Selection.Groups.Count: > 0 } where ? new(where.Faces(), aperture)
            : throw fields.At(Where).Error("it needs a 'plane', or a group of faces in 'where'");
        double conductivity = fields.Maybe(Conductivity)
            ?? (
                Fracture.CubicLaw(aperture) is <= 1e3 and double cubic
                    ? cubic
                    : throw fields.At(Aperture).Error("flow in so wide a fracture is far from the cubic law; give its 'conductivity'")
            );
        var material = new Material(Shapes.NameOf(fields.Source), SymmetricTensor.Isotropic(conductivity), fields.Get(Retention))
        {
            ConductivityAcross = fields.Maybe(Across),
        };
        return (fracture, Properties.Read(fields, material));
    }

    private static Fracture OnPlane(Fields fields, FracturePlane plane, double aperture)
    {
        (Mesh mesh, Value source) = (fields.Context.Mesh, fields.At(Plane));
        Selection bounds =
            !fields.Has(Where) ? Selection.Of()
            : fields.Get(Where).Selection is { Groups.Count: 0 } ranges ? ranges
            : throw fields.At(Where).Error("beside a 'plane' it takes ranges alone");
        Face[] faces =
            mesh.Dimension == 2 && Math.Abs(plane.Normal.Y) > 1e-9
                ? throw source.Error("in a section the plane must dip along x")
                : Array.ConvertAll(bounds.Among(mesh, source.Build(() => plane.Faces(mesh))), covered => covered.Face);
        double moved =
            mesh.Ranks.Any(faces.Length > 0)
                ? mesh.Ranks.Max(faces.SelectMany(mesh.NodesOf).Select(node => Math.Abs(plane.Height(mesh.Nodes[node]))).DefaultIfEmpty().Max())
                : throw source.Error($"it passes between no cells{(fields.Has(Where) ? " within 'where'" : "")}. {PlaceKeys.Extent(fields.Context)}");
        if (moved > mesh.Tolerance)
        {
            source.Notify($"it joins the nearest nodes, up to {fields.Context.Units.Show(moved, Dimension.Length, 3)} away");
        }

        return new(faces, aperture, moved > mesh.Tolerance ? plane : null);
    }
}
