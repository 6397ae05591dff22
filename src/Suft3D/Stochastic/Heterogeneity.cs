using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>How a material's conductivity varies within it.</summary>
/// <param name="Factor">At each place, the factor on the material's conductivity.</param>
/// <param name="Subdivisions">Each cell is upscaled from so many samples along each axis. With 1, it takes the value at its centre.</param>
internal sealed record Heterogeneity(Func<Vector3D, double> Factor, int Subdivisions)
{
    /// <summary>Whether the retention law follows the conductivity, as in similar media.</summary>
    public bool ScalesRetention { get; init; }

    /// <summary>What gives the factor, if it is random.</summary>
    public LogNormalField? Field { get; private init; }

    public static Heterogeneity Of(LogNormalField field, int subdivisions) => new(field.Factor(), subdivisions) { Field = field };

    public Heterogeneity With(LogNormalField field) => this with { Factor = field.Factor(), Field = field };

    /// <summary>The conductivity of every cell.</summary>
    public static SymmetricTensor[] Lay(Mesh mesh, Conductivities uniform, IReadOnlyDictionary<int, Heterogeneity> byMaterial, WorkTeam team)
    {
        var tensors = new SymmetricTensor[mesh.CellCount];
        team.For(mesh.CellCount, tensors, (tensors, batch) =>
        {
            var upscaling = new Upscaling();
            for (int cell = batch.From; cell < batch.To; cell++)
            {
                tensors[cell] = byMaterial.GetValueOrDefault(uniform.CellMaterials[cell])?.In(mesh, cell, uniform[cell], upscaling) ?? uniform[cell];
            }
        });
        return tensors;
    }

    private SymmetricTensor In(Mesh mesh, int cell, in SymmetricTensor mean, Upscaling upscaling)
    {
        if (Subdivisions == 1)
        {
            return Factor(mesh.Centre(mesh.NodesOf(cell))) * mean;
        }

        (Vector3D low, Vector3D high) = Mesh.Bounds(mesh.Corners(cell, stackalloc Vector3D[ReferenceCell.MostCorners]));
        return mean.Scaled(upscaling.Factors(low, high, Subdivisions, mean.Diagonal, Factor));
    }
}
