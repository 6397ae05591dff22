namespace Suft3D.Verification;

public class MillerScalingTests
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 2, cells: 100}}}
        materials:
          soil:
            conductivity: 0.25
            retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.4, alpha: 2, n: 2}
            heterogeneity: {model: gaussian, variance: 2, length: 0.3}
            scaling: miller
        flow: {mode: transient, initial: {water_table: 0}, boundaries: {base: {where: bottom, head: 0}}}
        time: {end: 1}
        """;

    /// <summary>At rest the suction is the height, so each cell's water follows from its own α = 2·√(K/0.25).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [Verifies("Random fields and weather", "The water held at rest under Miller scaling", "Each cell's scaled curve")]
    public void EachCellHoldsTheWaterOfItsScaledCurve(int seed)
    {
        Trial run = Trial.Of(Column, $"seed={seed}");
        double[] conductivity = [.. run.Ground.LayConductivities(new(1))!.Select(tensor => tensor.Zz * 86400)];
        double water = conductivity
            .Select((own, cell) => 2 * Math.Sqrt(own / 0.25) * run.Ground.Mesh.Centre(run.Ground.Mesh.NodesOf(cell)).Z)
            .Sum(suction => 0.02 * (0.05 + (0.35 / Math.Sqrt(1 + (suction * suction)))));
        Expect.Near(water, run.Total("water.storage.pores"), 0.003);
    }

    /// <summary>A field that is everywhere e times the conductivity makes the soil whose α is √e times as large, with all that its name stands for.</summary>
    [Theory]
    [InlineData("title=grid")]
    [InlineData("particles.count=2000")]
    public void AUniformFieldGivesTheSimilarSoil(string carrier)
    {
        using var scratch = new Scratch();
        string field = scratch.Write("field.csv", $"x,y,z,K\n0,0,0,{0.25 * Math.E}\n");
        string[] storm =
        [
            carrier,
            "flow.boundaries.rain={where: top, flux: 0.4}",
            "time.end=4",
            "materials.soil.partition={model: dynamic, ratio: 0.02, exchange: 0.1}",
            "solutes.dye={initial: {soil: 1}, sorption: {soil: {model: retardation, factor: 2}}}",
        ];
        Trial scaled = Trial.Of(Column, [.. storm, $"materials.soil.heterogeneity={{model: grid, file: '{field}'}}"]);
        Trial similar = Trial.Of(
            Column,
            [
                .. storm,
                "materials.soil.heterogeneity=null",
                "materials.soil.scaling=null",
                $"materials.soil.conductivity={0.25 * Math.E}",
                $"materials.soil.retention.alpha={2 * Math.Sqrt(Math.E)}",
            ]
        );
        Expect.SameCurve(similar["base.volume"], scaled["base.volume"], 1e-3);
        Expect.SameCurve(similar["base.dye.mass"], scaled["base.dye.mass"], carrier.Contains("grid") ? 1e-3 : 0.04);
    }

    [Theory]
    [InlineData("materials.soil.heterogeneity=null", "there is no 'heterogeneity'")]
    [InlineData("materials.soil.retention={model: saturated, theta_s: 0.4}", "the retention model is 'saturated'")]
    public void ScalingThatCanDoNothingIsRefused(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<IO.InputException>(() => Trial.Read(Column, setting)).Message);
}
