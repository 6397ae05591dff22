using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A geological layer: the elevation of its top at (x, y), and the number of cells through it.</summary>
internal sealed record Layer(string Name, Func<double, double, double> Top, int Cells);

/// <summary>A place that grid lines pass through, with the cell size there.</summary>
internal readonly record struct Refinement(double At, double Size);

/// <summary>A site mesh that follows layer surfaces and is refined in plan round wells.</summary>
internal static class LayeredMesh
{
    /// <summary>Grid lines through every refinement. Cells grow away from them by a factor, up to the largest size.</summary>
    public static double[] Lines(double from, double to, double largest, IReadOnlyList<Refinement> refinements, double growth)
    {
        if ((to - from) / largest > Mesh.MostNodes / 100)
        {
            throw new ModelException($"cells of {largest:G4} m would need more than {Mesh.MostNodes / 100:N0} grid lines");
        }

        // A refinement within half a cell of a kept line shares that line, since a sliver would serve neither.
        var anchors = new List<double> { from, to };
        foreach (Refinement refinement in refinements.OrderBy(r => r.Size))
        {
            if (anchors.TrueForAll(anchor => Math.Abs(anchor - refinement.At) > 0.5 * Size(refinement.At)))
            {
                anchors.Add(refinement.At);
            }
        }

        anchors.Sort();
        var lines = new List<double> { from };
        foreach ((double left, double right) in anchors.Zip(anchors.Skip(1)))
        {
            // March in twentieths of a cell, then cut the march into equal whole numbers of them.
            const int Substeps = 20;
            var march = new List<double> { left };
            while (march[^1] < right)
            {
                march.Add(march[^1] + (Size(march[^1]) / Substeps));
                if (march.Count + lines.Count > Mesh.MostNodes / 4)
                {
                    throw new ModelException("the refinement needs too many grid lines; make its size or the growth larger");
                }
            }

            double length = march.Count - 2 + ((right - march[^2]) / (march[^1] - march[^2]));
            int cells = Math.Max(1, (int)Math.Ceiling((length / Substeps) - 0.01));
            lines.AddRange(
                Enumerable.Range(1, cells - 1).Select(line => length * line / cells).Select(s => double.Lerp(march[(int)s], march[(int)s + 1], s % 1))
            );
            lines.Add(right);
        }

        return [.. lines];

        double Size(double x) =>
            refinements.Select(r => r.Size + Math.Max(0, Math.Log(growth) * (Math.Abs(x - r.At) - r.Size))).Append(largest).Min();
    }

    /// <summary>Builds the mesh from layers listed top down. Each layer becomes a group of cells.</summary>
    public static Mesh Build(double[] x, double[] y, IReadOnlyList<Layer> layers, Func<double, double, double> bottom, CellShape shape, Decomposer? decomposer = null)
    {
        Layer[] upward = [.. layers.Reverse()];
        (int Layer, double Share)[] levels =
        [
            (0, 0),
            .. upward.SelectMany((layer, index) => Enumerable.Range(1, layer.Cells).Select(cell => (index, (double)cell / layer.Cells))),
        ];
        var surfaces = new Dictionary<(int, int), double[]>();
        var layerOfNode = new List<int>();
        Mesh mesh = BoxMesh.Build([x.Length, y.Length, levels.Length], Place, shape, decomposer?.Divide(PlanCells.OfGrid(x, y)));
        ILookup<int, int> cells = Enumerable.Range(0, mesh.CellCount).ToLookup(cell => mesh.NodesOf(cell).ToArray().Max(node => layerOfNode[node]));
        for (int layer = 0; layer < upward.Length; layer++)
        {
            mesh.AddGroup(upward[layer].Name, [.. cells[layer]], [], []);
        }

        return mesh;

        // Nodes are placed in the order of their numbers.
        Vector3D Place(int i, int j, int k)
        {
            if (!surfaces.TryGetValue((i, j), out double[]? z))
            {
                surfaces[(i, j)] = z = Elevations(x[i], y[j]);
            }

            (int layer, double share) = levels[k];
            layerOfNode.Add(layer);
            return new(x[i], y[j], share == 1 ? z[layer + 1] : z[layer] + (share * (z[layer + 1] - z[layer])));
        }

        double[] Elevations(double east, double north)
        {
            double[] z = [bottom(east, north), .. upward.Select(layer => layer.Top(east, north))];
            int crossed = Enumerable.Range(0, upward.Length).FirstOrDefault(layer => !(z[layer + 1] > z[layer]), -1);
            return crossed < 0
                ? z
                : throw new ModelException(
                    $"the top of '{upward[crossed].Name}' ({z[crossed + 1]:G6} m) is not above its base ({z[crossed]:G6} m) at x = {east:G8} m, y = {north:G8} m; "
                        + "list the layers from the top down, and give each some thickness everywhere. Layers may pinch out only within a 'boundary'"
                );
        }
    }
}
