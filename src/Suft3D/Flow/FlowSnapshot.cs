using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>A good state to go back to.</summary>
internal sealed class FlowSnapshot(FlowState state, WorkTeam team)
{
    private readonly int[] holder = new int[state.Holder.Length];

    public double[] PressureHead { get; } = new double[state.Holder.Length];

    public double[] Stored { get; } = new double[state.Holder.Length];

    public void Take()
    {
        team.Copy(state.PressureHead, PressureHead);
        team.Copy(state.Stored, Stored);
        team.Copy(state.Holder, holder);
    }

    public void Restore()
    {
        holder.CopyTo(state.Holder, 0);
        RestoreHeads();
    }

    public void RestoreHeads()
    {
        for (int node = 0; node < holder.Length; node++)
        {
            if (state.PressureHead[node] != PressureHead[node])
            {
                state.Set(node, PressureHead[node]);
            }
        }
    }
}
