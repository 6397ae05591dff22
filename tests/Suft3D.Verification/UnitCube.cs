using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Verification;

/// <summary>Models on the unit cube, with an exact head held on all its faces.</summary>
internal static class UnitCube
{
    /// <summary>Distortion bends the grid smoothly, and also moves each inner node at random by up to a tenth of a cell along each axis.</summary>
    public static GroundModel Model(string shape, bool isDistorted, int cells, Material material, Func<Vector3D, double> head)
    {
        var random = new Random(cells);
        Mesh mesh = BoxMesh.Build([cells + 1, cells + 1, cells + 1], Place, Enum.Parse<CellShape>(shape));
        NodeValue[] held = [.. mesh.Groups[Mesh.Boundary].Nodes.Select(node => new NodeValue(node, TimeSeries.Zero, head(mesh.Nodes[node])))];
        return new GroundModel(
            mesh,
            [material],
            new int[mesh.CellCount],
            new FlowProblem(IsSteady: true, [new FixedHead("faces", HeadKind.Head, held)]),
            1
        )
        {
            FieldTimes = [1],
        };

        Vector3D Place(int i, int j, int k)
        {
            var point = new Vector3D((double)i / cells, (double)j / cells, (double)k / cells);
            double bulge = double.SinPi(point.X) * double.SinPi(point.Y) * double.SinPi(point.Z);
            var jitter = new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            return isDistorted && bulge != 0 ? point + (bulge * new Vector3D(0.08, -0.06, 0.05)) + (0.2 / cells * jitter) : point;
        }
    }

    /// <summary>The L2 norm of a field's error, summed over control volumes.</summary>
    public static double Error(GroundModel model, string field, Func<Vector3D, double> exact)
    {
        using var team = new WorkTeam(1);
        ControlVolumes graph = model.Discretize(team);
        return Math.Sqrt(
            Trial.Of(model).Fields[field].Select((value, node) => graph.VolumeOf(node) * Math.Pow(value - exact(model.Mesh.Nodes[node]), 2)).Sum()
        );
    }
}
