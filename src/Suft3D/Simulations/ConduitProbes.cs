using System.Numerics.Tensors;
using Suft3D.Conduits;
using Suft3D.Flow;

namespace Suft3D.Simulations;

/// <summary>The columns and fields of a conduit's results.</summary>
internal static class ConduitProbes
{
    public static IEnumerable<Probe<ConduitSolvers>> Series(ConduitModel model) =>
        from point in model.Points
        from quantity in Quantities(model, point.Station.Line.Branch.Zones)
        select new Probe<ConduitSolvers>($"{point.Name}.{quantity.Name}", quantity.Dimension, s => quantity.Read(s, point.Station));

    /// <summary>A zone's field is NaN on the branches that do not have that zone.</summary>
    public static NodeField[] Fields(ConduitModel model, ConduitSolvers solvers) =>
        [
            .. Quantities(model, model.Grid.Zones)
                .Select(quantity => new NodeField(
                    quantity.Name,
                    quantity.Dimension,
                    [.. model.Grid.Branches.SelectMany(line => line.Distances.Select(distance => quantity.Read(solvers, line.At(distance))))]
                )),
        ];

    public static IEnumerable<Probe<ConduitSolvers>> Budget(ConduitModel model, IReadOnlyList<Port> ports)
    {
        ILookup<string, int> groups = ports.Index().ToLookup(port => ConduitGraph.BudgetName(port.Item), port => port.Index);
        foreach (IGrouping<string, int> group in groups)
        {
            yield return new($"water.{group.Key}.in", Dimension.Volume, s => group.Sum(port => s.Flow.Entered[port]));
            yield return new($"water.{group.Key}.out", Dimension.Volume, s => -group.Sum(port => s.Flow.Left[port]));
        }

        foreach ((int index, string solute) in model.Solutes.Select(solute => solute.Name).Index())
        {
            yield return new($"{solute}.storage.water", Dimension.Mass, s =>
                TensorPrimitives.Sum<double>(s.Plumes[index].Now.Mass.AsSpan(..model.NodeCount))
            );
            yield return new($"{solute}.storage.sediment", Dimension.Mass, s =>
                TensorPrimitives.Sum<double>(s.Plumes[index].Now.Mass.AsSpan(model.NodeCount..))
            );
            foreach (Probe<ConduitSolvers> line in SoluteLines.Of<ConduitSolvers>(solute, index, groups))
            {
                yield return line;
            }
        }
    }

    private static IEnumerable<(string Name, Dimension Dimension, Func<ConduitSolvers, Station, double> Read)> Quantities(
        ConduitModel model,
        IReadOnlyList<Zone> zones
    )
    {
        yield return ("flow", Dimension.Discharge, (s, at) =>
            Enumerable.Range(0, at.Line.Branch.Zones.Length).Sum(zone => at.Read(zone, s.Flow.Discharge))
        );
        foreach ((int index, string solute) in model.Solutes.Select(solute => solute.Name).Index())
        {
            yield return (solute, Dimension.Concentration, (s, at) => FlowWeighted(at, s.Flow.Discharge, s.Plumes[index].Now.Concentration));
            foreach (Zone zone in zones)
            {
                yield return ($"{zone.Name}.{solute}", Dimension.Concentration, (s, at) =>
                    at.Line.PlaceOf(zone) is >= 0 and int place ? at.Read(place, s.Plumes[index].Now.Concentration) : double.NaN
                );
                if (
                    model.Grid.Branches.Any(line =>
                        line.PlaceOf(zone) is >= 0 and int place && line.Branch.Reaches.Any(reach => reach.Zones[place].Sediment is not null)
                    )
                )
                {
                    yield return ($"{zone.Name}.{solute}.sorbed", Dimension.None, (s, at) =>
                        at.Line.PlaceOf(zone) is >= 0 and int place ? Sorbed(at, place, s, index) : double.NaN
                    );
                }
            }
        }
    }

    /// <summary>Where nothing flows, the zones count by their areas.</summary>
    private static double FlowWeighted(Station at, double[] discharge, double[] concentration)
    {
        double flow = 0,
            load = 0,
            area = 0,
            mass = 0;
        for (int zone = 0; zone < at.Line.Branch.Zones.Length; zone++)
        {
            (double own, double section, double value) = (at.Read(zone, discharge), at.Reach.Zones[zone].Area, at.Read(zone, concentration));
            (flow, load, area, mass) = (flow + own, load + (own * value), area + section, mass + (section * value));
        }

        return flow > 0 ? load / flow : mass / area;
    }

    private static double Sorbed(Station at, int zone, ConduitSolvers solvers, int solute) =>
        at.Reach.Zones[zone].Sediment is { } sediment
            ? sediment.Distribution * at.Shares(zone).Average(node => solvers.Plumes[solute].Now.Concentration[solvers.Flow.Graph.StoreStart[node]])
            : 0;
}
