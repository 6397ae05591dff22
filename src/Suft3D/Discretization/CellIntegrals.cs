using System.Runtime.CompilerServices;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>
/// One cell's lumped volumes ∫Ni and couplings -∫∇Ni·T∇Nj for any tensor T. It is a work space: load one cell after another.
/// </summary>
/// <remarks>
/// Gradients are sampled at the corners, which keeps the stencil compact and flat cells free of negative couplings.
/// They are then shifted to have the cell's exact mean, so a linear field is exact on distorted cells too.
/// Pyramids, and cells that fold at a corner, use Gauss points.
/// </remarks>
internal sealed class CellIntegrals(Mesh mesh)
{
    private const int Most = ReferenceCell.MostCorners;

    private static readonly Vector3D[] BrickSpans =
    [
        .. ReferenceCell
            .Of(CellShape.Hexahedron)
            .Pairs.Select(pair => ReferenceCell.Of(CellShape.Hexahedron).Corners[pair.B] - ReferenceCell.Of(CellShape.Hexahedron).Corners[pair.A]),
    ];

    /// <summary>For each pair of a brick's corners: which of xx, yy, zz, xy, xz, yz couples it (6 for none), and with which sign.</summary>
    private static readonly (int Component, double Sign)[] BrickTerms = Array.ConvertAll(BrickSpans, span => span switch
        {
            (_, 0, 0) => (0, 1.0),
            (0, _, 0) => (1, 1),
            (0, 0, _) => (2, 1),
            (_, _, 0) => (3, span.X * span.Y),
            (_, 0, _) => (4, span.X * span.Z),
            (0, _, _) => (5, span.Y * span.Z),
            _ => (6, 0),
        });

    private readonly Vector3D[] corners = new Vector3D[Most],
        gradients = new Vector3D[Most * Most],
        means = new Vector3D[Most];
    private readonly double[] volumes = new double[Most],
        planAreas = new double[Most],
        weights = new double[Most],
        couplings = new double[ReferenceCell.MostPairs];
    private int count,
        samples;
    private double largestDeterminant;
    private bool isBrick;
    private bool isEmbedded;
    private double share;

    public (int A, int B)[] Pairs { get; private set; } = [];

    public ReadOnlySpan<Vector3D> Corners => corners.AsSpan(0, count);

    public ReadOnlySpan<double> Volumes => volumes.AsSpan(0, count);

    /// <summary>∫∂Ni/∂z: the area that each corner stands for, seen from above (m²). It is negative if the cell lies above the corner.</summary>
    public ReadOnlySpan<double> PlanAreas => planAreas.AsSpan(0, count);

    public double Volume { get; private set; }

    /// <summary>A hexahedron whose own axes are x, y and z.</summary>
    public static bool IsBrick(ReadOnlySpan<Vector3D> c) =>
        c.Length == 8
        && IsAt(c[1], c[6].X, c[0].Y, c[0].Z)
        && IsAt(c[3], c[0].X, c[6].Y, c[0].Z)
        && IsAt(c[4], c[0].X, c[0].Y, c[6].Z)
        && IsAt(c[7], c[0].X, c[6].Y, c[6].Z)
        && IsAt(c[5], c[6].X, c[0].Y, c[6].Z)
        && IsAt(c[2], c[6].X, c[6].Y, c[0].Z);

    public void Load(int cell)
    {
        ReferenceCell reference = mesh.Reference(cell);
        (Pairs, count) = (reference.Pairs, mesh.Corners(cell, corners).Length);
        isBrick = IsBrick(Corners);
        isEmbedded = cell >= mesh.SolidCellCount;
        share = mesh.ShareOf(cell);
        if (isBrick)
        {
            Vector3D size = corners[6] - corners[0];
            Volume = share * size.X * size.Y * size.Z;
            Array.Fill(volumes, Volume / 8);
            planAreas.AsSpan(..4).Fill(-0.25 * share * size.X * size.Y);
            planAreas.AsSpan(4..).Fill(0.25 * share * size.X * size.Y);
            return;
        }

        SampleGaussPoints(reference);
        for (int corner = 0; corner < count; corner++)
        {
            planAreas[corner] = means[corner].Z;
        }

        if (reference.Shape is CellShape.Quadrilateral or CellShape.Prism or CellShape.Hexahedron && !SampleCorners(reference))
        {
            SampleGaussPoints(reference);
        }
    }

    /// <summary>The couplings of the loaded cell, in the order of <see cref="Pairs"/>. They hold until the next call.</summary>
    public ReadOnlySpan<double> Couple(in SymmetricTensor tensor)
    {
        Span<double> result = couplings.AsSpan(0, Pairs.Length);
        if (isBrick)
        {
            (double x, double y, double z) = corners[6] - corners[0];
            ReadOnlySpan<double> terms =
            [
                tensor.Xx * y * z / x,
                tensor.Yy * x * z / y,
                tensor.Zz * x * y / z,
                tensor.Xy * z,
                tensor.Xz * y,
                tensor.Yz * x,
                0,
            ];
            double quarter = 0.25 * share;
            for (int pair = 0; pair < result.Length; pair++)
            {
                result[pair] = quarter * BrickTerms[pair].Sign * terms[BrickTerms[pair].Component];
            }

            return result;
        }

        result.Clear();
        for (int sample = 0; sample < samples; sample++)
        {
            ReadOnlySpan<Vector3D> gradient = gradients.AsSpan(sample * count, count);
            for (int b = 1, pair = 0; b < gradient.Length; b++)
            {
                Vector3D flux = weights[sample] * (tensor * gradient[b]);
                for (int a = 0; a < b; a++)
                {
                    result[pair++] -= gradient[a].Dot(flux);
                }
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAt(in Vector3D corner, double x, double y, double z) => corner.X == x && corner.Y == y && corner.Z == z;

    private void SampleGaussPoints(ReferenceCell reference)
    {
        Array.Clear(volumes);
        Array.Clear(means);
        (samples, Volume, largestDeterminant) = (reference.GaussPoints.Length, 0, 0);
        for (int sample = 0; sample < samples; sample++)
        {
            ShapeFunctions point = reference.GaussPoints[sample];
            var frame = CellFrame.At(Corners, point, reference.Dimension, isEmbedded);
            double radius = 0;
            for (int a = 0; a < count; a++)
            {
                radius += point.Values[a] * corners[a].X;
            }

            largestDeterminant = double.MaxNative(largestDeterminant, frame.Determinant);
            Volume += weights[sample] = reference.GaussWeight * frame.Determinant * mesh.Breadth(radius) * share;
            for (int a = 0; a < count; a++)
            {
                volumes[a] += weights[sample] * point.Values[a];
                means[a] += weights[sample] * (gradients[(sample * count) + a] = frame.Gradient(point.Slopes[a]));
            }
        }
    }

    private bool SampleCorners(ReferenceCell reference)
    {
        samples = count;
        for (int sample = 0; sample < count; sample++)
        {
            ShapeFunctions point = reference.CornerPoints[sample];
            var frame = CellFrame.At(Corners, point, reference.Dimension, isEmbedded);
            if (frame.Determinant < 0.02 * largestDeterminant)
            {
                return false;
            }

            weights[sample] = volumes[sample];
            for (int a = 0; a < count; a++)
            {
                means[a] -= weights[sample] * (gradients[(sample * count) + a] = frame.Gradient(point.Slopes[a]));
            }
        }

        for (int a = 0; a < count; a++)
        {
            Vector3D shift = means[a] / Volume;
            for (int sample = 0; sample < count; sample++)
            {
                gradients[(sample * count) + a] += shift;
            }
        }

        return true;
    }
}
