using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>First-order decay of some solutes into others, dissolved and sorbed mass alike. Each step is exact, for equal rates too.</summary>
/// <param name="Solutes">Their places in the model.</param>
/// <param name="Rates">dM/dt = Rates·M (1/s).</param>
internal sealed record FirstOrderChain(int[] Solutes, Matrix<double> Rates) : Reaction
{
    public override bool IsLinear => true;

    public override double FastestRate => -Rates.Diagonal().Minimum();

    /// <summary>Each solute decays at its rate into the next, and makes so much of it for each mass decayed.</summary>
    public static FirstOrderChain InSeries(int[] solutes, double[] rates, double[] yields) =>
        new(solutes, Matrix<double>.Build.Dense(solutes.Length, solutes.Length, (made, from) => made == from ? -rates.ElementAtOrDefault(from)
                : made == from + 1 ? yields[from] * rates[from]
                : 0));

    /// <summary>The solutes' own decay and parents, which the grid solves together with transport.</summary>
    public static FirstOrderChain Of(IReadOnlyList<Solute> solutes) =>
        new(
            [.. Enumerable.Range(0, solutes.Count)],
            Matrix<double>.Build.Dense(solutes.Count, solutes.Count, (made, from) =>
                solutes[from].Decay * (made == from ? -1 : solutes[made].Parents.Sum(parent => parent.Name == solutes[from].Name ? parent.Yield : 0))
            )
        );

    public override Reactor Start(int[] materials, double[] water) => new Decay(this);

    /// <summary>exp(Rates·t), by scaling and squaring. With the diagonal shifted, no term of the series is negative, and so no mass is.</summary>
    private Matrix<double> Over(double time)
    {
        int halvings = Math.Max(0, Math.ILogB(Math.Max(time * Rates.L1Norm(), 1e-300)) + 2);
        double step = Math.ScaleB(time, -halvings);
        Matrix<double> term = Matrix<double>.Build.DenseIdentity(Solutes.Length),
            shifted = step * (Rates + (FastestRate * term)),
            sum = term;
        for (int order = 1; order <= 18; order++)
        {
            sum += term = term * shifted / order;
        }

        sum *= Math.Exp(-FastestRate * step);
        for (int squaring = 1; squaring <= halvings; squaring++)
        {
            // The matrix is triangular, so its diagonal is known. Squaring that would lose a slow rate beside a fast one.
            sum *= sum;
            sum.SetDiagonal((Math.ScaleB(step, squaring) * Rates.Diagonal()).PointwiseExp());
        }

        return sum;
    }

    private sealed class Decay(FirstOrderChain chain) : Reactor
    {
        public override void React(ReactionCells cells, Period period)
        {
            (double[][] shares, int[] solutes) = (chain.Over(period.Length).ToRowArrays(), chain.Solutes);
            double[] before = new double[solutes.Length];
            for (int cell = 0; cell < cells.Count; cell++)
            {
                for (int k = 0; k < solutes.Length; k++)
                {
                    before[k] = cells.Mass(solutes[k], cell);
                }

                for (int k = 0; k < solutes.Length; k++)
                {
                    cells.Set(solutes[k], cell, TensorPrimitives.Dot<double>(shares[k], before));
                }
            }
        }
    }
}
