using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Shares the flow through an upright face between the cells above and below its edge, in proportion to coupling·kr. At a water table
/// nearly all of it passes below. An even share would sweep and disperse solutes in the dry cell above.
/// </summary>
internal sealed class FaceHalves
{
    private readonly FlowState state;
    private readonly ControlVolumes graph;

    /// <summary>By lateral link: the share of its coupling that comes from cells above it.</summary>
    private readonly double[] upperShare;

    /// <summary>By part: the mean kr above and below the node.</summary>
    private readonly (double Upper, double Lower)[] conductivity;

    public FaceHalves(FlowState state, WorkTeam team)
    {
        this.state = state;
        graph = state.Graph;
        upperShare = new double[graph.LateralLinks.Items.Length];
        conductivity = new (double, double)[graph.Parts.Length];
        team.For(Batches.Coarse(graph.MeshNodeCount), this, static (self, batch) => self.SumCouplings(batch));
    }

    public void Update(WorkTeam team) => team.For(graph.MeshNodeCount, this, static (self, batch) => self.Update(batch));

    /// <summary>A part's mean kr above and below its node.</summary>
    public (double Upper, double Lower) ConductivityOf(int part) => conductivity[part];

    public static bool LiesAbove(CellIntegrals cell, int pair) => cell.PlanAreas[cell.Pairs[pair].A] + cell.PlanAreas[cell.Pairs[pair].B] < 0;

    /// <summary>The factors on a lateral link's flow in the cells above and below it. Weighted by coupling, their mean is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Upper, double Lower) Weights(int link)
    {
        (_, int ownPart, int otherPart, _) = graph.LateralLinks.Items[link];
        double upper = conductivity[ownPart].Upper + conductivity[otherPart].Upper;
        double lower = conductivity[ownPart].Lower + conductivity[otherPart].Lower;
        double mean = (upperShare[link] * upper) + ((1 - upperShare[link]) * lower);
        return upper != lower && mean > 0 ? (upper / mean, lower / mean) : (1, 1);
    }

    private void SumCouplings(Batch batch)
    {
        var integrals = new CellIntegrals(graph.Mesh);
        foreach (int cell in CellBatches.Touching(graph.Mesh, batch))
        {
            integrals.Load(cell);
            ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
            ReadOnlySpan<double> couplings = integrals.Couple(graph.Conductivities[cell]);
            for (int pair = 0; pair < couplings.Length; pair++)
            {
                double twoPoint = couplings[pair] - (graph.CrossTermsOf(cell)?[pair] ?? 0);
                if (twoPoint > 0 && LiesAbove(integrals, pair))
                {
                    (int a, int b) = integrals.Pairs[pair];
                    AddUpperCoupling(nodes[a], nodes[b], graph.CellMaterials[cell], twoPoint, batch);
                    AddUpperCoupling(nodes[b], nodes[a], graph.CellMaterials[cell], twoPoint, batch);
                }
            }
        }
    }

    private void AddUpperCoupling(int node, int neighbour, int material, double coupling, Batch batch)
    {
        int link = batch.Contains(node) ? state.LateralLinks.Find(node, graph.PartOf(neighbour, material)) : -1;
        if (link >= 0)
        {
            upperShare[link] = Math.Min(upperShare[link] + (coupling / graph.LateralLinks.Items[link].Coupling), 1);
        }
    }

    private void Update(Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                conductivity[part] = (HalfMean(node, part, upperShare: 1), HalfMean(node, part, upperShare: 0));
            }
        }
    }

    private double HalfMean(int node, int part, double upperShare)
    {
        if (state.Profile[node].IsUniformAt(state.PressureHead[node]))
        {
            return state.HydraulicsOf(part).RelativeConductivity;
        }

        Part half = graph.Parts[part] with { UpperShare = upperShare, LowerShare = 1 - upperShare };
        LawTable law = state.Laws[half.Material];
        return HeightMean.Of(law, half, state.Profile[node], law.Sample(state.PressureHead[node])).RelativeConductivity;
    }
}
