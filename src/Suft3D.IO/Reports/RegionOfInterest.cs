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
        Mesh mesh = model.Mesh;
        Well[] wells = [.. model.Flow.Boundaries.OfType<Well>()];
        Release? release = model.Solutes.SelectMany(solute => solute.Releases).FirstOrDefault(release => release.Rate is null);
        NodeShares? released = release?.Place ?? Array.Find(wells, well => well.Name == release?.Well)?.Screen.Shares;
        Vector3D[] places =
        [
            .. released is not null ? FirstOf(released, release!.Place is null ? mesh.Continua.Uncut : mesh) : concentration is not null ? Peak(model, concentration) : [],
            .. wells.SelectMany(well => FirstOf(well.Screen.Shares, mesh.Continua.Uncut)),
        ];
        Vector3D through = places.Length > 0 ? places[0] : 0.5 * (mesh.Lowest + mesh.Highest),
            extent = mesh.Highest - mesh.Lowest;
        Vector3D along = places
            .Select(place => (place - through) with { Z = 0 })
            .FirstOrDefault(step => step.Length > mesh.Tolerance, extent.Y > extent.X ? new(0, 1, 0) : new(1, 0, 0));
        return new(through, mesh.Dimension < 3 ? new(1, 0, 0) : (along.X + along.Y < 0 ? -1 * along : along).Direction);
    }

    private static Vector3D[] FirstOf(NodeShares shares, Mesh mesh) => mesh.Ranks.First([.. shares.Nodes.Take(1).Select(node => mesh.Nodes[node])]);

    /// <summary>The place of the highest concentration, if that stands out.</summary>
    private static Vector3D[] Peak(GroundModel model, double[] concentration)
    {
        int[] drawn = model.Mesh.Drawing.Nodes;
        int[] own = [.. Enumerable.Range(0, drawn.Length).Where(node => model.Mesh.Owns(drawn[node]))];
        int peak = own.DefaultIfEmpty().MaxBy(node => concentration[node]);
        (double highest, Vector3D place) = model.Ranks.AllGather((Value: own.Length > 0 ? concentration[peak] : 0, model.Mesh.Nodes[drawn[peak]])).MaxBy(found => found.Value);
        double mean = model.Ranks.Sum(own.Sum(node => concentration[node])) / model.Ranks.Sum(own.Length);
        return highest > 2 * mean ? [place] : [];
    }
}
