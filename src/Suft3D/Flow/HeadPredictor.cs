using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Gives Newton's method its first guess, by carrying on the last step's change.</summary>
internal sealed class HeadPredictor(FlowState state, FlowSnapshot before, WorkTeam team)
{
    /// <summary>A smaller change is left out, so that quiet nodes stay quiet (m, and as a share of the suction).</summary>
    private const double Negligible = 1e-5;

    /// <summary>By node (m/s).</summary>
    private readonly float[] rates = new float[state.Head.Length];

    public void Sync(SavedState saved)
    {
        if (saved.Knows("flow.head_rate"))
        {
            state.Halo.Sync(saved, "flow.head_rate", rates);
        }
    }

    public void Predict(double length) => team.For(rates.Length, (Self: this, length), static (s, batch) => s.Self.Predict(s.length, batch));

    /// <summary>Call before the snapshot of the step's end is taken.</summary>
    public void Accept(double length) => team.For(rates.Length, (rates, state.PressureHead, Before: before.PressureHead, PerLength: 1 / length), static (s, batch) =>
        {
            for (int node = batch.From; node < batch.To; node++)
            {
                s.rates[node] = (float)(s.PerLength * (s.PressureHead[node] - s.Before[node]));
            }
        });

    private void Predict(double length, Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            double head = before.PressureHead[node];
            double change = length * rates[node];
            if (Math.Abs(change) > Negligible * (1 + double.MaxNative(-head, 0)) && state.IsFree(node))
            {
                state.Set(node, head + (head < 0 && node < state.Graph.MeshNodeCount ? Damped(node, change) : change));
            }
        }
    }

    /// <summary>Behind a front in dry ground the head has leapt, and will not again. So kr may change by only a factor of about e².</summary>
    private double Damped(int node, double change)
    {
        Hydraulics law = state.HydraulicsOf(state.Graph.PartStart[node]);
        return change * law.RelativeConductivity / (law.RelativeConductivity + (0.5 * Math.Abs(change * law.ConductivitySlope)));
    }
}
