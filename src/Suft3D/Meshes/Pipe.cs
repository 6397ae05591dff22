using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A round conduit within the ground.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Path">Its axis.</param>
/// <param name="Diameter">m.</param>
internal sealed record Pipe(string Name, Vector3D[] Path, double Diameter)
{
    public const string Start = "start";
    public const string End = "end";

    /// <summary>The longest that its cells may be (m).</summary>
    public double CellSize { get; init; } = double.PositiveInfinity;

    /// <summary>Named distances along it (m).</summary>
    public IReadOnlyList<(string Name, double Distance)> Points { get; init; } = [];

    /// <summary>The distance along it of each point of its path (m).</summary>
    public double[] Bends { get; } = Accumulate(Path);

    public double Length => Bends[^1];

    public double Area => 0.25 * Math.PI * Diameter * Diameter;

    public Vector3D At(double distance)
    {
        int leg = LegAt(distance);
        return Path[leg] + ((distance - Bends[leg]) * DirectionOf(leg));
    }

    public Vector3D DirectionAt(double distance) => DirectionOf(LegAt(distance));

    /// <summary>The distance along it, between two others, at which it passes nearest to a place (m).</summary>
    public double Nearest(Vector3D place, double from, double to) =>
        Enumerable
            .Range(LegAt(from), LegAt(to) - LegAt(from) + 1)
            .Select(leg => Math.Clamp(Bends[leg] + DirectionOf(leg).Dot(place - Path[leg]), Bends[leg], Bends[leg + 1]))
            .Select(distance => Math.Clamp(distance, from, to))
            .MinBy(distance => (At(distance) - place).Length);

    private static double[] Accumulate(Vector3D[] path)
    {
        double[] distances = new double[path.Length];
        for (int point = 1; point < path.Length; point++)
        {
            distances[point] = distances[point - 1] + (path[point] - path[point - 1]).Length;
        }

        return distances;
    }

    private Vector3D DirectionOf(int leg) => (Path[leg + 1] - Path[leg]).Direction;

    private int LegAt(double distance)
    {
        int found = Array.BinarySearch(Bends, distance);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Path.Length - 2);
    }
}

/// <summary>The stretch of a pipe's wall that lies in one control volume of the rock.</summary>
/// <param name="Node">The pipe's node.</param>
/// <param name="Rock">The rock's node.</param>
/// <param name="Cell">A cell that holds the stretch.</param>
/// <param name="Length">m.</param>
/// <param name="Direction">Of the pipe there.</param>
internal readonly record struct PipeWall(int Node, int Rock, int Cell, double Length, Vector3D Direction);

/// <summary>A pipe with its nodes, from start to end, and their distances along it (m).</summary>
internal sealed record LaidPipe(Pipe Pipe, int[] Nodes, double[] Distances, PipeWall[] Walls)
{
    /// <summary>Its cells follow one another from this one.</summary>
    public int FirstCell { get; init; }

    /// <summary>The place in <see cref="Nodes"/> of the node nearest to a distance.</summary>
    public int PlaceAt(double distance)
    {
        int found = Array.BinarySearch(Distances, distance);
        int next = found >= 0 ? found : Math.Min(~found, Distances.Length - 1);
        return next > 0 && distance - Distances[next - 1] < Distances[next] - distance ? next - 1 : next;
    }
}
