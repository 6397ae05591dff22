using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>
/// Lets retention follow a heterogeneous conductivity, with the scale λ = √(K/K*). Each law is read from a table of its own,
/// so cells are sorted into classes of λ, and each class becomes a further material of the same name.
/// </summary>
internal static class MillerScaling
{
    /// <summary>Of a class, in ln λ. A cell's suctions are thus within 2.5 % of their exact scaling. Its conductivity stays its own.</summary>
    private const double ClassWidth = 0.05;

    public static GroundModel Apply(GroundModel model, WorkTeam team)
    {
        if (!model.Heterogeneities.Values.Any(heterogeneity => heterogeneity.ScalesRetention))
        {
            return model;
        }

        SymmetricTensor[] conductivities = model.LayConductivities(team)!;
        List<Material> materials = [.. model.Materials];
        List<int> originals = [.. Enumerable.Range(0, materials.Count)];
        Dictionary<(int Material, int Class), int> classes = [];
        (int Material, int Class)?[] ofCells = [.. Enumerable.Range(0, model.CellMaterials.Length).Select(ClassOf)];

        // Every rank numbers the classes alike, whichever of them its own cells have.
        foreach ((int original, int step) in model.Ranks.Concat([.. ofCells.OfType<(int, int)>().Distinct()]).Distinct().Order())
        {
            classes[(original, step)] = materials.Count;
            materials.Add(materials[original] with { Retention = new MillerScaled(materials[original].Retention, Math.Exp(step * ClassWidth)) });
            originals.Add(original);
        }

        int[] cellMaterials = [.. ofCells.Zip(model.CellMaterials, (kind, original) => kind is null ? original : classes[kind.Value])];
        return model with
        {
            Materials = materials,
            CellMaterials = cellMaterials,
            CellConductivities = conductivities,
            OriginalMaterials = originals,
            Flow = model.Flow with { Initial = InClasses(model.Flow.Initial, originals) },
            Solutes = [.. model.Solutes.Select(solute => InClasses(solute, originals))],
        };

        (int Material, int Class)? ClassOf(int cell)
        {
            int original = model.CellMaterials[cell];
            return model.Heterogeneities.GetValueOrDefault(original)?.ScalesRetention == true
                ? (original, (int)Math.Round(0.5 * MeanLogRatio(conductivities[cell], model.Materials[original].Conductivity, model.Mesh.Dimension) / ClassWidth))
                : null;
        }
    }

    /// <summary>Upscaling gives each axis its own factor. A column has only z, and a section has no y.</summary>
    private static double MeanLogRatio(in SymmetricTensor cell, in SymmetricTensor mean, int dimension)
    {
        double sum = Math.Log(cell.Zz / mean.Zz);
        sum += dimension > 1 ? Math.Log(cell.Xx / mean.Xx) : 0;
        sum += dimension > 2 ? Math.Log(cell.Yy / mean.Yy) : 0;
        return sum / dimension;
    }

    private static Func<Vector3D, int, double>? InClasses(Func<Vector3D, int, double>? initial, List<int> originals) =>
        initial is null ? null : (place, material) => initial(place, originals[material]);

    private static Solute InClasses(Solute solute, List<int> originals) =>
        solute with
        {
            Initial = InClasses(solute.Initial, originals),
            InitialImmobile = InClasses(solute.InitialImmobile, originals),
            DecayByMaterial = solute.DecayByMaterial is { } rates ? originals.ConvertAll(original => rates[original]) : null,
            Sorption =
            [
                .. from sorption in solute.Sorption
                from material in Enumerable.Range(0, originals.Count)
                where originals[material] == sorption.Material
                select sorption with
                {
                    Material = material,
                },
            ],
        };
}
