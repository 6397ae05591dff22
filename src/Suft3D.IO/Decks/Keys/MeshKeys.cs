using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Gis;
using Suft3D.IO.Gmsh;
using Suft3D.Meshes;

namespace Suft3D.IO.Decks.Keys;

internal static class MeshKeys
{
    private static readonly Section Section = new("mesh", "Give one of `box`, `layered` and `file`.");
    private static readonly Key<Mesh> Box = Section.Optional("box", BoxKeys.Shape, "A rectangular grid.");
    private static readonly Key<Mesh> Layered = Section.Optional(
        "layered",
        LayeredKeys.Shape,
        "Layers that follow surfaces, refined round the wells."
    );
    private static readonly Key<Mesh> File = Section.Optional(
        "file",
        Shapes.File.Then(ReadGmsh),
        "A Gmsh `.msh` file, or a `.geo` file for the `gmsh` program to mesh."
    );
    private static readonly Key<bool> Axisymmetric = Section.Optional("axisymmetric", Shapes.Flag, "Turns a 2D mesh about the line x = 0.", "false");
    private static readonly Key<double> Thickness = Section.Optional(
        "thickness",
        Quantity.Length.Above(0).Shape,
        "Of a 2D section. By default, one unit of length."
    );

    private static readonly Key<string> Crs = Section.Optional(
        "crs",
        Shapes.Text.Described("such as `EPSG:27700`, or `local`"),
        "The coordinate system, for the maps of the results. By default, that of the deck's GIS files."
    );

    public static Shape<Mesh> Shape { get; } =
        Section.As(fields =>
        {
            if (fields.Has(Crs))
            {
                string name = fields.Get(Crs);
                fields.Context.Maps.Declare(name == "local" ? null : CoordinateSystem.Parse(name) ?? throw fields.At(Crs).Mismatch("a code such as EPSG:27700, or 'local'"), fields.At(Crs));
            }

            Mesh mesh = fields.Get(fields.OneOf(Box, Layered, File));
            for (int halving = 0; halving < fields.Context.Halvings; halving++)
            {
                double growth = 1 << mesh.Dimension;
                CheckSize(fields.Source, growth * mesh.Nodes.Length, growth * mesh.CellCount);
                mesh = Subdivision.Of(mesh);
            }

            mesh.IsAxisymmetric = fields.Get(Axisymmetric);
            fields.Refuse(Axisymmetric, mesh.IsAxisymmetric && mesh.Dimension != 2, "the mesh is not 2D");
            fields.Refuse(Thickness, mesh.Dimension != 2 || mesh.IsAxisymmetric, "the mesh is not a 2D section");
            mesh.IsAxisymmetric &= mesh.Dimension == 2;
            mesh.Thickness =
                mesh.Dimension == 1 ? fields.Context.Units.Size(Dimension.Area) : fields.Get(Thickness, fields.Context.Units.Size(Dimension.Length));
            return mesh.IsAxisymmetric && mesh.Lowest.X < -mesh.Tolerance
                ? throw fields.At(Axisymmetric).Error("x is the radius, so the mesh cannot reach below x = 0")
                : mesh;
        });

    /// <summary>Refuses a mesh that is beyond the limit or this computer's memory, before it is built. Each rank answers for its share.</summary>
    public static void CheckSize(Value source, double nodes, double cells)
    {
        int ranks = source.Context.Ranks.Count;
        double most = Math.Min((double)ranks * Mesh.MostNodes, Limits.SharedNodes);
        double needed = Limits.ExpectedBytes(nodes / ranks, cells / ranks, source.Context.SoluteCount);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (nodes > most || needed > available)
        {
            throw source.Error(
                nodes > most
                    ? $"the mesh has {nodes:N0} nodes, and the limit is {most:N0}"
                    : $"a run on {nodes:N0} nodes needs about {needed / 1e9:F0} GB of memory{(ranks > 1 ? " on each rank" : "")}, which is beyond this computer's limit of {available / 1e9:F0} GB"
            );
        }
    }

    private static Mesh ReadGmsh(string path, Value source)
    {
        InputFiles files = source.Context.Files;
        byte[] content = files.Read(path, Limits.MeshBytes);
        if (path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase))
        {
            if (files.Confinement is not null)
            {
                throw source.Error("the workbench does not run Gmsh, since a .geo file is a script. Mesh it yourself, and name the .msh file");
            }

            if (InputFiles.Decode(content).Split('\n')[^1].TrimEnd().EndsWith(';'))
            {
                source.Warn("its last line has no line end, and Gmsh may then pass over the last statement without a word. Add one");
            }

            content = files.Keep($"{path} (meshed)", () => GmshProgram.Mesh(path));
        }

        Mesh mesh = GmshReader.Read(content, path, source.Context.Units.Size(Dimension.Length), source.Notify);
        CheckSize(source, mesh.Nodes.Length, mesh.CellCount);
        return source.Context.Decomposer is { } decomposer ? MeshPart.Of(mesh, decomposer) : mesh;
    }
}
