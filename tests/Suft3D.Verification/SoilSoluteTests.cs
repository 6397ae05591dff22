using System.Numerics;

namespace Suft3D.Verification;

/// <summary>Sorption, diffusion, loading and uptake in a soil.</summary>
public class SoilSoluteTests
{
    private const double Day = 86400;

    /// <summary>Under a unit gradient kr is 0.5, and so θ is 0.2 and the water moves at 0.5 m/d.</summary>
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: -4, to: 0, cells: 200}}}
        materials:
          soil: {conductivity: 0.2, retention: {model: gardner, theta_r: 0, theta_s: 0.4, alpha: 1}, bulk_density: 1500, dispersivity: {longitudinal: 0.1}}
        flow: {mode: steady, boundaries: {top: {where: top, flux: 0.1}, base: {where: bottom, free_drainage: true}}}
        solutes: {n: {inflow: {top: 1}}}
        time: {end: 12}
        output: {fields: none, points: {p: [-1]}}
        """;

    [Theory]
    [InlineData(1, 0.5, 0, 0)]
    [InlineData(0.6, 0.3, 0.1, 0.02)]
    [InlineData(0.6, 1000, 0, 0.1)]
    [Verifies("Transport", "Kinetic and two-site sorption, with separate decay on the solids", "Laplace transform")]
    public void KineticSorptionIsExact(double share, double rate, double decay, double sorbedDecay) =>
        AssertBreakthrough(
            Trial.Of(
                Column,
                $"solutes.n.sorption={{soil: {{model: linear, kd: 2e-4, kinetic: {{rate: {rate}, share: {share}}}}}}}",
                $"solutes.n.decay={decay}",
                $"solutes.n.sorbed_decay={sorbedDecay}"
            ),
            dispersion: 0.05,
            s => s + decay + (1500 * 2e-4 / 0.2 * (s + sorbedDecay) * (1 - share + (share * rate / (s + sorbedDecay + rate))))
        );

    [Fact]
    [Verifies("Transport", "Millington and Quirk's diffusion in unsaturated soil", "Laplace transform")]
    public void DiffusionHasMillingtonAndQuirksTortuosity() =>
        AssertBreakthrough(
            Trial.Of(Column, "materials.soil.tortuosity=millington-quirk", "solutes.n.diffusion=0.4", "time.end=5"),
            dispersion: 0.05 + (0.4 * Math.Pow(0.2, 7 / 3.0) / (0.4 * 0.4)),
            s => s
        );

    /// <summary>Roots that leave the solute behind concentrate it as the flux falls. This density is a triangle, 2 m deep.</summary>
    [Fact]
    [Verifies("Transport", "Concentration under roots that thin with depth", "Exact")]
    public void RootsTakeWaterByTheirDensity()
    {
        Trial trial = Trial.Of(
            Column,
            "flow.boundaries.crop={where: top, roots: {transpiration: 0.05, feddes: [-0.01, -0.02, -50, -150], density: {depths: [[0, 7], [2, 0]]}}}",
            "materials.soil.dispersivity.longitudinal=0.005",
            "time.end=40"
        );
        Expect.Near(0.1 / (0.1 - (0.05 * 0.75)), trial["p.n"][^1], 0.01);
    }

    [Fact]
    public void RootsTakeSoluteUpToALimit()
    {
        Trial trial = Trial.Of(
            Column,
            "flow.boundaries.crop={where: top, roots: {transpiration: 0.05, feddes: [-0.01, -0.02, -50, -150], density: {depths: [[0, 1], [0.5, 1]]}}}",
            "solutes.n.uptake={crop: 0.4}",
            "time.end=40"
        );
        Expect.Near((0.1 - (0.05 * 0.4)) / 0.05, trial["p.n"][^1], 0.002);
    }

    /// <summary>The field's edges cross sloping cells. It is 2.1 ha, and its solute enters even in a drought.</summary>
    [Theory]
    [InlineData("recharge=200 mm/yr")]
    [InlineData("recharge=0")]
    [InlineData("atmosphere={rain: 500 mm/yr, evaporation: 300 mm/yr}")]
    [Verifies("Transport", "A loading on a polygon that crosses coarse, sloping cells", "Its area times the loading")]
    public void ALoadingEntersOverItsPolygon(string water)
    {
        Trial trial = Trial.Of(
            """
            version: 1
            units: {time: yr}
            mesh: {layered: {x: [0, 400], y: [0, 300], cell_size: 100, layers: {all: {top: {points: [[0, 0, 60], [0, 300, 60], [400, 0, 20], [400, 300, 20]]}, cells: 5}}, bottom: 0}}
            materials: {all: {preset: loam, dispersivity: {longitudinal: 2}}}
            flow:
              mode: steady
              boundaries:
                field: {where: {polygon: [[30, 40], [240, 40], [170, 240]]}}
                base: {where: bottom, head: 10}
            solutes: {n: {loading: {field: {steps: [[0, 40 kg/ha/yr], [1, 10 kg/ha/yr]]}}}}
            time: {end: 3}
            """,
            $"flow.boundaries.field.{water}"
        );
        Expect.Near(2.1 * 60, trial.Total("n.released"), 1e-6);
    }

    /// <summary>A plume's variance grows by 2·α·distance along each axis.</summary>
    [Fact]
    [Verifies("Transport", "A plume's peak with unlike horizontal and vertical dispersivities", "Exact")]
    public void TheVerticalDispersivityActsUpward()
    {
        Trial trial = Trial.Of(
            """
            version: 1
            units: {time: d}
            mesh: {box: {x: {from: 0, to: 36, cells: 36}, y: {from: 0, to: 14, cells: 14}, z: {from: 0, to: 3.5, cells: 14}}}
            materials: {sand: {conductivity: 9, retention: {model: saturated, theta_s: 0.25}, dispersivity: {longitudinal: 0.5, transverse: 0.4, vertical: 0.02}}}
            flow: {mode: steady, boundaries: {inlet: {where: xmin, head: 11}, outlet: {where: xmax, head: 10}}}
            solutes: {n: {initial: {model: gaussian, at: [10, 0, 0], peak: 1, sigma: [3, 3, 0.8]}}}
            time: {end: 10}
            output: {fields: none, points: {above: [20, 0, 1], beside: [20, 4, 0]}}
            """
        );
        double peak = 3 * 3 * 0.8 / Math.Sqrt((9 + 10) * (9 + 8) * (0.64 + 0.4));
        Expect.SameCurve([peak * Math.Exp(-0.5 / 1.04), peak * Math.Exp(-8 / 17.0)], [trial["above.n"][^1], trial["beside.n"][^1]], 0.03);
    }

    /// <summary>A step through a flux inlet, where <paramref name="uptake"/> is the transform of all that takes solute from the water.</summary>
    private static void AssertBreakthrough(Trial trial, double dispersion, Func<Complex, Complex> uptake)
    {
        const double Speed = 0.5;
        Expect.SameCurve(trial["time"].Select(time => Laplace.Invert(Transform, time / Day)), trial["p.n"], 0.01);

        Complex Transform(Complex s)
        {
            Complex root = (Speed - Complex.Sqrt((Speed * Speed) + (4 * dispersion * uptake(s)))) / (2 * dispersion);
            return Speed / (Speed - (dispersion * root)) * Complex.Exp(root) / s;
        }
    }
}
