namespace Suft3D.Flow;

/// <summary>
/// The second-order backward differentiation formula (BDF2) for one step, written for flows. The step's mean flow is
/// <code>Q̄ = w·Q + (1 - w)·Q̄_last,   w = 1 - λ·Δt/(2·Δt + Δt_last)</code>
/// where Q is the flow as it ends. Each node's water changes by exactly Δt times its net mean inflow.
/// </summary>
/// <param name="Length">Δt (s).</param>
/// <param name="Last">The length of the step before, or 0 if the forcing has changed since (s).</param>
/// <param name="BeforeLast">That of the step before that, or 0 likewise (s).</param>
/// <param name="SecondOrderShare">λ: 1 for BDF2, and 0 for backward Euler.</param>
internal readonly record struct Bdf2Weights(double Length, double Last, double BeforeLast, double SecondOrderShare)
{
    /// <summary>1 - w.</summary>
    public double OfLast => Lag / Reach;

    /// <summary>The mean flow is that of this long before the step's end (s).</summary>
    public double Lag => 0.5 * SecondOrderShare * Length;

    /// <summary>The time from the last step's middle to this one's end (s).</summary>
    public double Reach => Length + (0.5 * Last);

    /// <summary>When a given rate is read, from the step's start, so that the mean of a steadily changing one is exact (s).</summary>
    public double RateTime => 0.5 * (Length + (OfLast * Last)) / (1 - OfLast);

    /// <summary>The error of BDF2 in the mean flow, as a share of the gap between the final flow and its extrapolation (Milne's device).</summary>
    public double ErrorShare => Length * (Length + Last) / (2 * Reach * (Length + Last + BeforeLast));
}
