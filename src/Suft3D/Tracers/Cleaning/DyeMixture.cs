using MathNet.Numerics.LinearAlgebra;

namespace Suft3D.Tracers.Cleaning;

/// <summary>Several dyes seen by several lamps, each of which reads Sⱼ = blankⱼ + Σᵢ kᵢⱼ·Cᵢ (Schnegg 2002).</summary>
internal sealed class DyeMixture
{
    /// <summary>Beyond this condition number, an error of 0.1 % in a signal is as large as the answer.</summary>
    private const double WorstCondition = 1e3;

    private readonly Vector<double> blank;
    private readonly Matrix<double> inverse;

    /// <param name="blank">By lamp.</param>
    /// <param name="responses">k, by dye and then by lamp.</param>
    public DyeMixture(double[] blank, double[][] responses)
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseOfColumnArrays(responses);
        if (responses.Length > blank.Length || !IsWellConditioned(matrix))
        {
            throw new ModelException("the signals cannot tell these dyes apart; name only those that are in the water");
        }

        this.blank = Vector<double>.Build.Dense(blank);
        inverse = matrix.PseudoInverse();
    }

    /// <summary>By least squares, from solutions of known make-up. Both arrays go by solution.</summary>
    public static (double[] Blank, double[][] Responses) FromStandards(double[][] concentrations, double[][] signals)
    {
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(concentrations.Select(solution => (double[])[1, .. solution]));
        if (design.RowCount < design.ColumnCount || !IsWellConditioned(design))
        {
            throw new ModelException("the standards do not give each dye's own signals; they need a blank, and each dye alone");
        }

        double[][] fitted = design.QR().Solve(Matrix<double>.Build.DenseOfRowArrays(signals)).ToRowArrays();
        return (fitted[0], fitted[1..]);
    }

    public double AmountOf(int dye, double[] signals) => inverse.Row(dye) * (Vector<double>.Build.Dense(signals) - blank);

    private static bool IsWellConditioned(Matrix<double> matrix) =>
        matrix.ColumnNorms(2).Minimum() > 0 && matrix.NormalizeColumns(2).ConditionNumber() < WorstCondition;
}
