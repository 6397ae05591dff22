using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Suft3D.IO.Decks;
using Suft3D.Materials;

namespace Suft3D.Verification;

/// <summary>Fronts, evaporation and roots, where kr changes by orders of magnitude across one cell.</summary>
public class DrySoilTests
{
    /// <summary>A law's table holds θ to within this.</summary>
    private const double TableError = 1e-6;

    /// <summary>A steady upward flux E reaches the height ∫dh/(1 + E/K(h)) above a water table.</summary>
    [Theory]
    [InlineData("loam", 1)]
    [InlineData("sandy-loam", 1)]
    [InlineData("silt", 2)]
    [InlineData("clay-loam", 1)]
    [InlineData("sand", 0.5)]
    [Verifies("Coarse meshes", "Evaporation from a water table, on 20 cells", "Darcy's law, by quadrature")]
    public void EvaporationIsWhatTheSoilCanLift(string name, double depth)
    {
        Trial run = Trial.Of(
            $$"""
            version: 1
            mesh: {box: {z: {from: 0, to: {{depth}}, cells: 20} } }
            materials: {soil: {preset: {{name}} } }
            flow:
              mode: steady
              boundaries: {sky: {where: top, atmosphere: {evaporation: 50 mm/d} }, base: {where: bottom, pressure_head: 0} }
            time: {end: 1}
            """
        );
        Material soil = Presets.Named(name);
        Expect.Near(Math.Exp(Brent.FindRoot(logFlux => Height(Math.Exp(logFlux)) - depth, -40, -10)), -run["sky.flow"][^1], 0.05);

        double Height(double flux) => Integrate.GaussKronrod(log => Math.Exp(log) / (1 + (flux / Conductivity(Math.Exp(log)))), -20, Math.Log(100));

        double Conductivity(double suction) => soil.Conductivity.Zz * soil.Retention.At(-suction).RelativeConductivity;
    }

    /// <summary>HYDRUS-1D gives 3.255 and 13.48 cm on 610 cells. On these 61 it is 0.077 and 0.10 cm short, and drains 0.094 cm too much.</summary>
    [Fact]
    [Verifies("Coarse meshes", "Infiltration into dry sand, on 1 cm cells", "HYDRUS-1D on 1 mm cells")]
    public void AFrontOnCoarseCellsIsAsCloseAsHydrus()
    {
        Trial run = Trial.Of(DeckReader.Read(Optional.Shared("faults/flow/coarse-front.yaml"), []).Model);
        double[] entered = [.. run["top.volume"].Select(Depth)];
        Expect.Near(3.255, entered[1], 0.077 / 3.255);
        Expect.Near(13.48, entered[^1], 0.10 / 13.48);
        Assert.Equal(-0.015, Depth(run["base.volume"][^1]), 0.094);

        // In cm, on the deck's section of 1 cm².
        static double Depth(double volume) => 1e6 * volume;
    }

    /// <summary>Gardner's soil is bone dry long before Feddes' wilting point.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(20)]
    public void RootsTakeNoWaterThatIsNotThere(double alpha)
    {
        Trial run = Trial.Of(
            $$"""
            version: 1
            units: {time: d}
            mesh: {box: {z: {from: 0, to: 2, cells: 50} } }
            materials: {soil: {conductivity: 0.3, retention: {model: gardner, alpha: {{alpha}}, theta_r: 0.03, theta_s: 0.45} } }
            flow:
              mode: transient
              initial: {pressure_head: -0.5}
              boundaries:
                base: {where: bottom, free_drainage: true}
                crop: {where: {z: [1.4, 2]}, roots: {transpiration: 0.004, feddes: [-0.1, -0.25, -4, -80]} }
            time: {end: 60}
            """
        );
        double drainable = 2 * 0.42 * Math.Exp(-0.5 * alpha);
        Assert.InRange(-run["crop.volume"][^1] - run["base.volume"][^1], 0.5 * drainable, (1 + TableError) * drainable);
        Assert.InRange(-run["crop.flow"][^1], 0, 0.1 * 0.004 / 86400);
        Assert.True(run.Fields["water_content"].Min() >= 0.03);
    }
}
