using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Suft3D.Numerics;

namespace Suft3D.Calibration;

/// <summary>
/// One update of an ensemble: z += K·(√α·ε - r), with the gain K = ΔZ·ΔRᵀ·(ΔR·ΔRᵀ + α·I)⁻¹. The residuals r are in standard deviations,
/// ε is standard normal, and Δ is the members' departure from their mean, over √(N - 1). Each matrix has a column for each member.
/// </summary>
internal sealed class KalmanUpdate
{
    /// <summary>Scores are updated in blocks whose gain has about so many entries, so that memory does not grow with parameters times data.</summary>
    private const int BlockEntries = 1 << 20;

    /// <summary>ΔRᵀ·(ΔR·ΔRᵀ + α·I)⁻¹.</summary>
    private readonly Matrix<double> weights;

    /// <summary>√α·ε - r.</summary>
    private readonly Matrix<double> innovations;

    /// <summary>ΔR, with each row of length 1.</summary>
    private readonly Matrix<double> directions;

    public KalmanUpdate(double[][] residuals, double inflation, RandomStream random)
    {
        Matrix<double> all = Matrix<double>.Build.DenseOfColumnArrays(residuals);
        Matrix<double> anomalies = Anomalies(all);
        weights = Weights(anomalies, inflation);
        directions = UnitRows(anomalies);

        // The noise has a mean of exactly 0, so that it does not shift the data.
        Matrix<double> noise = Centred(Matrix<double>.Build.Dense(all.RowCount, all.ColumnCount, (_, _) => Normal.InvCDF(0, 1, random.Uniform())));
        innovations = (Math.Sqrt(inflation) * noise) - all;
    }

    private int Members => innovations.ColumnCount;

    /// <summary>The departures from each row's mean, over √(N - 1).</summary>
    public static Matrix<double> Anomalies(Matrix<double> ensemble) => Centred(ensemble) / Math.Sqrt(ensemble.ColumnCount - 1);

    /// <summary>Updates each member's scores.</summary>
    public void Apply(double[][] scores, int firstLocalized)
    {
        int count = scores[0].Length;
        int unlocalized = Math.Min(firstLocalized, count);
        Update(0, unlocalized, Unlocalized);
        Update(unlocalized, count, Localized);

        void Update(int from, int to, Func<Matrix<double>, Matrix<double>> stepsOf)
        {
            int rows = Math.Max(BlockEntries / Math.Max(innovations.RowCount, Members), 1);
            for (int first = from; first < to; first += rows)
            {
                int offset = first;
                Matrix<double> block = Matrix<double>.Build.Dense(Math.Min(rows, to - first), Members, (row, member) => scores[member][offset + row]);
                foreach ((int row, int member, double step) in stepsOf(Anomalies(block)).EnumerateIndexed())
                {
                    scores[member][offset + row] += step;
                }
            }
        }
    }

    private static Matrix<double> Centred(Matrix<double> ensemble)
    {
        Vector<double> means = ensemble.RowSums() / ensemble.ColumnCount;
        return ensemble.MapIndexed((row, _, value) => value - means[row], Zeros.Include);
    }

    private static Matrix<double> UnitRows(Matrix<double> matrix)
    {
        Vector<double> lengths = matrix.RowNorms(2);
        return matrix.MapIndexed((row, _, value) => lengths[row] > 0 ? value / lengths[row] : 0);
    }

    /// <summary>It equals (ΔRᵀ·ΔR + α·I)⁻¹·ΔRᵀ, so the system is as small as the fewer of data and members. Rounding cannot upset its eigenvalues.</summary>
    private static Matrix<double> Weights(Matrix<double> anomalies, double inflation)
    {
        return anomalies.RowCount < anomalies.ColumnCount
            ? anomalies.TransposeThisAndMultiply(Inverse(anomalies.TransposeAndMultiply(anomalies)))
            : Inverse(anomalies.TransposeThisAndMultiply(anomalies)).TransposeAndMultiply(anomalies);

        Matrix<double> Inverse(Matrix<double> product)
        {
            var modes = product.Evd(Symmetricity.Symmetric);
            Matrix<double> scaled = modes.EigenVectors.MapIndexed((_, mode, entry) => entry / (Math.Max(modes.D[mode, mode], 0) + inflation));
            return scaled.TransposeAndMultiply(modes.EigenVectors);
        }
    }

    private Matrix<double> Unlocalized(Matrix<double> anomalies) =>
        innovations.RowCount < Members ? anomalies * weights * innovations : anomalies * (weights * innovations);

    private Matrix<double> Localized(Matrix<double> anomalies)
    {
        Matrix<double> tapers = UnitRows(anomalies).TransposeAndMultiply(directions).Map(Taper);
        return (anomalies * weights).PointwiseMultiply(tapers) * innovations;
    }

    /// <summary>The share of a sample correlation ρ that is worth keeping: ρ²/(ρ² + (1 + ρ²)/N) (Furrer and Bengtsson 2007).</summary>
    private double Taper(double correlation)
    {
        double square = correlation * correlation;
        return square / (square + ((1 + square) / Members));
    }
}
