namespace Suft3D.Tests.IO;

public class ContinuaDeckTests
{
    private const string Deck = """
        version: 1
        units: {time: d}
        mesh: {box: {x: [0, 10, 20], y: [0, 10], z: [0, 5, 10]}}
        materials:
          chalk:
            conductivity: 0.01
            retention: {model: gardner, theta_r: 0.05, theta_s: 0.35, alpha: 0.1}
            fissures:
              share: 0.02
              conductivity: 50
              retention: {model: gardner, theta_r: 0, theta_s: 1, alpha: 4}
              transfer: {half_width: 0.2, conductivity: 1e-4}
          sand: {where: {x: [10, 20]}, preset: loamy-sand}
        fractures: {fault: {plane: {z: 5}, aperture: 0.1, conductivity: 1, conductivity_across: 0.001, retention: {model: saturated, theta_s: 1}}}
        pipes:
          cave: {path: [[0, 5, 3], [20, 5, 2]], diameter: 0.5, roughness: 0.01, leakance: 0.5, points: {p: 10}}
        flow:
          mode: transient
          initial: {water_table: 6}
          boundaries:
            west: {where: xmin, into: fissures, flux: 0.1}
            spring: {where: cave.end, head: 6}
        solutes: {salt: {density_slope: 0.7, inflow: {west: 30}}}
        time: {end: 1}
        """;

    [Theory]
    [InlineData("share: 0.02", "share: 1", 9, "and below 1")]
    [InlineData("share: 0.02", "share: 0", 9, "share: must be at least")]
    [InlineData("half_width: 0.2", "half_width: 0", 12, "half_width: must be")]
    [InlineData("conductivity: 1e-4", "conductivity: -1", 12, "conductivity: must be at least 0")]
    [InlineData("across: 0.001", "across: -1", 14, "conductivity_across: must be")]
    [InlineData("diameter: 0.5", "diameter: 0", 16, "diameter: must be")]
    [InlineData("leakance: 0.5", "leakance: -1", 16, "leakance: must be at least 0")]
    [InlineData("roughness: 0.01", "roughness: 1", 16, "no more than the diameter")]
    [InlineData("[20, 5, 2]", "[20, 5, -2]", 16, "the pipe leaves the mesh at (")]
    [InlineData("p: 10", "p: 30", 16, "it lies beyond the pipe")]
    [InlineData("where: xmin", "where: xmax", 21, "there are no fissures there")]
    [InlineData("cave.end", "cave.edn", 22, "The nearest is 'cave.end'")]
    [InlineData("slope: 0.7", "slope: 700", 23, "density_slope: must be")]
    [InlineData("transient\n  initial: {water_table: 6}", "steady\n", 23, "so it cannot be steady")]
    [InlineData("time: {end: 1}", "time: {end: 1}\nparticles: {count: 10}", 25, "particles cannot carry a solute that has a 'density_slope'")]
    public void BadInputIsRefusedWithItsLine(string good, string bad, int line, string cause)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("deck.yaml", Deck.ReplaceLineEndings("\n").Replace(good, bad));
        Outcome outcome = Terminal.Suft3D("run", path, "-o", scratch.PathOf("out"));
        Assert.StartsWith($"error: {path}:{line}: ", outcome.Messages);
        Assert.Contains(cause, outcome.Messages);
    }
}
