using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>Lays a river on a mesh, as the areas of bed and the stages of some nodes.</summary>
/// <param name="mesh">In three dimensions.</param>
/// <param name="conductivities">Of its cells.</param>
/// <param name="width">m.</param>
/// <param name="depth">Of the water (m).</param>
/// <param name="leakance">Of the bed (1/s).</param>
internal sealed class RiverBed(Mesh mesh, Conductivities conductivities, double width, double depth, double leakance)
{
    /// <summary>A river is followed in steps of this share of the cell that it is in.</summary>
    private const double StepShare = 0.05;

    /// <summary>Outside the mesh, the step is this share of the mesh's extent.</summary>
    private const double OutsideShare = 1e-3;

    /// <summary>Each rank samples the river at places of its own, so their lengths add up only to within this share.</summary>
    private const double SamplingError = 1e-4;

    /// <summary>By node of the ground surface: its length of river, and that times the stage.</summary>
    private readonly SortedDictionary<int, (double Length, double Moment)> shares = [];

    /// <summary>m.</summary>
    public double LengthInside => mesh.Ranks.Sum(OwnedTops.Sum(top => shares[top].Length));

    /// <summary>The most that the bed stands above the ground, and where.</summary>
    public (double Height, Vector3D Place) MostAboveGround =>
        mesh.Ranks.AllGather(OwnedTops.Select(top => (StageOf(top) - depth - mesh.Nodes[top].Z, mesh.Nodes[top])).Append((double.MinValue, default)).MaxBy(entry => entry.Item1)).MaxBy(entry => entry.Item1);

    private IEnumerable<int> OwnedTops => shares.Keys.Where(mesh.Owns);

    /// <summary>A rank's part may be a thin strip of small cells, which no step may pass over.</summary>
    private double LongestStepOutside { get; } = mesh.Subdomain.IsWhole ? double.PositiveInfinity : mesh.Surface.Faces.Min(face => StepShare * WidthOf(mesh, mesh.NodesOf(face)));

    /// <summary>Adds a line, whose stage is given by a place and the share of the line's length up to it.</summary>
    public void Add(Vector3D[] line, Func<Vector3D, double, double> stageAt)
    {
        double whole = line.Zip(line.Skip(1), (from, to) => (to - from).HorizontalLength).Sum();
        double before = 0;
        foreach ((Vector3D from, Vector3D to) in line.Zip(line.Skip(1)))
        {
            double length = (to - from).HorizontalLength;
            double done = 0;
            while (done < length)
            {
                double step = Math.Min(StepAt(from + (done / length * (to - from))), length - done);
                Vector3D middle = from + ((done + (0.5 * step)) / length * (to - from));
                if (mesh.Surface.Over(middle) is { Shares: var corners })
                {
                    Add(corners, step, stageAt(middle, (before + done + (0.5 * step)) / whole));
                }

                done = step < length - done ? done + step : length;
            }

            before += length;
        }
    }

    /// <summary>
    /// A coarse surface passes over a river's valley, and its nodes there are dry. So each share of the river joins the first node under its bed.
    /// The ground between adds the resistance of radial flow, ln(1 + π·d/width)/(π·K) for each length, with d and K those of the equivalent isotropic ground.
    /// </summary>
    public (NodeAreas Areas, Dictionary<int, double> Stages) Lay()
    {
        List<(int Node, double Area, double Stage)> joined = [];
        double ownedLength = 0;
        foreach ((int top, (double length, _)) in shares)
        {
            double bed = StageOf(top) - depth;
            int node = top;
            double resistance = 1 / (leakance * width);
            while (mesh.Nodes[node].Z > bed + mesh.Tolerance && Below(node) is var (cell, lower))
            {
                node = lower;
                resistance += mesh.Nodes[node].Z < bed ? RadialResistance(cell, bed - mesh.Nodes[node].Z) : 0;
            }

            joined.Add((node, length / (resistance * leakance), StageOf(top)));
            ownedLength += mesh.Owns(node) ? length : 0;
        }

        mesh.Subdomain.Decomposer?.Widen(Math.Abs((mesh.Ranks.Sum(ownedLength) / LengthInside) - 1) > SamplingError, "the way down to a river's bed");

        return (
            NodeAreas.Sum(joined.Select(share => (share.Node, share.Area))),
            joined.GroupBy(share => mesh.Continua.VertexOf(share.Node)).ToDictionary(same => same.Key, same => same.Sum(share => share.Area * share.Stage) / same.Sum(share => share.Area))
        );
    }

    private static double WidthOf(Mesh mesh, int[] corners) => corners.Max(corner => (mesh.Nodes[corner] - mesh.Nodes[corners[0]]).HorizontalLength);

    private double StageOf(int node) => shares[node].Moment / shares[node].Length;

    private double StepAt(Vector3D place) =>
        mesh.Surface.Over(place) is { Shares.Nodes: var corners }
            ? StepShare * WidthOf(mesh, corners)
            : (place - mesh.Lowest).HorizontalLength is var distance && distance > 2 * (mesh.Highest - mesh.Lowest).Length ? OutsideShare * distance
            : Math.Min(OutsideShare * Math.Max((mesh.Highest - mesh.Lowest).Length, distance), LongestStepOutside);

    private void Add(NodeShares corners, double length, double stage)
    {
        const double LeastWeight = 1e-6;
        foreach ((int node, double weight) in corners.Nodes.Zip(corners.Weights).Where(corner => corner.Second > LeastWeight))
        {
            (double Length, double Moment) known = shares.GetValueOrDefault(node);
            shares[node] = (known.Length + (weight * length), known.Moment + (weight * length * stage));
        }
    }

    /// <summary>The neighbour most nearly straight down, and a cell that has both. It must be steeper than 45°.</summary>
    private (int Cell, int Node)? Below(int node) =>
        (
            from cell in mesh.CellsAround(node).ToArray()
            from other in mesh.NodesOf(cell).ToArray()
            let edge = mesh.Nodes[other] - mesh.Nodes[node]
            where edge.Z < 0 && edge.IsSteep
            orderby edge.Direction.Z
            select ((int, int)?)(cell, other)
        ).FirstOrDefault();

    private double RadialResistance(int cell, double distance)
    {
        int twin = mesh.Continua.TwinCellOf(cell);
        SymmetricTensor bulk = (mesh.ShareOf(cell) * conductivities[cell]) + (twin == Continua.None ? default : mesh.ShareOf(twin) * conductivities[twin]);
        double level = Math.Sqrt(bulk.Xx * bulk.Yy);
        return Math.Log(1 + (Math.PI * distance * Math.Sqrt(level / bulk.Zz) / width)) / (Math.PI * Math.Sqrt(level * bulk.Zz));
    }
}
