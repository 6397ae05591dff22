using System.Numerics;

namespace Suft3D.Verification;

/// <summary>
/// A pulse through a saturated column, against its solution in the Laplace domain. With c held at the inlet, that is
/// exp(x/2αL·(1 - √(1 + 4·αL·g/q))), where g(s)·c is the uptake per bulk volume.
/// </summary>
public class ColumnTransportTests
{
    private const double Flux = 1e-6,
        Dispersivity = 0.1,
        Distance = 2,
        Pulse = 1e5;

    private const string Column = """
        version: 1
        mesh: {box: {z: {from: 0, to: 4, cells: 200}}}
        materials:
          rock: {conductivity: 1e-4, retention: {model: saturated, theta_s: 0.35}, dispersivity: {longitudinal: 0.1}, bulk_density: 1600}
        flow:
          mode: steady
          boundaries: {inlet: {where: top, flux: 1e-6}, outlet: {where: bottom, head: 10}}
        solutes:
          dye: {fixed: {inlet: {steps: [[0, 1], [1e5, 0]]}}}
        time: {end: 2e6}
        output: {series: {every: 2e4}, points: {p: [2]}}
        """;

    /// <summary>Sudicky and Frind (1982): fissures between slabs of half-thickness B.</summary>
    [Theory]
    [InlineData(0.02)]
    [InlineData(0.1)]
    [InlineData(1)]
    [Verifies("Transport", "Diffusion into slabs", "Sudicky and Frind (1982)")]
    public void MatrixDiffusionMatchesParallelFractures(double spacing)
    {
        Trial run = Trial.Of(Column, $"materials.rock.partition={{model: slabs, mobile: 0.02, immobile: 0.3, spacing: {spacing}, diffusion: 5e-10}}");
        AssertPulse(run, "p.dye", 0.02, s => Arrival((0.02 * s) + (0.3 * s * Slab(0.5 * spacing * Complex.Sqrt(s / 5e-10)))));

        static Complex Slab(Complex x) => (1 - Complex.Exp(-2 * x)) / (1 + Complex.Exp(-2 * x)) / x;
    }

    [Fact]
    [Verifies("Transport", "Several immobile zones", "Laplace transform")]
    public void SeveralZonesEachTakeTheirShare()
    {
        Trial run = Trial.Of(
            Column,
            "materials.rock.partition={model: zones, mobile: 0.05, zones: [{immobile: 0.1, exchange: 2e-6}, {immobile: 0.2, exchange: 1e-7}]}"
        );
        AssertPulse(run, "p.dye", 0.01, s => Arrival((0.05 * s) + Zone(0.1 * s, 2e-6) + Zone(0.2 * s, 1e-7)));
    }

    [Fact]
    [Verifies("Transport", "Linear sorption and decay in both waters", "Laplace transform")]
    public void SorptionAndDecayActInBothKindsOfWater()
    {
        Trial run = Trial.Of(
            Column,
            "materials.rock.partition={model: constant, mobile: 0.1, immobile: 0.25, exchange: 5e-7}",
            "solutes.dye.decay=1e-6",
            "solutes.dye.sorption.rock={model: linear, kd: 0.1 L/kg, mobile_share: 0.4}"
        );
        AssertPulse(run, "p.dye", 0.01, s => Arrival(((0.1 + (0.4 * 0.16)) * (s + 1e-6)) + Zone((0.25 + (0.6 * 0.16)) * (s + 1e-6), 5e-7)));
    }

    /// <summary>The daughter is a difference of two single-solute solutions, as in Bateman's equations.</summary>
    [Fact]
    [Verifies("Transport", "A daughter and its parent", "Laplace transform")]
    public void ADaughterGrowsFromItsParent()
    {
        Trial run = Trial.Of(Column, "solutes.dye.decay=3e-6", "solutes.daughter={decay: 1e-6, parents: {dye: 0.8}, fixed: {inlet: 0}}");
        AssertPulse(run, "p.daughter", 0.01, s => 0.8 * 3e-6 / (1e-6 - 3e-6) * (Arrival(0.35 * (s + 3e-6)) - Arrival(0.35 * (s + 1e-6))));
    }

    /// <summary>A favourable isotherm makes a sharp front, which moves at q/(θ + ρ·S(c)/c).</summary>
    [Theory]
    [InlineData("{model: freundlich, kd: 0.25 L/kg, exponent: 0.5, reference: 4 kg/m3}", 0.5e-3)]
    [InlineData("{model: langmuir, capacity: 400 mg/kg, affinity: 3 m3/kg}", 0.3e-3)]
    [Verifies("Transport", "Freundlich and Langmuir fronts", "Shock speeds")]
    public void ASorbingFrontMovesAtItsShockSpeed(string isotherm, double sorbed)
    {
        Trial run = Trial.Of(
            Column,
            $"solutes.dye={{inflow: {{inlet: 1}}, sorption: {{rock: {isotherm}}}}}",
            "materials.rock.dispersivity.longitudinal=0.01",
            "time.end=3e6"
        );
        double arrival = new Tracers.BreakthroughCurve(run["time"], run["p.dye"]).FirstArrival(0.5)!.Value;
        Expect.Near(Distance * (0.35 + (1600 * sorbed)) / Flux, arrival, 0.01);
        Assert.InRange(run.Result.Solutes[0].Highest, 0.99, 1 + 1e-8);
    }

    private static Complex Zone(Complex capacity, double exchange) => capacity * exchange / (capacity + exchange);

    private static Complex Arrival(Complex uptake) =>
        Complex.Exp(Distance / (2 * Dispersivity) * (1 - Complex.Sqrt(1 + (4 * Dispersivity * uptake / Flux))));

    private static void AssertPulse(Trial run, string column, double share, Func<Complex, Complex> response) =>
        Expect.SameCurve(
            run["time"].Select(time => Laplace.Invert(s => response(s) / s, time) - Laplace.Invert(s => response(s) / s, time - Pulse)),
            run[column],
            share
        );
}
