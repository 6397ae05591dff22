using Suft3D.Meshes;

namespace Suft3D.Discretization.Wells;

/// <summary>Connects bores to every continuum. A well's index is that of the bulk ground, and each inlet is shared among the nodes of its vertex.</summary>
internal sealed class BoreConnector(Mesh mesh, Conductivities conductivities)
{
    private readonly ContinuumShares shares = new(mesh, conductivities);

    /// <summary>By cell of the uncut mesh.</summary>
    private Conductivities Bulk =>
        field ??= mesh.Continua.HasFissures
            ? new([], [], [.. Enumerable.Range(0, mesh.RockCellCount).Select(cell => conductivities.BulkOf(mesh, cell)), .. mesh.FractureCells.Select(cell => conductivities[cell])])
            : conductivities;

    /// <param name="screen">On the vertices.</param>
    /// <param name="radius">m.</param>
    public Bore Connect(Screen screen, double radius)
    {
        Bore bore = WellIndex.Connect(mesh.Continua.Uncut, Bulk, screen, radius);
        if (!mesh.Continua.IsCut)
        {
            return bore;
        }

        Inlet[] inlets =
        [
            .. from inlet in bore.Inlets
            from share in shares.Among(mesh.Continua.At(inlet.Node), tensor => PlanMetric.Conductivity(tensor))
            select inlet with
            {
                Node = share.Node,
                Ground = screen.AxisBeside(mesh, share.Node),
                Conductance = share.OfFlow * inlet.Conductance,
                Length = share.OfVolume * inlet.Length,
            },
        ];
        return new(screen with { Shares = shares.Spread(screen.Shares, mesh.Continua.At) }, radius, inlets, [.. bore.Neighbours.SelectMany(mesh.Continua.At)]);
    }
}
