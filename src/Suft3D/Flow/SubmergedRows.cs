using System.Runtime.CompilerServices;
using Suft3D.Flow.Connections;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// The rows of plain ground that lies under water with all its neighbours. They are linear, so the Jacobian that they have already gives
/// their flows, Q = -J·ΔH, and no law is called. That depends only on the present heads, so a resumed run repeats an unbroken one.
/// </summary>
internal sealed class SubmergedRows
{
    private readonly FlowEquations equations;
    private readonly bool[] isPlain;
    private readonly bool[] hasJacobian;

    /// <param name="equations">With all their connections.</param>
    /// <param name="boundaryNodes">These have flows that the heads alone do not give.</param>
    public SubmergedRows(FlowEquations equations, int[] boundaryNodes)
    {
        this.equations = equations;
        hasJacobian = new bool[equations.Residual.Length];
        isPlain = new bool[hasJacobian.Length];
        Array.Fill(isPlain, equations.State.Drains && equations.State.Buoyancy is null);
        Array.ForEach(boundaryNodes, node => isPlain[node] = false);
        foreach (IConnectionList list in equations.OtherConnections)
        {
            for (int node = 0; node < isPlain.Length; node++)
            {
                isPlain[node] &= !list.Touches(node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlain(int node) => isPlain[node];

    /// <summary>Notes whether a row is linear now, and returns whether its Jacobian can stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Keeps(int node, bool isLinear)
    {
        bool keeps = isLinear & hasJacobian[node];
        hasJacobian[node] = isLinear;
        return keeps;
    }

    /// <summary>Call when the laws change.</summary>
    public void Forget() => Array.Clear(hasJacobian);

    public void SetFlows(ReadOnlySpan<int> nodes, double[] outflows)
    {
        int[] rowStart = equations.Jacobian.Pattern.RowStart;
        int[] columns = equations.Jacobian.Pattern.Columns;
        double[] slopes = equations.Jacobian.OffDiagonal;
        double[] flows = equations.EdgeFlow;
        int[] partStart = equations.State.Graph.PartStart;
        double[] heads = equations.State.Head;
        double[] drainage = equations.Drainage;
        foreach (int node in nodes)
        {
            double head = heads[node];
            double outflow = 0;
            int end = rowStart.At(node + 1);
            for (int slot = rowStart.At(node); slot < end; slot++)
            {
                double flow = slopes.At(slot) * (heads.At(columns.At(slot)) - head);
                flows.At(slot) = flow;
                outflow += flow;
            }

            outflows.At(node) = outflow;
            for (int part = partStart.At(node); part < partStart.At(node + 1); part++)
            {
                drainage.At(part) = 0;
            }
        }
    }
}
