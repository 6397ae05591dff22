using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Applies a Newton correction to an open fracture and its walls as to one node. On its own each would see only its tie, which is straight,
/// and would take the whole correction or be held back alone.
/// </summary>
internal sealed class WallGroups(FlowEquations equations)
{
    /// <summary>A wall moves with its fracture if their heads, now and as corrected, differ by less than this share of the correction.</summary>
    private const double Together = 0.05;

    /// <summary>Each is a fracture's node and then its walls'.</summary>
    private readonly int[][] groups =
    [
        .. equations.State.Exchanges.Walls.GroupBy(wall => wall.Fracture, wall => wall.Rock).Select(walls => walls.Distinct().Prepend(walls.Key).ToArray()),
    ];

    private readonly double[] heads = [.. Enumerable.Repeat(double.NaN, equations.State.Exchanges.Walls.Length > 0 ? equations.Residual.Length : 0)];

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
        double near = Together * Math.Abs(targets[leader] - now[leader]);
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

        double shift = count > 1 ? HeadUpdate.Corrected(equations, members[0], targets, members[..count]) - targets[members[0]] : 0;
        foreach (int node in members[..(count > 1 ? count : 0)])
        {
            heads[node] = targets[node] + shift;
        }
    }
}
