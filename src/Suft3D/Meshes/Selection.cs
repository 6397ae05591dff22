using Suft3D.Maps;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A part of a mesh: some groups (or, with none, all of it), cut by a box that includes its ends.
/// Cells and faces are picked by their centres.
/// </summary>
internal sealed record Selection(IReadOnlyList<string> Groups, Vector3D Lowest, Vector3D Highest)
{
    /// <summary>Cuts it in plan too.</summary>
    public Footprint? Footprint { get; init; }

    /// <summary>If there are any, it keeps to these ranges of z within its box.</summary>
    public (double From, double To)[] Levels { get; init; } = [];

    public static Selection Of(params string[] groups) =>
        new(
            groups,
            new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity),
            new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)
        );

    public int[] Cells(Mesh mesh)
    {
        int[] cells = Pick(mesh, Groups.Count == 0 ? Enumerable.Range(0, mesh.RockCellCount) : Members(mesh, group => group.Cells), CentreOf);
        return Footprint is null ? cells : Array.FindAll(cells, cell => Footprint.Contains(CentreOf(cell)));

        Vector3D CentreOf(int cell) => mesh.Centre(mesh.NodesOf(cell));
    }

    /// <summary>With no group, the faces of the outer boundary. Of those, a polygon takes only the ground surface.</summary>
    public (Face Face, double Share)[] Faces(Mesh mesh) =>
        Among(mesh, Groups.Count > 0 ? Members(mesh, group => group.Faces) : Footprint?.IsArea == true ? mesh.Surface.Faces : mesh.Groups[Mesh.Boundary].Faces);

    /// <summary>Those of some faces that lie in its box and at least partly in its footprint, each with the share of it that the footprint covers.</summary>
    public (Face Face, double Share)[] Among(Mesh mesh, IEnumerable<Face> faces) =>
        [
            .. from face in Pick(mesh, faces, face => mesh.Centre(mesh.NodesOf(face)))
               let share = Footprint is null ? 1 : FootprintPicks.ShareOf(Footprint, mesh, face)
               where share > 0
               select (face, share),
        ];

    /// <summary>A pipe's node is picked only by its name.</summary>
    public int[] Nodes(Mesh mesh)
    {
        int[] nodes = Pick(mesh, Groups.Count == 0 ? FlowingGround(mesh) : Members(mesh, group => group.Nodes), node => mesh.Nodes[node]);
        return Footprint is null ? nodes : FootprintPicks.Nodes(Footprint, mesh, nodes);
    }

    private static IEnumerable<int> FlowingGround(Mesh mesh) =>
        Enumerable.Range(0, mesh.Nodes.Length).Where(node => mesh.Continua.Of(node) is not (Continuum.Store or Continuum.Pipe));

    private IEnumerable<T> Members<T>(Mesh mesh, Func<MeshGroup, T[]> part) => Groups.SelectMany(name => part(mesh.Groups[name])).Distinct();

    private T[] Pick<T>(Mesh mesh, IEnumerable<T> candidates, Func<T, Vector3D> position)
    {
        candidates = Levels.Length == 0 ? candidates : candidates.Where(candidate => Array.Exists(Levels, range => position(candidate).Z >= range.From - mesh.Tolerance && position(candidate).Z <= range.To + mesh.Tolerance));
        var slack = new Vector3D(mesh.Tolerance, mesh.Tolerance, mesh.Tolerance);
        (Vector3D low, Vector3D high) = (Lowest - slack, Highest + slack);
        return Vector3D.Max(low, mesh.Lowest) == mesh.Lowest && Vector3D.Min(high, mesh.Highest) == mesh.Highest
            ? [.. candidates]
            : [.. candidates.Where(candidate => position(candidate) is var p && Vector3D.Min(Vector3D.Max(p, low), high) == p)];
    }
}
