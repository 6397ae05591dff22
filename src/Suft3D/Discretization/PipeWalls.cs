using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>Where a pipe's node meets one of the ground. The conductance is that of a wall that is wet all round (m²/s).</summary>
internal readonly record struct PipeContact(int Node, int Ground, double Conductance, PipeHydraulics Pipe);

/// <summary>Joins pipes to the ground, through the resistance of the wall and that of the flow that converges on it.</summary>
internal sealed class PipeWalls(ControlVolumes graph)
{
    /// <summary>A wall of bare rock conducts at most this many times as well as all the rock's edges there.</summary>
    private const double Ideal = 100;

    /// <summary>Peaceman's (1983) factor on the diagonal of a cell.</summary>
    private const double Peaceman = 0.28;

    /// <summary>A node is on the mesh's edge if the ground reaches less than this share as far one way as the other.</summary>
    private const double OneSided = 0.01;

    private readonly Mesh mesh = graph.Mesh;
    private readonly ContinuumShares shares = new(graph.Mesh, graph.Conductivities);

    public static PipeContact[] Of(ControlVolumes graph, IReadOnlyList<Material> materials)
    {
        var walls = new PipeWalls(graph);
        return [.. graph.Mesh.Continua.Pipes.SelectMany(pipe => pipe.Walls.SelectMany(wall => walls.Connect(wall, materials[graph.CellMaterials[pipe.FirstCell]].Pipe!)))];
    }

    private IEnumerable<PipeContact> Connect(PipeWall wall, PipeHydraulics pipe)
    {
        int[] ground = [.. mesh.Continua.Beside(wall.Rock)];
        double diameter = pipe.Section.Diameter;
        double ofWall = double.IsFinite(pipe.Leakance) ? pipe.Leakance * Math.PI * diameter * wall.Length : Ideal * ground.Sum(graph.CouplingOf);
        ContinuumShare[] parts = shares.Among(ground, tensor => tensor.Trace);

        // A fracture through the node adds to the rock's conductance.
        double ofRock = parts.Where(part => graph.ContinuumOf(part.Node) != Continuum.Fracture).Sum(part => part.OfFlow);
        double conductance = 1 / ((1 / ofWall) + (mesh.Dimension == 3 ? ofRock * RadialResistance(wall, 0.5 * diameter) : 0));
        return parts.Select(part => new PipeContact(wall.Node, part.Node, part.OfFlow * conductance, pipe));
    }

    /// <summary>ln(r_eq/r)/(angle·√(K₁K₂)·length), where r_eq is the distance at which the exact head is the node's (s/m²).</summary>
    private double RadialResistance(PipeWall wall, double radius)
    {
        Vector3D first = wall.Direction.Cross(wall.Direction.IsSteep ? new(0, 1, 0) : new(0, 0, 1)).Direction;
        Extent one = Measure(wall.Rock, first);
        Extent other = Measure(wall.Rock, wall.Direction.Cross(first));
        double stretch = Math.Sqrt(Math.Sqrt(other.Conductivity / one.Conductivity));
        double equivalent = Peaceman * double.Hypot(stretch * one.Size, other.Size / stretch) / (stretch + (1 / stretch));
        double angle = 2 * Math.PI * one.Filled * other.Filled;
        return Math.Max(Math.Log(equivalent / radius), 0) / (angle * Math.Sqrt(one.Conductivity * other.Conductivity) * wall.Length);
    }

    private Extent Measure(int node, Vector3D direction)
    {
        int[] cells = [.. mesh.CellsAround(node)];
        double[][] offsets = Array.ConvertAll(cells, cell => mesh.NodesOf(cell).ToArray().Select(corner => direction.Dot(mesh.Nodes[corner] - mesh.Nodes[node])).ToArray());
        double ahead = offsets.Max(corners => corners.Max());
        double behind = -offsets.Min(corners => corners.Min());
        return new(
            offsets.Average(corners => corners.Max() - corners.Min()),
            cells.Average(cell => direction.Dot(graph.Conductivities.BulkOf(mesh, cell) * direction)),
            Math.Min(ahead, behind) < OneSided * Math.Max(ahead, behind) ? 0.5 : 1
        );
    }

    /// <summary>Along one direction across a pipe: the cells' size (m), their conductivity (m/s), and the share of both ways that has ground.</summary>
    private readonly record struct Extent(double Size, double Conductivity, double Filled);
}
