using MathNet.Numerics;
using Suft3D.Forcing;

namespace Suft3D.Reactions;

/// <summary>A + B → C in the water, at the rate k·A·B. Each step is exact where sorption is linear, so any rate is stable.</summary>
/// <param name="A">A solute's place in the model, and the mass of it that the reaction uses for each unit of its progress.</param>
/// <param name="B">The same.</param>
/// <param name="C">The same, of the product.</param>
/// <param name="Rate">k, in dA/dt = -k·A·B (m³/(kg·s)).</param>
internal sealed record Bimolecular((int Solute, double Mass) A, (int Solute, double Mass) B, (int Solute, double Mass) C, double Rate) : Reaction
{
    public override Reactor Start(ReactionSites sites) => new Meeting(this);

    private void React(ReactionCells cells, int cell, double duration)
    {
        (double a, double b) = (cells.Mass(A.Solute, cell) / A.Mass, cells.Mass(B.Solute, cell) / B.Mass);
        if (a > 0 && b > 0)
        {
            // da/dt = -κ·a·b with b - a constant. The lesser one falls to lesser/(1 + growth).
            double kappa =
                Rate * cells.Water(cell) * (cells.Concentration(A.Solute, cell) / a) * (cells.Concentration(B.Solute, cell) / b) / A.Mass;
            (double lesser, double excess) = (Math.Min(a, b), Math.Abs(b - a));
            double exponent = kappa * excess * duration;
            double growth =
                Math.Max(a, b) * kappa * duration * (exponent < 1e-9 ? 1 : SpecialFunctions.Expm1(Math.Min(exponent, 500)) / Math.Min(exponent, 500));
            double progress = growth > 1 ? lesser / (1 + (1 / growth)) : lesser * growth / (1 + growth);
            cells.Set(A.Solute, cell, A.Mass * (a - progress));
            cells.Set(B.Solute, cell, B.Mass * (b - progress));
            cells.Set(C.Solute, cell, cells.Mass(C.Solute, cell) + (C.Mass * progress));
        }
    }

    private sealed class Meeting(Bimolecular reaction) : Reactor
    {
        public override void React(ReactionCells cells, Period period)
        {
            for (int cell = 0; cell < cells.Count; cell++)
            {
                reaction.React(cells, cell, period.Length);
            }
        }
    }
}
