using Suft3D.Discretization;
using Suft3D.Meshes;

namespace Suft3D.Flow.Boundaries;

/// <summary>The nodes of some faces, each with the area that it stands for (m²).</summary>
internal sealed record NodeAreas(int[] Nodes, double[] Areas)
{
    public static NodeAreas Of(Mesh mesh, Face[] faces) => Sum(FaceAreas.Share(mesh, faces).Select(share => (share.Node, share.Area)));

    /// <summary>The area seen from above, on which rain falls.</summary>
    public static NodeAreas InPlan(Mesh mesh, Face[] faces) =>
        Sum(FaceAreas.Share(mesh, faces).Select(share => (share.Node, Math.Max(share.Outward.Z, 0))));

    public static NodeAreas Sum(IEnumerable<(int Node, double Area)> shares)
    {
        var areas = new Dictionary<int, double>();
        foreach ((int node, double area) in shares)
        {
            areas[node] = areas.GetValueOrDefault(node) + area;
        }

        return new([.. areas.Keys], [.. areas.Values]);
    }
}
