using MathNet.Numerics.LinearAlgebra;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>An exchange, with the water that leaves by it (m³/s).</summary>
internal sealed record Outlet(Exchange Way, double Outflow)
{
    /// <summary>Whether it passes through the mesh's edge or a fracture's wall, and not from between the blocks.</summary>
    public bool IsOnEdge { get; set; }
}

/// <summary>
/// The flows within one node's control volume. Those through its blocks' inner faces are the equations' own. Those between the blocks are the nearest,
/// by least squares, to a uniform flux in each block that balances them all. Sinks lie on faces, so that they take a sharp share of the water that passes.
/// </summary>
internal sealed class ControlVolumeFlow
{
    /// <summary>The balances fix the potentials only up to a constant, and this share of the diagonal settles that.</summary>
    private const double Ridge = 1e-12;

    /// <summary>A sink in the ground favours upright faces. Level ones keep this share, for a node that has no other.</summary>
    private const double LevelShare = 1e-6;

    private readonly FlowLayout layout;
    private readonly OuterFace[] faces;

    public ControlVolumeFlow(FlowLayout layout, Block[] blocks, Outlet[] outlets)
    {
        this.layout = layout;
        Blocks = blocks;
        Outlets = outlets;
        faces = [.. blocks.SelectMany(block => block.Faces)];
        foreach (OuterFace[] pair in faces.GroupBy(face => face.Owner.EndsAlong(face.Axis)).Select(same => same.ToArray()).Where(same => same.Length == 2))
        {
            pair[0].Opposite = pair[1];
            pair[1].Opposite = pair[0];
        }

        if (blocks.Length > 0)
        {
            Array.ForEach(outlets, Place);
            ChooseSinkAxes();
            Balance();
        }
    }

    /// <summary>A well-mixed node has none.</summary>
    public Block[] Blocks { get; }

    public Outlet[] Outlets { get; }

    public IReadOnlyList<OuterFace> Faces => faces;

    /// <summary>As a vector of either sign.</summary>
    public static Vector3D AreaOf(Mesh mesh, OuterFace face)
    {
        (int first, int second) = face.Owner.EndsAlong(face.Axis);
        Vector3D node = mesh.Nodes[face.Owner.Node];
        return (mesh.Nodes[first] - node).Cross(mesh.Nodes[second] - node);
    }

    public static bool IsUpright(Mesh mesh, OuterFace face) => !AreaOf(mesh, face).IsSteep;

    private static double ConductanceOf(OuterFace face) => face.Owner.Shape.IsApex ? face.Owner.Conductances.Average() : face.Owner.Conductances[face.Axis];

    private static double InSeries(OuterFace face) => 1 / ((1 / ConductanceOf(face)) + (1 / ConductanceOf(face.Opposite!)));

    /// <summary>The inflow that a uniform flux in its block would have.</summary>
    private static double Estimate(OuterFace face) =>
        face.Owner is { Shape.IsApex: false, InnerOutflow: var inner } ? face.Owner.Shape.OuterFromInner[face.Axis].Dot(new(inner[0], inner[1], inner[2])) : 0;

    /// <summary>Shares an outlet's water among the faces that it passes through.</summary>
    private void Place(Outlet outlet)
    {
        Mesh mesh = layout.Mesh;
        OuterFace[] open = Array.FindAll(faces, face =>
            face.Opposite is null && face.Owner.EndsAlong(face.Axis) is var ends && layout.Reaches(outlet.Way, ends.Lower) && layout.Reaches(outlet.Way, ends.Higher)
        );
        OuterFace[] between = Array.FindAll(faces, face => face.Opposite is not null);
        outlet.IsOnEdge = open.Length > 0 || between.Length == 0;
        OuterFace[] takers = open.Length > 0 ? open : between.Length > 0 ? between : faces;
        bool isLevel = outlet.IsOnEdge && !takers.Any(face => IsUpright(mesh, face));
        double[] weights = Array.ConvertAll(takers, face =>
            isLevel ? AreaOf(mesh, face).Length
            : outlet.IsOnEdge || IsUpright(mesh, face) ? ConductanceOf(face)
            : LevelShare * face.Owner.Conductances.Min()
        );
        double total = weights.Sum();
        foreach ((OuterFace face, double weight) in takers.Zip(weights))
        {
            face.Sink += outlet.Outflow * weight / total;
        }
    }

    /// <summary>A bore takes the water nearest to its axis. A river, a pipe or a drain takes that nearest to its level.</summary>
    private void ChooseSinkAxes()
    {
        Outlet? largest = Outlets.Where(outlet => !outlet.IsOnEdge).MaxBy(outlet => Math.Abs(outlet.Outflow));
        bool isBore = largest is { Way.Node: >= 0 and int node } && layout.Graph.ContinuumOf(node) == Continuum.Bore;
        foreach (OuterFace face in faces)
        {
            Block block = face.Owner;
            (int lower, int higher) = block.EndsAlong(face.Axis);
            face.SinkAxis = Array.IndexOf(block.Ends, Steepness(lower) < Steepness(higher) == isBore ? lower : higher);

            double Steepness(int end) => Math.Abs((layout.Mesh.Nodes[end] - layout.Mesh.Nodes[block.Node]).Direction.Z);
        }
    }

    private void Balance()
    {
        foreach (OuterFace face in faces)
        {
            // Each side's estimate counts by its resistance, since the tighter side limits the flow.
            double passing = face.Opposite is { } other
                ? InSeries(face) * (((Estimate(face) + face.Sink) / ConductanceOf(face)) - ((Estimate(other) + other.Sink) / ConductanceOf(other)))
                : 0;
            face.Inflow = passing - face.Sink;
        }

        // What is left over goes into storage, or to roots.
        double[] gains = Array.ConvertAll(Blocks, block => block.Faces.Sum(face => face.Inflow) - block.InnerOutflow.Sum());
        double gainByVolume = gains.Sum() / Blocks.Sum(block => block.Volume);
        Matrix<double> laplacian = Matrix<double>.Build.Dense(Blocks.Length, Blocks.Length);
        OuterFace[] between = Array.FindAll(faces, face => face.Opposite is not null);
        foreach (OuterFace face in between)
        {
            laplacian[IndexOf(face), IndexOf(face)] += (1 + Ridge) * InSeries(face);
            laplacian[IndexOf(face), IndexOf(face.Opposite!)] -= InSeries(face);
        }

        laplacian.SetDiagonal(laplacian.Diagonal().Map(diagonal => diagonal > 0 ? diagonal : 1));
        Vector<double> potentials = laplacian.Solve(Vector<double>.Build.Dense(Blocks.Length, block => gains[block] - (gainByVolume * Blocks[block].Volume)));
        foreach (OuterFace face in between)
        {
            face.Inflow += InSeries(face) * (potentials[IndexOf(face.Opposite!)] - potentials[IndexOf(face)]);
        }
    }

    private int IndexOf(OuterFace face) => Array.IndexOf(Blocks, face.Owner);
}
