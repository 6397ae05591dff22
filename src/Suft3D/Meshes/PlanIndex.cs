using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>Finds the cells or faces that may lie over a place in plan, in an R-tree.</summary>
internal sealed class PlanIndex<T>
{
    private readonly STRtree<T> tree = new();

    public PlanIndex(Mesh mesh, IEnumerable<T> items, Func<T, int[]> nodesOf)
    {
        foreach (T item in items)
        {
            (Vector3D low, Vector3D high) = Mesh.Bounds(Array.ConvertAll(nodesOf(item), node => mesh.Nodes[node]));
            var box = new Envelope(low.X, high.X, low.Y, high.Y);
            box.ExpandBy(mesh.Tolerance);
            tree.Insert(box, item);
        }

        tree.Build();
    }

    public IList<T> Over(Vector3D place) => tree.Query(new(place.X, place.X, place.Y, place.Y));
}
