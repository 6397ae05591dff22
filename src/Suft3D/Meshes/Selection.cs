using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A part of a mesh: some groups (or, with none, all of it), cut by a box that includes its ends.
/// Cells and faces are picked by their centres.
/// </summary>
internal sealed record Selection(IReadOnlyList<string> Groups, Vector3D Lowest, Vector3D Highest)
{
    public static Selection Of(params string[] groups) =>
        new(
            groups,
            new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity),
            new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)
        );

    public int[] Cells(Mesh mesh) =>
        Pick(mesh, Groups.Count == 0 ? Enumerable.Range(0, mesh.RockCellCount) : Members(mesh, group => group.Cells), cell =>
            mesh.Centre(mesh.NodesOf(cell))
        );

    /// <summary>With no group, the faces of the outer boundary.</summary>
    public Face[] Faces(Mesh mesh) => Among(mesh, Groups.Count == 0 ? mesh.Groups[Mesh.Boundary].Faces : Members(mesh, group => group.Faces));

    /// <summary>Those of some faces that lie in its box.</summary>
    public Face[] Among(Mesh mesh, IEnumerable<Face> faces) => Pick(mesh, faces, face => mesh.Centre(mesh.NodesOf(face)));

    /// <summary>A pipe's node is picked only by its name.</summary>
    public int[] Nodes(Mesh mesh) => Pick(mesh, Groups.Count == 0 ? FlowingGround(mesh) : Members(mesh, group => group.Nodes), node => mesh.Nodes[node]);

    private static IEnumerable<int> FlowingGround(Mesh mesh) =>
        Enumerable.Range(0, mesh.Nodes.Length).Where(node => mesh.Continua.Of(node) is not (Continuum.Store or Continuum.Pipe));

    private IEnumerable<T> Members<T>(Mesh mesh, Func<MeshGroup, T[]> part) => Groups.SelectMany(name => part(mesh.Groups[name])).Distinct();

    private T[] Pick<T>(Mesh mesh, IEnumerable<T> candidates, Func<T, Vector3D> position)
    {
        var slack = new Vector3D(mesh.Tolerance, mesh.Tolerance, mesh.Tolerance);
        (Vector3D low, Vector3D high) = (Lowest - slack, Highest + slack);
        return Vector3D.Max(low, mesh.Lowest) == mesh.Lowest && Vector3D.Min(high, mesh.Highest) == mesh.Highest
            ? [.. candidates]
            : [.. candidates.Where(candidate => position(candidate) is var p && Vector3D.Min(Vector3D.Max(p, low), high) == p)];
    }
}
