namespace Suft3D.Numerics;

/// <summary>
/// Gaussian elimination within a band, in place. Columns have a narrow band, and their matrices are
/// dominant or positive enough to need no pivoting.
/// </summary>
internal sealed class BandedLu
{
    private double[] band = [];
    private int size;
    private int half;

    /// <summary>Entry (row, column) lies at row·stride + column + half.</summary>
    private int Stride => 2 * half;

    public void Clear(int rows, int bandwidth)
    {
        (size, half) = (rows, bandwidth);
        band = CompressedRows.Reserve(band, rows * (Stride + 1));
        Array.Clear(band, 0, rows * (Stride + 1));
    }

    public void Set(int row, int column, double value) => band[(row * Stride) + column + half] = value;

    /// <summary>Returns false at a zero pivot. Pivots are kept inverted.</summary>
    public bool Factor()
    {
        double[] a = band;
        int stride = Stride;
        for (int k = 0; k < size; k++)
        {
            int pivot = (k * stride) + k + half;
            double inverse = a[pivot] = 1 / a[pivot];
            if (!double.IsFinite(inverse))
            {
                return false;
            }

            int reach = Math.Min(half, size - 1 - k);
            for (int below = 1, at = pivot + stride; below <= reach; below++, at += stride)
            {
                double factor = a[at] *= inverse;
                if (factor == 0)
                {
                    continue;
                }

                for (int right = 1; right <= reach; right++)
                {
                    a[at + right] -= factor * a[pivot + right];
                }
            }
        }

        return true;
    }

    /// <summary>Replaces the right-hand side with the solution.</summary>
    public void Solve(Span<double> x)
    {
        double[] a = band;
        for (int row = 1; row < size; row++)
        {
            int origin = (row * Stride) + half;
            double sum = x[row];
            for (int column = Math.Max(0, row - half); column < row; column++)
            {
                sum -= a[origin + column] * x[column];
            }

            x[row] = sum;
        }

        for (int row = size - 1; row >= 0; row--)
        {
            int origin = (row * Stride) + half;
            double sum = x[row];
            for (int column = Math.Min(size - 1, row + half); column > row; column--)
            {
                sum -= a[origin + column] * x[column];
            }

            x[row] = sum * a[origin + row];
        }
    }
}
