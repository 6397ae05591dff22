using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>Water leaves under gravity alone, as above a deep water table. Only faces that look down can drain.</summary>
internal sealed record FreeDrainage(string Name, Face[] Faces) : Boundary(Name)
{
    /// <summary>Whether the fractures that open on its faces drain too.</summary>
    public bool DrainsFractures { get; init; } = true;

    private Func<int, bool> Drains { get; init; } = _ => true;

    public override Boundary Within(Func<int, bool> keeps) => this with { Drains = keeps };

    public override BoundaryTerm Attach(FlowEquations equations)
    {
        ControlVolumes graph = equations.State.Graph;
        FaceShare[] shares = [.. FaceAreas.Share(graph.Mesh, Faces)];
        HashSet<int> vertices = DrainsFractures ? [.. shares.Select(share => graph.Mesh.Continua.VertexOf(share.Node))] : [];
        shares =
        [
            .. shares.Select(share => share with { Outward = graph.Mesh.ShareOf(share.Cell) * share.Outward }),
            .. FaceAreas.OfFractures(graph.Mesh, vertices),
        ];
        shares = Array.FindAll(shares, share => Drains(share.Node));
        int[] nodes = [.. shares.Select(share => share.Node).Distinct().Order()];
        return new Term(equations, new Port(Name, nodes), Array.ConvertAll(shares, share =>
            {
                int material = graph.CellMaterials[share.Cell];
                Vector3D flux = graph.Conductivities[share.Cell] * new Vector3D(0, 0, -1);
                return (Array.BinarySearch(nodes, share.Node), graph.PartOf(share.Node, material), Math.Max(flux.Dot(share.Outward), 0));
            }));
    }

    private sealed class Term(FlowEquations equations, Port port, (int Place, int Part, double SaturatedOutflow)[] outlets)
        : BoundaryTerm(equations, port)
    {
        public override void AddInflow()
        {
            base.AddInflow();
            foreach ((int place, int part, double saturatedOutflow) in outlets)
            {
                Port.Inflow[place] -= Equations.AddDrainage(part, (1 + (State.Buoyancy?.Excess[Port.Nodes[place]] ?? 0)) * saturatedOutflow);
            }
        }
    }
}
