using Suft3D.Flow;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Transport.Porous;

namespace Suft3D.Tests.Flow;

/// <summary>What is kept or tabulated for speed must be what the laws and the cells' integrals give.</summary>
public class ShortcutTests
{
    private const string Hillside = """
        version: 1
        mesh:
          layered:
            x: [0, 40]
            y: [0, 30]
            cell_size: 10
            bottom: 0
            layers:
              soil: {cells: 10, top: {points: [[0, 0, 12], [40, 0, 9], [0, 30, 11]]}}
              rock: {cells: 2, top: {points: [[0, 0, 2], [40, 0, 1], [0, 30, 3]]}}
        materials:
          soil: {preset: sandy-loam, dispersivity: {longitudinal: 1, transverse: 0.1}}
          rock: {where: rock, conductivity: 1e-5, retention: {model: saturated, theta_s: 0.1}, dispersivity: {longitudinal: 2, transverse: 0.3}}
        flow: {mode: transient, initial: {water_table: 7}, boundaries: {rain: {where: top, flux: 1e-7}}}
        solutes: {dye: {diffusion: 1e-9}}
        time: {end: 1}
        """;

    public static TheoryData<string> Shapes => ["hexahedra", "prisms", "tetrahedra"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void SubmergedRowsGiveWhatTheirLawsDo(string elements)
    {
        using var team = new WorkTeam(1);
        GroundModel model = Read(elements);
        FlowEquations kept = Assemble(model, team, 1, 2, 3);
        FlowEquations fresh = Assemble(model, team, 3);
        Assert.Contains(Enumerable.Range(0, model.NodeCount), node => kept.State.Marks.Around(node).IsSubmerged);
        Assert.Equal(fresh.Residual, kept.Residual);
        Assert.Equal(fresh.Jacobian.OffDiagonal, kept.Jacobian.OffDiagonal);

        // With the slightest added conductivity, every row goes by its laws.
        fresh.AddedConductivity = double.Epsilon;
        fresh.Evaluate(new NodeSet(model.NodeCount));
        Expect.SameCurve(fresh.EdgeFlow, kept.EdgeFlow, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TabulatedFluxesAndCouplingsAreThoseOfTheCells(string elements)
    {
        using var team = new WorkTeam(1);
        FlowState state = Assemble(Read(elements), team, 1).State;
        (FlowStep direct, Dispersion once) = Describe(isTabulated: false);
        (FlowStep tabulated, Dispersion often) = Describe(isTabulated: true);
        Assert.All(direct.CellFlux.Zip(tabulated.CellFlux), pair => Assert.InRange((pair.First - pair.Second).Length, 0, 1e-4 * pair.First.Length));
        Expect.SameCurve(once.Edges.Dispersion, often.Edges.Dispersion, 1e-6);
        Expect.SameCurve(once.Edges.Diffusion, often.Edges.Diffusion, 1e-6);

        (FlowStep Step, Dispersion Dispersion) Describe(bool isTabulated)
        {
            var step = new FlowStep(state.Graph.Pattern, []);
            var cells = new CellFlows(state, step, team);
            if (isTabulated)
            {
                cells.Tabulate();
            }

            cells.Update(withCorners: false);
            var dispersion = new Dispersion(state, step, new WallLayers(state, diffuses: true), state.Storage.MeanDrainable, isSteady: !isTabulated, team);
            dispersion.Integrate();
            return (step, dispersion);
        }
    }

    private static GroundModel Read(string elements) => Trial.ReadGround(Hillside, $"mesh.layered.elements={elements}");

    /// <summary>Assembles the equations for one set of random heads after another.</summary>
    private static FlowEquations Assemble(GroundModel model, WorkTeam team, params int[] seeds)
    {
        var state = new FlowState(model.Discretize(team), model.Materials);
        var equations = new FlowEquations(state, [], team) { InverseTimeStep = 1e-4 };
        foreach (int seed in seeds)
        {
            var random = new Random(seed);
            double level = 5 + (3 * random.NextDouble());
            for (int node = 0; node < model.NodeCount; node++)
            {
                state.Set(node, level - state.Elevation[node] + (0.3 * random.NextDouble()));
            }

            equations.UpdateProfiles();
            equations.Evaluate(new NodeSet(model.NodeCount));
        }

        return equations;
    }
}
