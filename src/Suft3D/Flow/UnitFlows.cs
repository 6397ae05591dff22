using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>The flow along each link of ground that drains, for a unit coupling (m). A lateral link has one for the cells above it and one for those below.</summary>
internal sealed class UnitFlows(FlowState state, WorkTeam team)
{
    private readonly FaceHalves halves = new(state, team);

    public FaceHalves Halves => halves;

    /// <summary>The steep links, then the upper halves, and then the lower ones.</summary>
    public double[] Values { get; } = new double[state.SteepLinks.Count + (2 * state.LateralLinks.Count)];

    /// <summary>Where <see cref="Values"/> has one pair's flow in the cell that is loaded.</summary>
    public int IndexOf(in CornerPair found, CellIntegrals cell, int pair) =>
        !found.IsLateral ? found.Link
        : FaceHalves.LiesAbove(cell, pair) ? state.SteepLinks.Count + found.Link
        : state.SteepLinks.Count + state.LateralLinks.Count + found.Link;

    public void Update()
    {
        halves.Update(team);
        team.For(state.SteepLinks.Count, (state.SteepLinks, Values), static (s, batch) => s.SteepLinks.FindUnitFlows(batch.From, batch.Of(s.Values)));
        team.For(state.LateralLinks.Count, this, static (self, batch) => self.UpdateLateral(batch));
    }

    private void UpdateLateral(Batch batch)
    {
        Span<double> upper = Values.AsSpan(state.SteepLinks.Count + batch.From, batch.Length);
        Span<double> lower = Values.AsSpan(state.SteepLinks.Count + state.LateralLinks.Count + batch.From, batch.Length);
        state.LateralLinks.FindUnitFlows(batch.From, upper);
        for (int k = 0; k < upper.Length; k++)
        {
            (double above, double below) = halves.Weights(batch.From + k);
            lower[k] = below * upper[k];
            upper[k] *= above;
        }
    }
}
