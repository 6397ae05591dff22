using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.Sites;

/// <summary>
/// A model on a rectangular grid, built in code. All is in m, s and kg, and z points up. A side is one of <c>top</c>, <c>bottom</c>, <c>xmin</c>,
/// <c>xmax</c>, <c>ymin</c>, <c>ymax</c> and <c>sides</c>. The rest of the boundary is closed, and flow starts from its steady state.
/// </summary>
public sealed class Site
{
    private readonly Mesh mesh;
    private readonly int[] cellMaterials;
    private readonly List<Material> materials;
    private readonly List<Boundary> boundaries = [];
    private readonly List<OutputPoint> points = [];
    private readonly List<Solute> solutes = [];

    private Site(double[] x, double[] y, double[] z, CellShape shape, Rock rock)
    {
        (mesh, materials) = (Require.Valid(() => BoxMesh.Build(x, y, z, shape)), [rock.ToMaterial()]);
        cellMaterials = new int[mesh.CellCount];
    }

    /// <summary>If given, flow starts from water at rest with this level.</summary>
    public double? InitialWaterTable { get; set; }

    /// <summary>Evenly spaced grid lines.</summary>
    public static double[] Lines(double from, double to, int cells) => BoxMesh.Lines(from, to, (int)Require.Positive(cells));

    /// <summary>A column of one rock, 1 m² across. Its places have x and y of 0.</summary>
    public static Site Column(IEnumerable<double> z, Rock rock) => new([0], [0], Require.Rising(z, 2, nameof(z)), CellShape.Segment, rock);

    /// <summary>A block of one rock, with these grid lines.</summary>
    public static Site Block(IEnumerable<double> x, IEnumerable<double> y, IEnumerable<double> z, Rock rock) =>
        new(Require.Rising(x, 2, nameof(x)), Require.Rising(y, 2, nameof(y)), Require.Rising(z, 2, nameof(z)), CellShape.Hexahedron, rock);

    /// <summary>Gives another rock to the cells whose centres (x, y, z) pass a test.</summary>
    public Site Fill(Rock rock, Func<double, double, double, bool> where)
    {
        int[] cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Where(cell => mesh.Centre(mesh.NodesOf(cell)) is var centre && where(centre.X, centre.Y, centre.Z)),
        ];
        materials.Add(cells.Length > 0 ? rock.ToMaterial() : throw new ArgumentException("It matches no cell's centre.", nameof(where)));
        Array.ForEach(cells, cell => cellMaterials[cell] = materials.Count - 1);
        return this;
    }

    /// <summary>Holds the hydraulic head on a side.</summary>
    public Site HoldHead(string name, string side, History head) => Add(FixedHead.Uniform(name, HeadKind.Head, Group(side).Nodes, head.Series));

    /// <summary>Gives a side a flux (m/s), positive inward.</summary>
    public Site AddFlux(string name, string side, History flux) => Add(new FixedFlux(name, NodeAreas.Of(mesh, Group(side).Faces), flux.Series));

    /// <summary>Lets water leave the bottom under gravity alone.</summary>
    public Site DrainFreely(string name) => Add(new FreeDrainage(name, Group("bottom").Faces));

    /// <summary>Adds a well. Its rate (m³/s) is positive if it injects.</summary>
    public Site AddWell(string name, double x, double y, (double Bottom, double Top) screen, History rate)
    {
        Array.ForEach([screen.Bottom, screen.Top], z => Locate(x, y, z));
        return Add(new Well(name, Screen.Lay(mesh, new(x, y, screen.Bottom), Require.NotNegative(screen.Top - screen.Bottom)), rate.Series));
    }

    /// <summary>Adds a solute, with its concentration at time 0 (kg/m³), its rate of decay (1/s) and its diffusion in pore water (m²/s).</summary>
    public Site AddSolute(string name, double initial = 0, double decay = 0, double diffusion = 0)
    {
        solutes.Add(
            new(Unused(name, [.. GroundSeries.QuantityNames, .. solutes.Select(solute => solute.Name)]))
            {
                Initial = Require.NotNegative(initial) > 0 ? (_, _) => initial : null,
                Decay = Require.NotNegative(decay),
                Diffusion = Require.NotNegative(diffusion),
            }
        );
        return this;
    }

    /// <summary>Sets a solute's concentration (kg/m³) in the water that enters through a boundary or well. By default it is 0.</summary>
    public Site SetInflow(string solute, string boundary, History concentration)
    {
        Require.NotNegative(concentration.Series.Lowest, nameof(concentration));
        return boundaries.Exists(known => known.Name == boundary)
            ? Change(solute, old => old with { Inflow = new Dictionary<string, TimeSeries>(old.Inflow) { [boundary] = concentration.Series } })
            : throw new ArgumentException($"There is no boundary or well '{boundary}'.", nameof(boundary));
    }

    /// <summary>Puts a mass (kg) into the mobile water at a place, at once or over a duration.</summary>
    public Site Release(string solute, double mass, (double X, double Y, double Z) at, double start = 0, double duration = 0)
    {
        Locate(at.X, at.Y, at.Z);
        var point = Screen.Lay(mesh, new(at.X, at.Y, at.Z), 0);
        var release = new Release(
            point.Shares.Through(node => point.AxisBeside(mesh, node)),
            Require.NotNegative(mass),
            Require.NotNegative(start),
            Require.NotNegative(duration)
        );
        return Change(solute, old => old with { Releases = [.. old.Releases, release] });
    }

    /// <summary>Adds a place whose values go into the results.</summary>
    public Site Observe(string name, double x, double y, double z)
    {
        points.Add(new(Unused(name, Places()), Locate(x, y, z)));
        return this;
    }

    /// <summary>Runs it to a time, with a row of results at each interval. It touches no file, and may be run again.</summary>
    public SimulationResults Run(double end, double every, int threads = 1, CancellationToken cancellation = default)
    {
        double? level = InitialWaterTable is { } given ? Require.Finite(given) : null;
        bool isSteady = level is null && boundaries.SelectMany(boundary => boundary.Forcing).All(series => series.Lowest == series.Highest);
        var flow = new FlowProblem(isSteady, [.. boundaries]) { Initial = level is { } table ? (place, _) => table - place.Z : null };
        var model = new GroundModel(mesh, [.. materials], [.. cellMaterials], flow, Require.Positive(end))
        {
            Solutes = [.. solutes],
            Points = [.. points],
            SeriesTimes = Schedule.Spaced(Require.Between(every, 1e-7 * end, double.MaxValue), end),
        };
        return SimulationResults.Of(model, [], _ => [], threads, null, cancellation);
    }

    private static string Unused(string name, IEnumerable<string> taken) =>
        name.Length > 0 && !name.Contains('.') && !taken.Contains(name)
            ? name
            : throw new ArgumentException($"The name '{name}' is empty, has a dot or is already in use.", nameof(name));

    private IEnumerable<string> Places() => boundaries.Select(boundary => boundary.Name).Concat(points.Select(point => point.Name));

    private MeshGroup Group(string side) =>
        mesh.Groups.GetValueOrDefault(side)
        ?? throw new ArgumentException($"There is no side '{side}'. Valid: {string.Join(", ", mesh.Groups.Keys)}.", nameof(side));

    private PointLocation Locate(double x, double y, double z) =>
        PointLocation.Find(mesh, [new(x, y, z)])[0] ?? throw new ArgumentException($"({x}, {y}, {z}) lies outside the grid.");

    private Site Add(Boundary boundary)
    {
        boundaries.Add(boundary with { Name = Unused(boundary.Name, Places()) });
        return this;
    }

    private Site Change(string solute, Func<Solute, Solute> change)
    {
        int index = solutes.FindIndex(known => known.Name == solute);
        solutes[index] =
            index >= 0 ? change(solutes[index]) : throw new ArgumentException($"There is no solute '{solute}'; add it first.", nameof(solute));
        return this;
    }
}
