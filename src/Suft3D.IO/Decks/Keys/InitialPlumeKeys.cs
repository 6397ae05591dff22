using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The initial concentrations that vary from place to place.</summary>
internal static class InitialPlumeKeys
{
    private const string Title = "initial plume";

    /// <summary>A plume is resolved if its mass is the same, within this share, by the cells' corners and by their centres.</summary>
    private const double MostUnresolved = 0.05;

    /// <summary>A plume that no node sees at this share of its peak lies between the nodes, or beyond them.</summary>
    private const double LeastSeen = 0.5;

    private static readonly Shape<double> Width = Quantity.Length.Above(0).Shape;

    /// <summary>By place and material.</summary>
    public static Shape<Func<Vector3D, int, double>?> Shape { get; } = Shapes.Models(Gaussian(), Gridded(), InitialProfileKeys.ByDepth(Quantity.Concentration).Then<Func<Vector3D, int, double>?>(profile => profile), FromRun());

    /// <summary>A map by material may have a material that is called <c>model</c>.</summary>
    public static bool IsMeant(Value value) => value.Has("model") && !value.Context.Materials.Exists(material => material.Name == "model");

    /// <summary>Whether it takes another run's fields, whose immobile water then comes along.</summary>
    public static bool IsFromRun(Value value) => IsMeant(value) && value.Has("run");

    private static Shape<Func<Vector3D, int, double>?> FromRun()
    {
        var section = new Section(Title, "The solute of the same name in another run, in the mobile and the immobile water.", "run");
        var earlier = new EarlierRunKeys(section);
        return section.As<Func<Vector3D, int, double>?>(fields =>
        {
            string[] path = fields.Source.Path.Split('.');
            return earlier.Read(fields)(path[^1] == "initial" ? path[1] : $"{path[1]}.immobile", Dimension.Concentration);
        });
    }

    private static Shape<Func<Vector3D, int, double>?> Gaussian()
    {
        var section = new Section(Title, "C = background + peak·exp(-Σ (x - x0)²/(2σ²)), summed over the axes.", "gaussian");
        Key<Vector3D> at = section.Required("at", PlaceKeys.Coordinates.Then(PlaceKeys.Point), "Its centre.");
        Key<double> peak = section.Required("peak", Quantity.Concentration.Shape, "Above the background.");
        Key<Vector3D> sigma = section.Required(
            "sigma",
            Width.Then(all => new Vector3D(all, all, all)).OrList(Width.List(3, 3).Described("`[x, y, z]`").Then(each => new Vector3D(each[0], each[1], each[2]))),
            "Its standard deviation, or one for each axis."
        );
        return Declare(section, (fields, background) =>
        {
            Vector3D centre = fields.Context.Mesh.Project(fields.Get(at));
            Vector3D widths = fields.Get(sigma);
            double height = fields.Get(peak);
            return (background + height, Bell);

            double Bell(Vector3D place)
            {
                Vector3D offset = place - centre;
                var scaled = new Vector3D(offset.X / widths.X, offset.Y / widths.Y, offset.Z / widths.Z);
                return background + (height * Math.Exp(-0.5 * scaled.Dot(scaled)));
            }
        });
    }

    private static Shape<Func<Vector3D, int, double>?> Gridded()
    {
        var section = new Section(Title, "It is linear between the points of a table, and the `background` beyond them.", "grid");
        var table = new TableKeys(
            section,
            "A table of the concentration on a rectangular grid, with any of the columns `x`, `y` and `z`. It does not vary along an axis that has none."
        );
        return Declare(section, (fields, background) =>
        {
            Table rows = table.Open(fields);
            int?[] axes = [.. "xyz".Select(axis => rows.Seek($"{axis}"))];
            if (axes.All(axis => axis is null))
            {
                throw fields.Source.Error("its table has no column 'x', 'y' or 'z'");
            }

            double[] values = table.Values(fields, rows, table.Choose(fields, rows, [.. axes.OfType<int>()]), Quantity.Concentration, mayBeMissing: false);
            double[][] at = Array.ConvertAll(axes, axis => axis is { } column ? TableKeys.Lengths(fields, rows, column) : new double[values.Length]);
            var field = new GriddedField([.. values.Select((value, row) => (new Vector3D(at[0][row], at[1][row], at[2][row]), value))]);
            double tolerance = fields.Context.Mesh.Tolerance;
            return (values.Max(), place => field.Interpolate(place, tolerance) ?? background);
        });
    }

    private static Shape<Func<Vector3D, int, double>?> Declare(Section section, Func<Fields, double, (double Peak, Func<Vector3D, double> At)> read)
    {
        Key<double> background = section.Optional("background", Quantity.Concentration.Shape, "Away from the plume.", "0");
        Key<int[]> materials = section.Optional(
            "materials",
            Shapes.Text.Then((name, source) => Shapes.Find(source, name, source.Context.Materials.ConvertAll(material => material.Name), "material")).List(),
            "The materials and fractures that hold it. By default, all."
        );
        return section.As<Func<Vector3D, int, double>?>(fields =>
        {
            double elsewhere = fields.Get(background);
            (double peak, Func<Vector3D, double> at) = read(fields, elsewhere);
            int[]? holders = fields.Has(materials) ? [.. fields.Context.WithFissures(fields.Get(materials).Distinct().ToDictionary(material => material)).Keys] : null;
            CheckResolution(fields.Source, peak - elsewhere, place => Math.Abs(at(place) - elsewhere), inSolids: holders is null);
            return (place, material) => holders?.Contains(material) == false ? elsewhere : at(place);
        });
    }

    /// <summary>Nodes take the value at their own places, so a plume that is narrower than the cells gets the wrong mass.</summary>
    private static void CheckResolution(Value source, double peak, Func<Vector3D, double> excess, bool inSolids)
    {
        Mesh mesh = source.Context.Mesh.Continua.Uncut;
        double[] atNodes = Array.ConvertAll(mesh.Nodes, node => excess(node));
        var integrals = new Discretization.CellIntegrals(mesh);
        double byCorners = 0;
        double byCentres = 0;
        for (int cell = 0; cell < mesh.SolidCellCount && inSolids; cell++)
        {
            integrals.Load(cell);
            double volume = mesh.OwnsCell(cell) ? integrals.Volume : 0;
            byCorners += volume * mesh.NodesOf(cell).ToArray().Average(node => atNodes[node]);
            byCentres += volume * excess(mesh.Centre(mesh.NodesOf(cell)));
        }

        byCorners = mesh.Ranks.Sum(byCorners);
        byCentres = mesh.Ranks.Sum(byCentres);
        double seen = mesh.Ranks.Max(atNodes.Max());
        if (seen < LeastSeen * peak)
        {
            source.Warn($"no node sees more than {seen / peak:P0} of its peak: it lies between the nodes, or beyond the mesh. {PlaceKeys.Extent(source.Context).TrimEnd('.')}");
        }
        else if (Math.Abs(byCorners - byCentres) > MostUnresolved * byCorners)
        {
            source.Warn("it is too narrow for the cells, so its mass is uncertain. Make the cells smaller there, or give its mass under 'releases'");
        }
    }
}
