using Suft3D.Decomposition;
using Suft3D.Maps;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// Layers of prisms under triangles in plan. Where a layer pinches out, its nodes on a vertical are one node,
/// and the prisms there become pyramids and tetrahedra.
/// </summary>
internal sealed class ExtrudedMesh
{
    private readonly PlanMesh plan;
    private readonly List<Vector3D> nodes = [];

    /// <summary>By node: its point of the plan.</summary>
    private readonly List<int> points = [];

    /// <summary>By point of the plan: its node on each level, from the bottom up.</summary>
    private readonly List<int[]> columns = [];

    private ExtrudedMesh(PlanMesh plan) => this.plan = plan;

    /// <param name="plan">The triangles.</param>
    /// <param name="layers">From the top down. Each becomes a group of cells. One whose top is NaN at a place is absent there.</param>
    /// <param name="bottom">The elevation of the base.</param>
    /// <param name="leastThickness">A layer is absent where it is thinner (m).</param>
    /// <param name="decomposer">If given, only this rank's part is built.</param>
    public static Mesh Build(PlanMesh plan, IReadOnlyList<Layer> layers, Func<double, double, double> bottom, double leastThickness, Decomposer? decomposer = null)
    {
        var self = new ExtrudedMesh(plan);
        Partition? partition = decomposer?.Divide(PlanCells.Of(plan.Points, plan.Triangles, Math.Min(Math.Sqrt(plan.Points.Length), PlanCells.MostTilesAlongAxis)));
        foreach ((int index, Vector3D point) in plan.Points.Index())
        {
            self.columns.Add(partition?.HoldsPoint[index] == false ? [] : self.AddColumn(point, layers, Interfaces(point, layers, bottom(point.X, point.Y), leastThickness)));
        }

        Layer[] layerOfLevel = [.. layers.Reverse().SelectMany(layer => Enumerable.Repeat(layer, layer.Cells))];
        long levels = layerOfLevel.Length + 1;
        (string Layer, int[] Nodes, long Key)[] cells =
        [
            .. from triangle in plan.Triangles.Index()
            where partition?.HoldsCell[triangle.Index] != false
            from level in layerOfLevel.Index()
            let corners = self.CellAt(triangle.Item, level.Index)
            where corners.Length > 0
            select (level.Item.Name, corners, (triangle.Index * levels) + level.Index),
        ];
        var mesh = new Mesh([.. self.nodes], Array.ConvertAll(cells, cell => ShapeOf(cell.Nodes)), [.. cells.SelectMany(cell => cell.Nodes)]);
        if (partition is not null)
        {
            (long, int)[] vertices = [.. self.points.Select((point, node) => ((point * levels) + node - self.columns[point][0], point))];
            mesh.Join(new(partition, vertices, mesh.Nodes, Array.ConvertAll(cells, cell => cell.Key)));
        }

        self.NameSides(mesh);
        ILookup<string, int> byLayer = Enumerable.Range(0, cells.Length).ToLookup(cell => cells[cell].Layer);
        foreach (Layer layer in layers)
        {
            int[] own = mesh.Ranks.Any(byLayer.Contains(layer.Name))
                ? [.. byLayer[layer.Name]]
                : throw new ModelException($"the layer '{layer.Name}' has no thickness anywhere; list the layers from the top down, and check the units of their tops");
            mesh.AddGroup(layer.Name, own, [], []);
        }

        return mesh;
    }

    private static CellShape ShapeOf(int[] corners) =>
        corners.Length switch
        {
            6 => CellShape.Prism,
            5 => CellShape.Pyramid,
            _ => CellShape.Tetrahedron,
        };

    /// <summary>Each layer's top, and then the base. A surface is cut off by those above it, as by erosion.</summary>
    private static double[] Interfaces(Vector3D point, IReadOnlyList<Layer> layers, double bottom, double leastThickness)
    {
        double[] levels = [.. layers.Select(layer => layer.Top(point.X, point.Y)), bottom];
        for (int layer = layers.Count - 1; layer >= 0; layer--)
        {
            levels[layer] = double.IsNaN(levels[layer]) ? levels[layer + 1] : levels[layer];
        }

        if (!(levels[0] - bottom >= leastThickness))
        {
            throw new ModelException(
                $"the ground ({levels[0]:G6} m) is not above the bottom ({bottom:G6} m) at x = {point.X:G8} m, y = {point.Y:G8} m; lower the bottom, or draw the boundary within the outcrop"
            );
        }

        for (int layer = 1; layer < layers.Count; layer++)
        {
            levels[layer] = levels[layer - 1] - levels[layer] < leastThickness ? levels[layer - 1] : levels[layer];
            levels[layer] = levels[layer] - bottom < leastThickness ? bottom : levels[layer];
        }

        return levels;
    }

    private int[] AddColumn(Vector3D point, IReadOnlyList<Layer> layers, double[] interfaces)
    {
        List<int> column = [AddNode(interfaces[^1])];
        for (int layer = layers.Count - 1; layer >= 0; layer--)
        {
            bool isPresent = interfaces[layer] > interfaces[layer + 1];
            for (int cell = 1; cell <= layers[layer].Cells; cell++)
            {
                column.Add(isPresent ? AddNode(double.Lerp(interfaces[layer + 1], interfaces[layer], (double)cell / layers[layer].Cells)) : column[^1]);
            }
        }

        return [.. column];

        int AddNode(double elevation)
        {
            nodes.Add(point with { Z = elevation });
            points.Add(columns.Count);
            return nodes.Count - 1;
        }
    }

    /// <summary>The corners of the cell over a triangle between one level and the next. It has none where all three verticals have shrunk to points.</summary>
    private int[] CellAt(int[] triangle, int level)
    {
        bool[] isOpen = Array.ConvertAll(triangle, point => columns[point][level] != columns[point][level + 1]);
        int open = isOpen.Count(vertical => vertical);

        // The odd one out comes first.
        int first = Math.Max(Array.IndexOf(isOpen, open == 1), 0);
        int[] a = columns[triangle[first]];
        int[] b = columns[triangle[(first + 1) % 3]];
        int[] c = columns[triangle[(first + 2) % 3]];
        int above = level + 1;
        return open switch
        {
            3 => [a[level], b[level], c[level], a[above], b[above], c[above]],
            2 => [b[level], b[above], c[above], c[level], a[level]],
            1 => [a[level], b[level], c[level], a[above]],
            _ => [],
        };
    }

    private void NameSides(Mesh mesh)
    {
        HashSet<(int From, int To)> inner = [.. plan.Sides];
        HashSet<(int, int)> outer = [.. inner.Where(side => !inner.Contains((side.To, side.From)))];
        HashSet<int> rim = [.. outer.Select(side => side.Item1)];
        bool[] isOuter = [.. Enumerable.Range(0, nodes.Count).Select(node => IsTop(node) || IsBottom(node) || rim.Contains(points[node]))];
        ILookup<string, Face> faces = (
            from cell in Enumerable.Range(0, mesh.CellCount)
            from side in Enumerable.Range(0, mesh.Reference(cell).Faces.Length)
            where Array.TrueForAll(mesh.Reference(cell).Faces[side], corner => isOuter[mesh.NodesOf(cell)[corner]])
            select new Face(cell, side)
        ).ToLookup(face => NameOf(mesh.NodesOf(face)));
        string[] names = ["top", "bottom", "sides"];
        foreach (string name in names)
        {
            mesh.AddGroup(name, [], [.. faces[name]], []);
        }

        mesh.AddGroup(Mesh.Boundary, [], [.. names.SelectMany(name => faces[name])], []);

        string NameOf(int[] corners) =>
            corners.Select(node => points[node]).Distinct().ToArray() switch
            {
                [int one, int other] => outer.Contains((one, other)) || outer.Contains((other, one)) ? "sides" : "",
                _ when Array.TrueForAll(corners, IsTop) => "top",
                _ => Array.TrueForAll(corners, IsBottom) ? "bottom" : "",
            };
    }

    private bool IsTop(int node) => columns[points[node]][^1] == node;

    private bool IsBottom(int node) => columns[points[node]][0] == node;
}
