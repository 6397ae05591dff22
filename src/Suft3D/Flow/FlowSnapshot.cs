namespace Suft3D.Flow;

/// <summary>A good state to go back to.</summary>
internal sealed class FlowSnapshot(FlowState state)
{
    private readonly int[] holder = new int[state.Holder.Length];

    public double[] PressureHead { get; } = new double[state.Holder.Length];

    public double[] Stored { get; } = new double[state.Holder.Length];

    public void Take()
    {
        state.PressureHead.CopyTo(PressureHead, 0);
        state.Stored.CopyTo(Stored, 0);
        state.Holder.CopyTo(holder, 0);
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
