using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Applies a Newton correction to an open fracture and its walls, or to fissures and the ground that they open into, as to one node.
/// On its own each would see only its tie, which is straight, and would take the whole correction or be held back alone.
/// </summary>
internal sealed class TiedGroups(FlowEquations equations)
{
    /// <summary>A node moves with its group's first if their heads, now and as corrected, differ by less than this share of the correction.</summary>
    private const double Together = 0.05;

    /// <summary>The tied nodes at each vertex. A fracture's comes first.</summary>
    private readonly int[][] groups =
    [
        .. equations
            .State.Exchanges.Ties.SelectMany(tie => (int[])[tie.First, tie.Second])
            .Distinct()
            .OrderBy(node => equations.State.Graph.ContinuumOf(node) != Continuum.Fracture)
            .GroupBy(equations.State.Graph.Mesh.Continua.VertexOf)
            .Select(group => group.ToArray()),
    ];

    private readonly double[] heads = [.. Enumerable.Repeat(double.NaN, equations.State.Exchanges.Ties.Length > 0 ? equations.Residual.Length : 0)];

    public int Count => groups.Length;

    /// <summary>A node's corrected head as of the last <see cref="Correct"/>, or null if it moves on its own.</summary>
    public double? HeadOf(int node) => heads.Length > 0 && !double.IsNaN(heads[node]) ? heads[node] : null;

    /// <summary>Finds the corrected heads of some groups, and changes no state.</summary>
    public void Correct(Batch batch, double[] targets, NodeSet unknowns)
    {
        foreach (int[] group in groups.AsSpan(batch.From..batch.To))
        {
            CorrectGroup(group, targets, unknowns);
        }
    }

    private void CorrectGroup(int[] group, double[] targets, NodeSet unknowns)
    {
        double[] now = equations.State.PressureHead;
        int leader = group[0];

        // In a time step corrections are short, and a front that saturates clay is better met node by node.
        double near = equations.InverseTimeStep == 0 ? Together * Math.Abs(targets[leader] - now[leader]) : 0;
        Span<int> members = stackalloc int[group.Length];
        int count = 0;
        foreach (int node in group)
        {
            heads[node] = double.NaN;
            bool isNear = Math.Abs(now[node] - now[leader]) < near && Math.Abs(targets[node] - targets[leader]) < near;
            if (isNear && unknowns.Contains(leader) && unknowns.Contains(node) && equations.State.DrainsAt(node))
            {
                members[count++] = node;
            }
        }

        if (count < 2)
        {
            return;
        }

        // Just under saturation kr may change over less than the members' heads differ.
        double head = HeadUpdate.Corrected(equations, members[0], targets, members[..count]);
        foreach (int node in members[..count])
        {
            double offset = targets[node] - targets[members[0]];
            heads[node] = Math.Abs(offset) < Together * Math.Abs(head) ? head + offset : double.NaN;
        }
    }
}
