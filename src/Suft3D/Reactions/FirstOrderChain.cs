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
    /// <summary>With the exponent under a half, so many terms of its series reach rounding.</summary>
    private const int SeriesTerms = 18;

    public override bool IsLinear => true;

    /// <summary>1/s.</summary>
    public double FastestRate => -Rates.Diagonal().Minimum();

    /// <summary>Each solute decays at its rate into the next, and makes so much of it for each mass decayed.</summary>
    public static FirstOrderChain InSeries(int[] solutes, double[] rates, double[] yields)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(solutes.Length, solutes.Length);
        for (int link = 0; link < rates.Length; link++)
        {
            matrix[link, link] = -rates[link];
            if (link + 1 < solutes.Length)
            {
                matrix[link + 1, link] = yields[link] * rates[link];
            }
        }

        return new(solutes, matrix);
    }

    /// <summary>The solutes' own decay and parents, together with every chain among some reactions.</summary>
    public static FirstOrderChain Of(IReadOnlyList<Solute> solutes, IEnumerable<Reaction> reactions)
    {
        Matrix<double> rates = Matrix<double>.Build.Dense(solutes.Count, solutes.Count, (made, from) =>
            solutes[from].Decay * (made == from ? -1 : solutes[made].Parents.Sum(parent => parent.Name == solutes[from].Name ? parent.Yield : 0))
        );
        foreach (FirstOrderChain chain in reactions.OfType<FirstOrderChain>())
        {
            foreach ((int made, int from, double rate) in chain.Rates.EnumerateIndexed())
            {
                rates[chain.Solutes[made], chain.Solutes[from]] += rate;
            }
        }

        return new([.. Enumerable.Range(0, solutes.Count)], rates);
    }

    /// <summary>Its rows with every parent before its daughters, or null if a solute decays back into itself.</summary>
    public int[]? ParentsFirst()
    {
        List<int> waiting = [.. Enumerable.Range(0, Solutes.Length)];
        List<int> order = [];
        while (waiting.Count > 0)
        {
            int next = waiting.FindIndex(made => !waiting.Exists(from => Rates[made, from] > 0));
            if (next < 0)
            {
                return null;
            }

            order.Add(waiting[next]);
            waiting.RemoveAt(next);
        }

        return [.. order];
    }

    /// <summary>A solute with this network as its own decay and parents. The network must be over all the solutes.</summary>
    public Solute AsOwnDecay(IReadOnlyList<Solute> solutes, int index) =>
        solutes[index] with
        {
            Decay = Math.Abs(Rates[index, index]),
            Parents = [.. Solutes.Where(parent => Rates[index, parent] > 0).Select(parent => (solutes[parent].Name, Rates[index, parent] / -Rates[parent, parent]))],
        };

    public override Reactor Start(ReactionSites sites) => new Decay(this);

    /// <summary>exp(Rates·t), by scaling and squaring. With the diagonal shifted, no term of the series is negative, and so no mass is.</summary>
    public double[][] Over(double time)
    {
        int halvings = Math.Max(0, Math.ILogB(Math.Max(time * Rates.L1Norm(), 1e-300)) + 2);
        double step = Math.ScaleB(time, -halvings);
        Matrix<double> term = Matrix<double>.Build.DenseIdentity(Solutes.Length);
        Matrix<double> shifted = step * (Rates + (FastestRate * term));
        Matrix<double> sum = term;
        for (int order = 1; order <= SeriesTerms; order++)
        {
            term = term * shifted / order;
            sum += term;
        }

        sum *= Math.Exp(-FastestRate * step);
        bool isTriangular = ParentsFirst() is not null;
        for (int squaring = 1; squaring <= halvings; squaring++)
        {
            sum *= sum;
            if (isTriangular)
            {
                // Its diagonal is then known. Squaring that would lose a slow rate beside a fast one.
                sum.SetDiagonal((Math.ScaleB(step, squaring) * Rates.Diagonal()).PointwiseExp());
            }
        }

        return sum.ToRowArrays();
    }

    private sealed class Decay(FirstOrderChain chain) : Reactor
    {
        public override void React(ReactionCells cells, Period period)
        {
            double[][] shares = chain.Over(period.Length);
            int[] solutes = chain.Solutes;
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
