using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>Straight lengths between points, as of a buried pipe.</summary>
internal static class Polyline
{
    /// <summary>The shape functions are integrated by the midpoint rule, at about so many points.</summary>
    private const int Samples = 8192;

    /// <summary>Puts lines end to end, in the direction of the first.</summary>
    public static Vector3D[] Join(IReadOnlyList<(Vector3D From, Vector3D To)> lines)
    {
        ILookup<Vector3D, Vector3D> next = lines.Concat(lines.Select(line => (From: line.To, To: line.From))).Distinct().ToLookup(line => line.From, line => line.To);
        if (next.Count(point => point.Count() == 1) != 2 || next.Any(point => point.Count() > 2))
        {
            throw new ModelException("its lines branch, close or have gaps; give each unbroken branch a group and a pipe of its own");
        }

        List<Vector3D> points = [lines[0].To, lines[0].From];
        Extend();
        points.Reverse();
        Extend();
        return points.Count == next.Count ? [.. points] : throw new ModelException("some of its lines form a ring; give each branch a group and a pipe of its own");

        void Extend()
        {
            while (next[points[^1]].Count() == 2 && points.Count <= next.Count)
            {
                points.Add(next[points[^1]].First(point => point != points[^2]));
            }
        }
    }

    /// <summary>The nodes' shares of its length. They have the line's own centre, wherever it lies in its cells.</summary>
    public static NodeShares Lay(Mesh mesh, Vector3D[] points)
    {
        double length = points.Zip(points.Skip(1), (from, to) => (to - from).Length).Sum();
        if (length <= mesh.Tolerance)
        {
            throw new ModelException("the line has no length");
        }

        List<(Vector3D Place, double Share)> samples = [];
        foreach ((Vector3D from, Vector3D to) in points.Zip(points.Skip(1)))
        {
            double share = (to - from).Length / length;
            int count = (int)Math.Ceiling(Samples * share);
            samples.AddRange(Enumerable.Range(0, count).Select(sample => (from + ((sample + 0.5) / count * (to - from)), share / count)));
        }

        var shares = new SortedDictionary<int, double>();
        foreach (((Vector3D place, double share), PointLocation? found) in samples.Zip(PointLocation.Find(mesh, samples.ConvertAll(sample => sample.Place))))
        {
            NodeShares corners = found?.Shares
                ?? (mesh.AnswersFor(place) ? throw new ModelException($"the line leaves the mesh at ({place.X:G8}, {place.Y:G8}, {place.Z:G8}) m") : NodeShares.None);
            foreach ((int node, double weight) in corners.Nodes.Zip(corners.Weights).Where(corner => corner.Second > 0))
            {
                shares[node] = shares.GetValueOrDefault(node) + (share * weight);
            }
        }

        return new([.. shares.Keys], [.. shares.Values]);
    }
}
