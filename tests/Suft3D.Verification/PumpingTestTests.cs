using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Suft3D.Verification;

public class PumpingTestTests
{
    private const double Day = 86400;
    private const double Rate = 200;

    private const string Site = """
        version: 1
        units: {time: d}
        mesh: {layered: {x: [-2000, 2000], y: [-2000, 2000], cell_size: 800, refine: {size: 3, growth: 1.3}, layers: {chalk: {top: 24, cells: 12}}, bottom: 0}}
        materials:
          chalk: {conductivity: [20, 20, 2], specific_storage: 1e-4, retention: {model: van-genuchten, theta_r: 0.3, theta_s: 0.33, alpha: 50, n: 4}}
        flow: {mode: transient, initial: {water_table: 20}}
        wells: {pump: {at: [0, 0], screen: [0, 20], rate: -200, radius: 0.03}}
        time: {end: 5}
        output:
          series: {per_decade: 5, from: 0.004}
          fields: none
          drawdown: true
          observation_wells: {near: {at: [20, 0], screen: [0, 24]}, far: {at: [0, 50], screen: [0, 24]}}
        """;

    [Fact]
    [Verifies("Wells", "Unconfined drawdown on 2 m layers, at 20 and 50 m, each row as a share of itself", "Neuman (1974)")]
    public void UnconfinedDrawdownIsNeumans() => AssertNeuman(20, 0.03);

    /// <summary>A known limit: the water table then drains as if at the node above it, which adds to the drawdown of the plateau.</summary>
    [Fact]
    [Verifies("Wells", "Unconfined drawdown with the water table midway between two nodes", "Neuman (1974)")]
    public void AWaterTableBetweenNodesRaisesThePlateau() => AssertNeuman(21, 0.12);

    /// <summary>Theis's is Q/(4πT)·exp(-r²S/(4Tt)).</summary>
    [Fact]
    [Verifies("Wells", "The derivative of drawdown in log time", "Theis")]
    public void TheDerivativeIsTheiss()
    {
        using var scratch = new Scratch();
        string[] settings =
        [
            "mesh.layered.layers.chalk={top: 24, cells: 1}",
            "materials.chalk.retention={model: saturated, theta_s: 0.3}",
            "flow.initial.water_table=50",
            "output.series={per_decade: 10, from: 1e-4}",
            "time.end=0.5",
        ];
        Terminal.Succeed(["run", scratch.Write("deck.yaml", Site), "-o", scratch.PathOf("out"), .. settings.SelectMany(setting => (string[])["--set", setting])]);
        string[][] rows = [.. File.ReadLines(scratch.PathOf("out/drawdown.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], "far.drawdown.derivative [m]");
        string[][] known = [.. rows.Skip(1).Where(row => row[column].Length > 0)];
        Expect.SameCurve(
            known.Select(row => Rate / (4 * Math.PI * 480) * Math.Exp(-50 * 50 * 24e-4 / (4 * 480 * double.Parse(row[0])))),
            known.Select(row => double.Parse(row[column])),
            0.04
        );
    }

    /// <summary>Three times as much water passes in the lower bed, whose head is 1 m lower.</summary>
    [Fact]
    public void AnObservationWellWeighsBedsByTransmissivity()
    {
        Trial trial = Trial.Of(
            """
            version: 1
            mesh: {box: {x: [0, 10, 20], y: [0, 10], z: [0, 5, 6, 11]}}
            materials:
              lower: {conductivity: 3e-4, retention: &full {model: saturated, theta_s: 0.3}}
              marl: {where: {z: [5, 6]}, conductivity: 1e-14, retention: *full}
              upper: {where: {z: [6, 11]}, conductivity: 1e-4, retention: *full}
            flow: {mode: steady, boundaries: {foot: {where: bottom, head: 20}, head: {where: top, head: 21}}}
            time: {end: 1}
            output: {observation_wells: {hole: {at: [7, 3], screen: [0, 11]}}}
            """
        );
        Expect.Near(20.25, trial["hole.head"][^1], 1e-6);
    }

    private static void AssertNeuman(double thickness, double share)
    {
        Trial trial = Trial.Of(Site, $"flow.initial.water_table={thickness}", $"wells.pump.screen=[0, {thickness}]");
        foreach ((string well, double radius) in ((string, double)[])[("near", 20), ("far", 50)])
        {
            double[] ratios = [.. trial["time"].Zip(trial[$"{well}.drawdown"]).Skip(1).Select(row => row.Second / Neuman(radius, row.First / Day, thickness))];
            Expect.SameCurve(ratios.Select(_ => 1.0), ratios, share);
        }
    }

    /// <summary>The mean over the depth, for a well through all of it. The transform is inverted by Stehfest's method, since its roots are then real.</summary>
    private static double Neuman(double radius, double time, double thickness)
    {
        double[] weights = [-1 / 3.0, 145 / 3.0, -906, 16394 / 3.0, -43130 / 3.0, 18730, -35840 / 3.0, 8960 / 3.0];
        double transmissivity = 20 * thickness;
        double storativity = 1e-4 * thickness;
        double beta = 0.1 * radius * radius / (thickness * thickness);
        double step = Math.Log(2) * radius * radius * storativity / (transmissivity * time);
        return Rate / (4 * Math.PI * transmissivity) * step * weights.Select((weight, k) => weight * Enumerable.Range(0, 40).Sum(n => Term((k + 1) * step, n))).Sum();

        double Term(double p, int n)
        {
            double product = p * 0.03 / (storativity * beta);
            double root = Brent.FindRoot(e => (e * Math.Sin(e)) - (product * Math.Cos(e)), n * Math.PI, (n + 0.5) * Math.PI, 1e-12, 200);
            return 2 * SpecialFunctions.BesselK0(Math.Sqrt((root * root * beta) + p)) * Math.Pow(Math.Sin(root), 2) / (p * root * ((0.5 * root) + (0.25 * Math.Sin(2 * root))));
        }
    }
}
