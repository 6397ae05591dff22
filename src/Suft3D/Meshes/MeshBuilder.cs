using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>One element of a mesh file: a cell, face, line or point (which has no shape), with the groups that hold it.</summary>
internal readonly record struct Element(CellShape? Shape, int[] Nodes, IReadOnlyList<string> Groups)
{
    public int Dimension => Shape is { } shape ? ReferenceCell.Of(shape).Dimension : 0;
}

/// <summary>
/// Turns the loose elements of a mesh file into a mesh. It drops unused nodes, merges repeated cells,
/// turns inverted ones the right way out, and numbers neighbours close together.
/// </summary>
internal static class MeshBuilder
{
    public static Mesh Build(Vector3D[] points, IReadOnlyList<Element> elements, Action<string> notify)
    {
        int dimension = elements.Select(element => element.Dimension).DefaultIfEmpty().Max();
        if (dimension < 2)
        {
            throw new ModelException("it has no surface or volume cells; with physical groups, Gmsh saves only the cells that are in one");
        }

        List<Element> cells = Merge(elements.Where(element => element.Dimension == dimension));
        List<List<int>> pieces = NodeOrdering.Pieces(Assemble(points, cells));
        int[] order = [.. pieces.SelectMany(piece => piece)];
        ReportGaps(points, pieces, notify);
        int[] number = [.. Enumerable.Repeat(-1, points.Length)];
        for (int node = 0; node < order.Length; node++)
        {
            number[order[node]] = node;
        }

        Vector3D[] nodes = Array.ConvertAll(order, node => points[node]);
        nodes = dimension == 2 ? StandUp(nodes) : nodes;
        cells = [.. cells.Select(cell => cell with { Nodes = Array.ConvertAll(cell.Nodes, node => number[node]) }).OrderBy(cell => cell.Nodes.Min())];
        int inverted = cells.Count(cell => TurnOutward(cell, nodes));
        if (inverted > 0 && dimension == 3)
        {
            notify($"{inverted} inverted cells were turned the right way out");
        }

        Mesh mesh = Assemble(nodes, cells);
        IEnumerable<Element> others = elements.Where(element => element.Dimension < dimension && element.Groups.Count > 0);
        AddGroups(mesh, cells, others.Select(element => element with { Nodes = Array.ConvertAll(element.Nodes, node => number[node]) }), notify);
        return mesh;
    }

    /// <summary>Parts that touch but were meshed apart look whole, and pass no water.</summary>
    private static void ReportGaps(Vector3D[] points, List<List<int>> pieces, Action<string> notify)
    {
        const string Remedy = "To join parts that touch, use BooleanFragments or Coherence in Gmsh";
        if (pieces.Count > 1)
        {
            notify($"the mesh is in {pieces.Count} pieces that share no node, so no water passes between them. The smallest has a node at {Show(points[pieces.MinBy(piece => piece.Count)![0]])}. {Remedy}");
            return;
        }

        var places = new HashSet<Vector3D>(pieces[0].Count);
        Vector3D[] twins = [.. pieces[0].Select(node => points[node]).Where(place => !places.Add(place))];
        if (twins.Length > 0)
        {
            notify($"{twins.Length} nodes lie on others without being joined to them, as at {Show(twins[0])}, so no water passes there. {Remedy}");
        }
    }

    private static string Show(Vector3D place) => $"({place.X:G8}, {place.Y:G8}, {place.Z:G8}) m";

    private static Mesh Assemble(Vector3D[] nodes, List<Element> cells) =>
        new(nodes, [.. cells.Select(cell => cell.Shape!.Value)], [.. cells.SelectMany(cell => cell.Nodes)]);

    /// <summary>Format 2.2 writes a cell once for each group that holds it.</summary>
    private static List<Element> Merge(IEnumerable<Element> cells)
    {
        var merged = new List<Element>();
        var places = new Dictionary<int[], int>(
            EqualityComparer<int[]>.Create(
                (a, b) => a!.Length == b!.Length && !a.AsSpan().ContainsAnyExcept(b),
                nodes => nodes.Aggregate(0, (hash, node) => unchecked(hash + HashCode.Combine(node)))
            )
        );
        foreach (Element cell in cells)
        {
            ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, cell.Nodes, out bool repeated);
            if (repeated)
            {
                merged[place] = merged[place] with { Groups = [.. merged[place].Groups.Union(cell.Groups)] };
            }
            else
            {
                place = merged.Count;
                merged.Add(cell);
            }
        }

        return merged;
    }

    /// <summary>A flat mesh drawn in x and y becomes a vertical section, with its y as z.</summary>
    private static Vector3D[] StandUp(Vector3D[] nodes)
    {
        (Vector3D low, Vector3D high) = Mesh.Bounds(nodes);
        Vector3D extent = high - low;
        return extent.Z <= 1e-9 * extent.Length ? Array.ConvertAll(nodes, node => new Vector3D(node.X, 0, node.Y))
            : extent.Y <= 1e-9 * extent.Length ? Array.ConvertAll(nodes, node => node with { Y = low.Y })
            : throw new ModelException(
                "it has surfaces but no volume cells, and does not lie in the xy or xz plane; add a Physical Volume and mesh it in 3D"
            );
    }

    private static bool TurnOutward(Element cell, Vector3D[] nodes)
    {
        ReferenceCell reference = ReferenceCell.Of(cell.Shape!.Value);
        Vector3D[] corners = Array.ConvertAll(cell.Nodes, node => nodes[node]);
        double[] determinants = Array.ConvertAll(reference.GaussPoints, point => CellFrame.At(corners, point, reference.Dimension).Determinant);
        (Vector3D low, Vector3D high) = Mesh.Bounds(corners);
        double least = 1e-13 * Math.Pow((high - low).Length, reference.Dimension);
        if (Array.TrueForAll(determinants, determinant => determinant > least))
        {
            return false;
        }

        if (!Array.TrueForAll(determinants, determinant => determinant < -least))
        {
            throw new ModelException(
                $"the cell with a corner at {Show(corners[0])} is flat or tangled; mesh that part again"
            );
        }

        Array.ConvertAll(reference.Mirrored, corner => cell.Nodes[corner]).CopyTo(cell.Nodes, 0);
        return true;
    }

    private static void AddGroups(Mesh mesh, List<Element> cells, IEnumerable<Element> others, Action<string> notify)
    {
        ILookup<string, int> cellsByName = cells
            .SelectMany((cell, index) => cell.Groups.Select(name => (name, index)))
            .ToLookup(pair => pair.name, pair => pair.index);
        ILookup<string, Element> othersByName = others
            .SelectMany(element => element.Groups.Select(name => (name, element)))
            .ToLookup(pair => pair.name, pair => pair.element);
        mesh.AddGroup(Mesh.Boundary, [], [.. OuterFaces(mesh)], []);
        foreach (string name in cellsByName.Select(group => group.Key).Union(othersByName.Select(group => group.Key)))
        {
            Element[] attached = [.. othersByName[name].Where(element => !element.Nodes.Contains(-1))];
            if (attached.Length < othersByName[name].Count())
            {
                notify($"part of the group '{name}' lies on no cell and is left out; embed it in the volume to keep it");
            }

            IEnumerable<Face> faces = attached
                .Where(element => element.Dimension == mesh.Dimension - 1)
                .SelectMany(element => mesh.FindFaces(element.Nodes, []).Take(1));
            if (name == Mesh.Boundary)
            {
                mesh.Groups["outer boundary"] = mesh.Groups[name];
            }

            mesh.AddGroup(name, [.. cellsByName[name]], [.. faces.Distinct()], attached.SelectMany(element => element.Nodes), attached.Length == 0);
            mesh.Groups[name] = mesh.Groups[name] with
            {
                Lines = [.. attached.Where(element => element.Dimension == 1).Select(line => (mesh.Nodes[line.Nodes[0]], mesh.Nodes[line.Nodes[1]]))],
            };
        }
    }

    private static IEnumerable<Face> OuterFaces(Mesh mesh) =>
        from cell in Enumerable.Range(0, mesh.CellCount)
        from side in Enumerable.Range(0, mesh.Reference(cell).Faces.Length)
        where mesh.FindFaces(mesh.NodesOf(new Face(cell, side)), []).Count == 1
        select new Face(cell, side);
}
