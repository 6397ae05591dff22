using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>
/// A screen that is read, and takes no part in the flow. Its level and its sample are means weighted by the transmissivity of each stretch,
/// which is what a narrow bore settles to, and what a slow pump draws.
/// </summary>
/// <param name="Name">In the series.</param>
/// <param name="Samples">Along its screen, in the rock and in any fissures. Only one rank has any.</param>
internal sealed record ObservationWell(string Name, (PointLocation Place, double Length)[] Samples)
{
    private const int SamplesInCell = 8;

    /// <summary>A screen that is dry all along still has a mean.</summary>
    private const double LeastConductivity = 1e-30;

    public static ObservationWell Lay(string name, Mesh mesh, Vector3D foot, double length)
    {
        IEnumerable<(PointLocation, double)> samples =
            from stretch in mesh.Verticals.At(foot)
            let bottom = Math.Max(stretch.FootLevel, foot.Z)
            let height = Math.Min(stretch.TopLevel, foot.Z + length) - bottom
            where height > 0 && mesh.AnswersFor(foot)
            from sample in Enumerable.Range(0, SamplesInCell)
            let rock = new PointLocation(stretch.Cell, stretch.At(bottom + (height * (sample + 0.5) / SamplesInCell)))
            from place in PointSeries.WithFissures(mesh, rock)
            select (place, height / SamplesInCell);
        return new(name, [.. samples]);
    }

    public IEnumerable<Probe<GroundSolvers>> Series(GroundModel model) => Probes(model).Select(probe => probe with { IsHere = Samples.Length > 0 });

    private IEnumerable<Probe<GroundSolvers>> Probes(GroundModel model)
    {
        yield return new($"{Name}.head", Dimension.Length, s => Mean(s, node => s.Flow.State.Head[node]) + s.Flow.State.Datum);
        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return new($"{Name}.{solute.Name}", Dimension.Concentration, s => Mean(s, node => s.Concentration(s.Plumes[index], node)));
        }
    }

    private double Mean(GroundSolvers solvers, Func<int, double> valueAt)
    {
        Flow.FlowState state = solvers.Flow.State;
        double sum = 0;
        double transmissivity = 0;
        foreach (((int cell, NodeShares shares), double length) in Samples)
        {
            SymmetricTensor conductivity = state.Graph.Conductivities[cell];
            double relative = state.Laws[state.Graph.CellMaterials[cell]].At(shares.Average(node => state.PressureHead[node])).RelativeConductivity;
            double weight = length * state.Graph.Mesh.ShareOf(cell) * Math.Sqrt(conductivity.Xx * conductivity.Yy) * Math.Max(relative, LeastConductivity);
            sum += weight * shares.Average(valueAt);
            transmissivity += weight;
        }

        return sum / transmissivity;
    }
}
