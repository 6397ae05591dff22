using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>
/// Flow-based upscaling. A block is cut into fine cells and put into a permeameter along each axis in turn, with its other sides closed.
/// Its conductivity is the uniform one that passes as much water. It is a work space: upscale one block after another.
/// </summary>
internal sealed class Upscaling
{
    private readonly BandedLu equations = new();

    /// <summary>The factors by which a field multiplies a block's conductivity along x, y and z. A block may be flat.</summary>
    public Vector3D Factors(Vector3D low, Vector3D high, int subdivisions, Vector3D conductivity, Func<Vector3D, double> factorAt)
    {
        Vector3D size = high - low;
        int[] counts = [.. Enumerable.Range(0, 3).Select(axis => size[axis] > 1e-9 * size.Length ? subdivisions : 1)],
            strides = [1, counts[0], counts[0] * counts[1]];
        double[] factors = new double[strides[2] * counts[2]];
        for (int fine = 0; fine < factors.Length; fine++)
        {
            factors[fine] = factorAt(low + new Vector3D(Offset(fine, 0), Offset(fine, 1), Offset(fine, 2)));
        }

        double[] conductances = [.. Enumerable.Range(0, 3).Select(axis => counts[axis] > 1 ? conductivity[axis] / (size[axis] * size[axis]) : 0)];
        return new(Along(0), Along(1), Along(2));

        double Offset(int fine, int axis) => size[axis] * ((fine / strides[axis] % counts[axis]) + 0.5) / counts[axis];

        double Along(int axis) => counts[axis] > 1 ? Permeameter(axis, factors, counts, strides, conductances) : factors.Average();
    }

    /// <summary>Finite volumes with harmonic means between fine cells, under a head of 1 at the inlet and 0 at the outlet.</summary>
    private double Permeameter(int along, double[] factors, int[] counts, int[] strides, double[] conductances)
    {
        (double[] diagonal, double[] inlet) = (new double[factors.Length], new double[factors.Length]);
        equations.Clear(factors.Length, strides[Array.FindLastIndex(counts, count => count > 1)]);
        for (int fine = 0; fine < factors.Length; fine++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                (int place, int next) = (fine / strides[axis] % counts[axis], fine + strides[axis]);
                if (place < counts[axis] - 1)
                {
                    double between = conductances[axis] * 2 / ((1 / factors[fine]) + (1 / factors[next]));
                    equations.Set(fine, next, -between);
                    equations.Set(next, fine, -between);
                    (diagonal[fine], diagonal[next]) = (diagonal[fine] + between, diagonal[next] + between);
                }

                double toEnd = axis == along && (place == 0 || place == counts[axis] - 1) ? 2 * conductances[axis] * factors[fine] : 0;
                (diagonal[fine], inlet[fine]) = (diagonal[fine] + toEnd, inlet[fine] + (place == 0 ? toEnd : 0));
            }

            equations.Set(fine, fine, diagonal[fine]);
        }

        double[] heads = [.. inlet];
        equations.Factor();
        equations.Solve(heads);
        double discharge = heads
            .Select((head, fine) => fine / strides[along] % counts[along] == counts[along] - 1 ? 2 * factors[fine] * head : 0)
            .Sum();
        return discharge * counts[along] * counts[along] / factors.Length;
    }
}
