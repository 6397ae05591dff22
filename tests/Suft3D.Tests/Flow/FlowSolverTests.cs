using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Tests.Flow;

public class FlowSolverTests
{
    private const string Site = """
        version: 1
        units: {time: d}
        mesh: {box: {x: &side {from: 0, to: 4, cells: 4}, y: *side, z: {from: 0, to: 3, cells: 18}}}
        materials:
          loam: {preset: loam, specific_storage: 1e-4, dispersivity: {longitudinal: 0.2, transverse: 0.02}}
          chalk: {where: {z: [0, 1.5]}, preset: hesbaye-chalk, partition: {model: dynamic, ratio: 0.02, exchange: 0.01}}
        flow:
          mode: transient
          initial: {water_table: 1}
          boundaries:
            rain: {where: {group: top, x: [0, 2]}, flux: 0.1}
            river: {where: xmax, water_level: 1}
        wells: {pump: {at: [1, 2], screen: [0, 2], rate: -0.5, radius: 0.05}}
        solutes: {salt: {inflow: {rain: 1}}}
        time: {end: 4}
        output: {series: {every: 0.25}, fields: none, points: {p: [1, 1, 2.5]}}
        """;

    private static readonly string[] Larger =
    [
        "mesh.box={x: &side {from: 0, to: 4, cells: 20}, y: *side, z: {from: 0, to: 3, cells: 18}}",
        "time.end=0.5",
    ];

    [Fact]
    public void TheJacobianAgreesWithFiniteDifferences()
    {
        GroundModel model = Trial.ReadGround(
            Site,
            "mesh.box.elements=tetrahedra",
            "materials.loam.conductivity=[[2, 1, 0.5], [1, 3, 0], [0.5, 0, 1]]",
            "flow.boundaries.base={where: bottom, free_drainage: true}",
            "flow.boundaries.river={where: xmax, leakage: {head: 1, leakance: 1, bed: 0.5}}",
            "flow.boundaries.grass={where: {z: [2, 3]}, roots: {transpiration: 1, feddes: [10, 9, -0.5, -9]}}"
        );
        using var team = new WorkTeam(1);
        var state = new FlowState(model.Discretize(team), model.Materials);
        var equations = new FlowEquations(state, model.Flow.Boundaries, team) { InverseTimeStep = 1e-3 };
        var random = new Random(3);
        double[] heads = Array.ConvertAll(state.Elevation, z => 0.7 - z + random.NextDouble()),
            direction = Array.ConvertAll(heads, _ => random.NextDouble() - 0.5);
        equations.Terms.ForEach(term => term.Begin(new Period(0, 1000)));
        double[] differences = [.. Residual(1e-6).Zip(Residual(-1e-6), (above, below) => (above - below) / 2e-6)];
        Residual(0);
        for (int node = 0; node < heads.Length; node++)
        {
            double slope =
                (equations.Jacobian.Diagonal[node] * direction[node])
                + state
                    .Graph.Pattern.Neighbours(node)
                    .ToArray()
                    .Sum(other => equations.Jacobian.OffDiagonal[state.Graph.Pattern.Slot(node, other)] * direction[other]);
            Assert.Equal(differences[node], slope, 1e-5 * Math.Abs(equations.Jacobian.Diagonal[node]));
        }

        double[] Residual(double shift)
        {
            Array.ForEach([.. Enumerable.Range(0, heads.Length)], node => state.Set(node, heads[node] + (shift * direction[node])));
            equations.Evaluate(new NodeSet(heads.Length));
            return [.. equations.Residual];
        }
    }

    [Theory]
    [InlineData("solver.nonlinear=picard")]
    [InlineData("solver.nonlinear=picard-newton")]
    [InlineData("solver.targets={saturation: 0.005}")]
    public void EverySchemeAgreesWithNewton(string setting)
    {
        (Trial newton, Trial other) = (Trial.Of(Site, "solver.max_step=0.01"), Trial.Of(Site, "solver.max_step=0.01", setting));
        Assert.NotEqual(newton.Result.Counts, other.Result.Counts);
        Assert.All((string[])["p.pressure_head", "p.salt", "river.volume"], column => Expect.SameCurve(newton[column], other[column], 0.003));
    }

    [Fact]
    public void ResultsDoNotDependOnTheThreadCount()
    {
        GroundModel model = Trial.ReadGround(Site, Larger);
        Assert.Equal(Trial.Of(model).Result.Series.Values, Trial.Of(model, threads: 3).Result.Series.Values);
    }

    /// <summary>A well between grid lines ties four columns of nodes to one bore.</summary>
    [Fact]
    public void AWellBetweenGridLinesIsNoHarderToSolve()
    {
        Assert.InRange(Iterations(61), 1, 2 * Iterations(60));

        static long Iterations(int cells) =>
            Trial
                .OfCase(
                    "acceptance/converging-tracer/deck.yaml",
                    [.. "xyz".Select(axis => $"mesh.box.{axis}.cells={cells}"), "solutes=null", "materials.chalk.dispersivity=null"]
                )
                .Result.Counts.FlowLinearIterations;
    }

    [Fact]
    public void MapCoordinatesGiveTheSameAnswerAsTheOrigin()
    {
        Trial local = Trial.Of(Site, "mesh.box.elements=prisms"),
            mapped = Trial.Of(
                Site,
                "mesh.box={x: {from: 615850, to: 615854, cells: 4}, y: {from: 5846925, to: 5846929, cells: 4}, z: {from: 758, to: 761, cells: 18}, elements: prisms}",
                "materials.chalk.where.z=[758, 759.5]",
                "flow.initial.water_table=759",
                "flow.boundaries.rain.where.x=[615850, 615852]",
                "flow.boundaries.river.water_level=759",
                "wells.pump.at=[615851, 5846927]",
                "wells.pump.screen=[758, 760]",
                "output.points.p=[615851, 5846926, 760.5]"
            );
        Assert.All((string[])["p.pressure_head", "p.salt", "river.volume"], column => Expect.SameCurve(local[column], mapped[column], 1e-5));
    }

    /// <summary>Work arrays grow with the active region, so a few steps allocate. Most allocate nothing at all.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStepAllocatesNothing(bool isColumn)
    {
        string[] column =
        [
            "mesh.box={z: {from: 0, to: 3, cells: 60}}",
            "wells=null",
            "flow.boundaries={rain: {where: top, atmosphere: {rain: 1}}, base: {where: bottom, free_drainage: true}}",
            "time.end=0.5",
        ];
        var meter = new AllocationMeter();
        Simulation.Run(
            Trial.Read(Site, [.. isColumn ? column : Larger, "solver.max_step=0.01"]).Model,
            meter,
            cancellation: TestContext.Current.CancellationToken
        );
        long[] bytes = [.. meter.Totals.Zip(meter.Totals.Skip(1), (before, after) => after - before)];
        Assert.True(bytes.Count(allocated => allocated == 0) > 0.7 * bytes.Length, string.Join(' ', bytes));
    }

    private sealed class AllocationMeter : RunObserver
    {
        public List<long> Totals { get; } = new(10_000);

        public override void OnProgress(double time) => Totals.Add(GC.GetAllocatedBytesForCurrentThread());
    }
}
