using System.Diagnostics;
using System.Numerics.Tensors;
using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Benchmarks;

/// <summary>The sparse product against a streaming sum of vectors, on one thread and on data far larger than the caches.</summary>
internal static class Bandwidth
{
    public static void Measure()
    {
        using var team = new WorkTeam(1);
        double[] lines = BoxMesh.Lines(0, 1, 159);
        Mesh mesh = BoxMesh.Build(lines, lines, lines, CellShape.Hexahedron);
        SparsePattern pattern = Discretizer.Build(mesh, new(new int[mesh.CellCount], [SymmetricTensor.Isotropic(1)]), [false], [], team).Pattern;
        var matrix = new SparseMatrix(pattern);
        Array.Fill(matrix.Diagonal, 6);
        Array.Fill(matrix.OffDiagonal, -1);
        var packed = new PackedMatrix(team);
        packed.Pack(matrix, new NodeSet(pattern.Size));
        double[] x = Ones(pattern.Size),
            product = Ones(pattern.Size),
            a = Ones(4 * pattern.Size),
            b = Ones(a.Length),
            sum = Ones(a.Length);

        // Each array counts once: 8 bytes an entry, and for a row two starts, the diagonal, x and the product.
        double sparse = Rate((8.0 * pattern.SlotCount) + (32.0 * pattern.Size), () => packed.Multiply(x, product));
        double plain = Rate(24.0 * a.Length, () =>
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] = a[i] + (3 * b[i]);
            }
        });
        double tuned = Rate(24.0 * a.Length, () => TensorPrimitives.MultiplyAdd(b, 3, a, sum));
        Console.WriteLine(
            $"Sparse product {sparse:F1} GB/s: {sparse / plain:P0} of a plain loop's {plain:F1}, and {sparse / tuned:P0} of the {tuned:F1} of one with vector, non-temporal stores"
        );
    }

    private static double[] Ones(int length) => [.. Enumerable.Repeat(1.0, length)];

    private static double Rate(double bytes, Action pass) =>
        Enumerable
            .Range(0, 40)
            .Max(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                pass();
                return bytes / Stopwatch.GetElapsedTime(start).TotalNanoseconds;
            });
}
