using System.Numerics.Tensors;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The columns of the budget: what is stored, and what has entered (positive) and left (negative) since time 0.</summary>
internal static class GroundBudget
{
    public static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model, IReadOnlyList<Port> ports) =>
        OfWater(ports)
            .Concat(
                model.Solutes.SelectMany(
                    (solute, index) =>
                        OfSolute(solute.Name, index)
                            .Concat(
                                SoluteLines.Of<GroundSolvers>(solute.Name, index, ports.Index().ToLookup(port => port.Item.Name, port => port.Index))
                            )
                )
            );

    private static IEnumerable<Probe<GroundSolvers>> OfWater(IReadOnlyList<Port> ports)
    {
        yield return Line("storage.pores", ByHeads(s => s.Flow.State.Storage.PoreWater()));
        yield return Line("storage.elastic", ByHeads(s => s.Flow.State.Storage.ElasticWater() - s.Flow.Budget.InitialElasticWater));
        yield return Line("storage.open", s => s.Flow.State.Storage.OpenWater());
        foreach ((int index, Port port) in ports.Index())
        {
            yield return Line($"{port.Name}.{port.Lines.In}", s => s.Flow.Budget[index].In);
            yield return Line($"{port.Name}.{port.Lines.Out}", s => -s.Flow.Budget[index].Out);
            if (port.HasEvaporation)
            {
                yield return Line($"{port.Name}.{port.Lines.Evaporation}", s => -s.Flow.Budget[index].Evaporation);
            }

            if (port.HasRunoff)
            {
                yield return Line($"{port.Name}.runoff", s => s.Flow.Budget[index].Runoff);
            }
        }

        yield return Line("error", s => s.Flow.Budget.Error().Volume);

        static Probe<GroundSolvers> Line(string name, Func<GroundSolvers, double> read) => new($"water.{name}", Dimension.Volume, read);
    }

    /// <summary>A sum over the mesh is kept for as long as the heads stay the same.</summary>
    private static Func<GroundSolvers, double> ByHeads(Func<GroundSolvers, double> read)
    {
        (long Revision, double Value) kept = (-1, 0);
        return s => (kept = kept.Revision == s.Flow.Step.Revision ? kept : (s.Flow.Step.Revision, read(s))).Value;
    }

    private static IEnumerable<Probe<GroundSolvers>> OfSolute(string solute, int index)
    {
        yield return Line("storage.mobile", (s, plume) => TensorPrimitives.Sum<double>(plume.Now.Mass.AsSpan(0, s.PoreWater!.Graph.NodeCount)));
        yield return Line("storage.immobile", (s, plume) => InStores(s, plume, isolated: false));
        yield return Line("storage.isolated", (s, plume) => InStores(s, plume, isolated: true));

        Probe<GroundSolvers> Line(string name, Func<GroundSolvers, ICarriedSolute, double> read) =>
            new($"{solute}.{name}", Dimension.Mass, s => s.Ranks.Sum(read(s, s.Plumes[index])));
    }

    /// <summary>Kinetic sites count as immobile.</summary>
    private static double InStores(GroundSolvers solvers, ICarriedSolute plume, bool isolated)
    {
        ControlVolumes graph = solvers.Flow.State.Graph;
        Transport.Porous.PoreWater pores = solvers.PoreWater!;
        double mass = 0;
        foreach (int node in plume.Reach.Members)
        {
            // A wall's layers count with its own node.
            for (int part = graph.PartStart[Math.Min(node, graph.NodeCount)]; node < graph.NodeCount && part < graph.PartStart[node + 1]; part++)
            {
                (int first, int end) = pores.Stores(part);
                (int firstIsolated, int endIsolated) = pores.IsolatedStores(part);
                for (int store = first; store < end; store++)
                {
                    mass += (store >= firstIsolated && store < endIsolated) == isolated ? pores.Layers.Sum(plume.Now.Mass, store) : 0;
                }
            }
        }

        return mass;
    }
}
