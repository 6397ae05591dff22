using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>A good state to go back to. Profiles are not part of it, because they stay the same throughout a step.</summary>
internal sealed class FlowSnapshot(FlowState state, WorkTeam team)
{
    private readonly int[] holder = new int[state.Holder.Length];

    public double[] PressureHead { get; } = new double[state.Holder.Length];

    public double[] Stored { get; } = new double[state.Holder.Length];

    public void Take()
    {
        team.Copy(state.PressureHead, PressureHead);
        team.Copy(state.Storage.Stored, Stored);
        team.Copy(state.Holder, holder);
    }

    public void Restore()
    {
        holder.CopyTo(state.Holder, 0);
        team.For(holder.Length, this, static (self, batch) => self.RestoreHeads(batch));
    }

    private void RestoreHeads(Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            if (state.PressureHead[node] != PressureHead[node])
            {
                state.Set(node, PressureHead[node]);
            }
        }
    }
}
