using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>A good state to go back to.</summary>
internal sealed class FlowSnapshot(FlowState state, WorkTeam team)
{
    private readonly int[] holder = new int[state.Holder.Length];
    private readonly PressureProfile[] profile = new PressureProfile[state.Profile.Length];

    public double[] PressureHead { get; } = new double[state.Holder.Length];

    public double[] Stored { get; } = new double[state.Holder.Length];

    public void Take()
    {
        team.Copy(state.PressureHead, PressureHead);
        team.Copy(state.Storage.Stored, Stored);
        team.Copy(state.Holder, holder);
        team.Copy(state.Profile, profile);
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
            bool profileDiffers = state.Drains && state.Profile[node] != profile[node];
            if (profileDiffers)
            {
                state.Profile[node] = profile[node];
            }

            if (profileDiffers || state.PressureHead[node] != PressureHead[node])
            {
                state.Set(node, PressureHead[node]);
            }
        }
    }
}
