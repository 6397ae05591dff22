using Suft3D.Simulations;

namespace Suft3D.Verification;

/// <summary>The flow's steps in time, and the rows that they pass.</summary>
public class FlowStepTests
{
    /// <summary>Nodes that lie a metre apart, and store a cubic metre for each metre of head. The middle one of three has dH/dt = 2·(end - H).</summary>
    private const string Confined = """
        version: 1
        mesh: {box: {z: {from: 0, to: 2, cells: 2}}}
        materials: {rock: {conductivity: 1e-3, specific_storage: 1e-3, retention: {model: saturated, theta_s: 0.3}}}
        flow:
          mode: transient
          initial: {water_table: 10}
          boundaries:
            top: {where: top, head: {linear: [[0, 10], [1, 11]]}}
            base: {where: bottom, head: {linear: [[0, 10], [1, 11]]}}
        time: {end: 1}
        output: {series: {at: [1]}, fields: none, points: {p: [1]}}
        """;

    private const string Loam = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 2, cells: 40}}}
        materials: {soil: {conductivity: 0.3, retention: {model: gardner, alpha: 2, theta_r: 0.05, theta_s: 0.4}}}
        flow:
          mode: transient
          initial: {water_table: 0}
          boundaries:
            rain: {where: top, flux: {linear: [[0, 0], [4, 0.2]]}}
            base: {where: bottom, pressure_head: 0}
        time: {end: 4}
        output: {series: {at: [4]}, fields: none, points: {p: [1]}}
        """;

    private static readonly string[] Dye = ["materials.soil.dispersivity={longitudinal: 0.1}", "solutes.dye={inflow: {rain: 1}}"];

    [Fact]
    [Verifies("Order in time", "Flow: a node between two rising heads, with 40 and 80 steps", "Exact")]
    public void ConfinedFlowIsSecondOrder()
    {
        double exact = 11 - (0.5 * (1 - Math.Exp(-2)));
        AssertSecondOrder(Error(40), Error(80));

        double Error(int steps) => WithSteps(Confined, 1.0 / steps)["p.head"][^1] - exact;
    }

    [Fact]
    [Verifies("Order in time", "Flow: the outflow of a soil under rising rain, with 40, 80 and 160 steps", "Richardson's estimate")]
    public void UnsaturatedFlowIsSecondOrder()
    {
        string[] storm = ["flow.boundaries.rain.flux={linear: [[0, 0], [1, 0.2]]}", "time.end=1", "output.series={at: [1]}", "solver.flow_tolerance=0.5"];
        double[] found = [.. ((int[])[40, 80, 160]).Select(steps => WithSteps(Loam, 1.0 / steps, storm)["base.volume"][^1])];
        AssertSecondOrder(found[0] - found[1], found[1] - found[2]);
    }

    /// <summary>The hard case. Each cell's water is averaged by the pressure profile of the step's start, which leaves a small error of first order.</summary>
    [Fact]
    [Verifies("Order in time", "Flow: the same under slow rain, where lagged profiles leave first order; 40 steps against 640", "A run with short steps")]
    public void WhatLaggedProfilesLeaveIsSmall()
    {
        Trial coarse = WithSteps(Loam, 4.0 / 40);
        Trial fine = WithSteps(Loam, 4.0 / 640);
        Assert.All((string[])["base.volume", "p.pressure_head"], column => Expect.Near(fine[column][^1], coarse[column][^1], 1e-3));
    }

    [Fact]
    public void ARisingRainsVolumeIsExactWhateverTheSteps() => Expect.Near(0.5 * 4 * 0.2, Trial.Of(Loam)["rain.volume"][^1], 1e-12);

    [Fact]
    [Verifies("Order in time", "5,000 rows, most of them between steps", "Exact")]
    public void RowsForceNoSteps()
    {
        Trial run = Trial.Of(Confined, "output.series={every: 0.0002}");
        Assert.InRange(run.Result.Counts.FlowSteps, 100, 400);
        Expect.SameCurve(run["time"].Select(time => time - (0.5 * (1 - Math.Exp(-2 * time)))), run["p.head"].Select(head => head - 10), 1e-3);
    }

    /// <summary>The surface ponds between two rows, with little to foretell it. The comparison lands on every row.</summary>
    [Fact]
    public void RowsThatArePassedFollowAPondingAndAFront()
    {
        string[] settings =
        [
            "flow.boundaries.rain={where: top, atmosphere: {rain: {linear: [[0, 0], [4, 0.8]]}}}",
            .. Dye,
            "output.series={every: 0.002}",
        ];
        Trial free = Trial.Of(Loam, settings);
        Trial landed = Trial.Of(Loam, [.. settings, "solver.max_step=0.002"]);
        Assert.True(free.Result.Counts.FlowSteps < 0.5 * landed.Result.Counts.FlowSteps, $"{free.Result.Counts}");
        Assert.All((string[])["rain.flow", "base.flow", "p.pressure_head", "p.dye", "base.dye"], column => Expect.SameCurve(landed[column], free[column], 0.01));
    }

    [Fact]
    public void ARunThatPassesRowsResumesToTheLastDigit()
    {
        Model model = Trial.Read(Loam, [.. Dye, "output.series={every: 0.005}"]).Model;
        var saver = new StateSaver();
        RunResult whole = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        Assert.Contains(saver.States, state => state.Arrays["computed_rows"] is [_, double earlier, double later] && later > earlier + 1 && earlier > 0);
        Assert.All(saver.States.Where((_, index) => index % 40 == 39), state =>
            Assert.Equal(whole.Series.Values, Simulation.Run(model, options: new(1, new(state.Arrays)), cancellation: TestContext.Current.CancellationToken).Series.Values)
        );
    }

    /// <summary>These steps are shorter than the tolerance asks for, so they are all alike once they have grown.</summary>
    private static Trial WithSteps(string deck, double length, params string[] settings) => Trial.Of(deck, [.. settings, $"solver.max_step={1.05001 * length}"]);

    private static void AssertSecondOrder(double coarse, double fine)
    {
        double order = Math.Log2(coarse / fine);
        Expect.Report($"order {order:F2}, from {coarse:G2} to {fine:G2}");
        Assert.InRange(order, 1.8, 2.4);
    }
}
