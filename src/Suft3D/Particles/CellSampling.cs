using System.Numerics.Tensors;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>Puts a particle at random into the piece of a cell, or of one of its sides, that belongs to one corner's control volume.</summary>
internal static class CellSampling
{
    public static void PutInCell(this CellGeometry geometry, ref Particle particle, int cell, int corner) =>
        Put(geometry, ref particle, cell, geometry.Mesh.Shapes[cell], null, corner - geometry.CornerStart[cell]);

    /// <summary>Here the corner is counted within the side.</summary>
    public static void PutOnSide(this CellGeometry geometry, ref Particle particle, int side, int corner)
    {
        int[] corners = geometry.CornersOf(side);
        Put(
            geometry,
            ref particle,
            geometry.Sides[side].Cell,
            corners.Length > 1 ? ReferenceCell.OfFace(corners.Length).Shape : null,
            corners,
            corner
        );
    }

    private static void Put(CellGeometry geometry, ref Particle particle, int cell, CellShape? shape, int[]? among, int corner)
    {
        ReadOnlySpan<Vector3D> places = geometry.Mesh.Corners(cell, stackalloc Vector3D[ReferenceCell.MostCorners]);
        Span<double> weights = stackalloc double[among?.Length ?? places.Length];
        do
        {
            Draw(shape, weights, ref particle.Random);
        } while (TensorPrimitives.IndexOfMax<double>(weights) != corner);

        (particle.Cell, particle.Position) = (cell, places[0]);
        for (int k = 0; k < weights.Length; k++)
        {
            particle.Position += weights[k] * (places[among?[k] ?? k] - places[0]);
        }
    }

    /// <summary>The shape functions at a point drawn evenly from a reference cell.</summary>
    private static void Draw(CellShape? shape, Span<double> weights, ref RandomStream random)
    {
        if (shape is CellShape.Prism or CellShape.Hexahedron or CellShape.Pyramid)
        {
            Span<double> plan = weights[..(shape == CellShape.Prism ? 3 : 4)];
            Draw(ReferenceCell.OfFace(plan.Length).Shape, plan, ref random);
            double below = shape == CellShape.Pyramid ? Math.Cbrt(random.Uniform()) : random.Uniform();
            for (int k = plan.Length; k < weights.Length; k++)
            {
                weights[k] = (1 - below) * (shape == CellShape.Pyramid ? 1 : plan[k - plan.Length]);
            }

            TensorPrimitives.Multiply(plan, below, plan);
        }
        else if (shape == CellShape.Quadrilateral)
        {
            (double x, double y) = (random.Uniform(), random.Uniform());
            (weights[0], weights[1], weights[2], weights[3]) = ((1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y);
        }
        else
        {
            // Exponential values, scaled to add up to 1, fill a simplex evenly.
            for (int k = 0; k < weights.Length; k++)
            {
                weights[k] = random.Exponential();
            }

            TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
        }
    }
}
