using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The columns of a point in the ground: those of the rock or of a fracture that it lies on, and then those of any fissures.</summary>
internal static class PointSeries
{
    public static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model, OutputPoint point)
    {
        PointLocation rock = point.Location;
        PointLocation? fissures = FissuresAt(model.Mesh, point);
        IEnumerable<Probe<GroundSolvers>> own = Of(model, $"{point.Name}.", point.InFracture ?? rock, fissures is null ? [rock] : [rock, fissures]);
        IEnumerable<Probe<GroundSolvers>> ofFissures = fissures is null ? [] : Of(model, $"{point.Name}.{GroundFields.OfFissures}", fissures, [fissures]);
        return own.Concat(ofFissures).Select(probe => probe with { IsHere = rock.IsHere });
    }

    public static IEnumerable<Probe<GroundSolvers>> WaterTables(GroundModel model, OutputPoint point)
    {
        Mesh mesh = model.Mesh;
        NodeShares shares = point.Location.Shares;
        var line = new Lazy<NodeShares[]>(() =>
            VerticalLine.Through(mesh, new(shares.Average(node => mesh.Nodes[node].X), shares.Average(node => mesh.Nodes[node].Y), 0))
        );
        yield return In("", mesh.Continua.Flowing);
        if (FissuresAt(mesh, point) is not null)
        {
            yield return In(GroundFields.OfFissures, mesh.Continua.InFissures);
        }

        Probe<GroundSolvers> In(string prefix, Func<int, int> nodeOf)
        {
            var own = new Lazy<NodeShares[]>(() => [.. line.Value.DefaultIfEmpty(shares).Select(crossing => crossing.On(nodeOf))]);
            return new($"{point.Name}.{prefix}water_table", Dimension.Length, s => WaterTable.On(s.Flow.State, own.Value)) { IsHere = point.Location.IsHere };
        }
    }

    /// <summary>A place in the rock, and the same in its fissures if it has any.</summary>
    public static PointLocation[] WithFissures(Mesh mesh, PointLocation rock) =>
        mesh.Continua.TwinCellOf(rock.Cell) is not Continua.None and int twin ? [rock, new(twin, rock.Shares.On(mesh.Continua.TwinOf))] : [rock];

    public static bool HasFissures(Mesh mesh, PointLocation rock) => rock.IsHere && WithFissures(mesh, rock).Length > 1;

    private static PointLocation? FissuresAt(Mesh mesh, OutputPoint point) =>
        point.Location.IsHere ? WithFissures(mesh, point.Location).ElementAtOrDefault(1)
        : point.HasFissuresElsewhere ? PointLocation.Elsewhere
        : null;

    /// <param name="model">The ground.</param>
    /// <param name="prefix">Of each name.</param>
    /// <param name="place">Where heads and solutes are read.</param>
    /// <param name="bulk">Where the water content is, by shares of the volume. The first also gives the mobile water.</param>
    private static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model, string prefix, PointLocation place, PointLocation[] bulk)
    {
        double whole = bulk.Sum(part => model.Mesh.ShareOf(part.Cell));
        yield return At("pressure_head", Dimension.Length, (s, node, _) => s.Flow.State.PressureHead[node]);
        yield return At("head", Dimension.Length, (s, node, _) => s.Flow.State.Head[node] + s.Flow.State.Datum);
        yield return new($"{prefix}water_content", Dimension.None, s =>
            bulk.Sum(own => model.Mesh.ShareOf(own.Cell) / whole * Read(s, own, (s, _, part) => s.Flow.State.WaterContent(part)))
        );
        yield return new($"{prefix}mobile_water", Dimension.None, s =>
            Read(s, bulk[0], (s, _, part) => model.Materials[model.CellMaterials[bulk[0].Cell]].Split(s.Flow.State.HydraulicsOf(part)).Mobile)
        );
        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return At(solute.Name, Dimension.Concentration, (s, node, _) => s.Concentration(s.Plumes[index], node));
            yield return At($"{solute.Name}.immobile", Dimension.Concentration, (s, node, part) => s.ImmobileConcentration(s.Plumes[index], node, part, part + 1));
        }

        foreach ((int index, string output) in model.ReactionOutputs.Index())
        {
            yield return At(output, Dimension.None, (s, node, _) => s.Transport!.Outputs.ElementAt(index)[node]);
        }

        Probe<GroundSolvers> At(string name, Dimension dimension, Func<GroundSolvers, int, int, double> value) => new(prefix + name, dimension, s => Read(s, place, value));

        double Read(GroundSolvers solvers, PointLocation at, Func<GroundSolvers, int, int, double> value) =>
            at.Shares.Average(node => value(solvers, node, solvers.Flow.State.Graph.PartOf(node, model.CellMaterials[at.Cell])));
    }
}
