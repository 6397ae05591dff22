using System.Numerics.Tensors;
using Suft3D.Flow.Boundaries;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Reports;

/// <summary>What a picture of a mesh should show first.</summary>
internal static class RegionOfInterest
{
    private const int MostSolutes = 3;

    /// <summary>The last solutes, which for geochemistry are the elements.</summary>
    public static IEnumerable<Solute> Solutes(Model model) => model.Solutes.Where(solute => !solute.IsResidue).TakeLast(MostSolutes);

    /// <summary>The vertical plane from a source toward a well. The source is the first release, or else the place where the first solute stands out most.</summary>
    public static SectionLine Line(GroundModel model, double[]? concentration)
    {
        Mesh mesh = model.Geometry!.Value.Mesh;
        Well[] wells = [.. model.Flow.Boundaries.OfType<Well>()];
        Release? release = model.Solutes.SelectMany(solute => solute.Releases).FirstOrDefault(release => release.Rate is null);
        NodeShares? released = release?.Place?.On(model.Mesh.Continua.VertexOf) ?? Array.Find(wells, well => well.Name == release?.Well)?.Screen.Shares;
        bool standsOut = concentration is not null && concentration.Max() > 2 * concentration.Average();
        Vector3D[] places =
        [
            .. released is null ? [] : (Vector3D[])[mesh.Nodes[released.Nodes[0]]],
            .. released is null && standsOut ? [mesh.Nodes[TensorPrimitives.IndexOfMax<double>(concentration)]] : Array.Empty<Vector3D>(),
            .. wells.Select(well => mesh.Nodes[well.Screen.Shares.Nodes[0]]),
        ];
        Vector3D through = places.Length > 0 ? places[0] : 0.5 * (mesh.Lowest + mesh.Highest),
            extent = mesh.Highest - mesh.Lowest;
        Vector3D along = places
            .Select(place => (place - through) with { Z = 0 })
            .FirstOrDefault(step => step.Length > mesh.Tolerance, extent.Y > extent.X ? new(0, 1, 0) : new(1, 0, 0));
        return new(through, mesh.Dimension < 3 ? new(1, 0, 0) : (along.X + along.Y < 0 ? -1 * along : along).Direction);
    }
}
