namespace Suft3D.Verification;

/// <summary>The maximum principle holds place by place. The flow is oblique to the cells, and αL is a hundred times αT, so cross terms overshoot.</summary>
public class BoundsTests
{
    [Theory]
    [InlineData("title=A trace released")]
    [InlineData("solutes={p: {initial: 1e-9, decay: 0.01}, c: {initial: 1, inflow: {all: 1}, parents: {p: 1}}}")]
    [InlineData("flow.boundaries.sky={where: top, atmosphere: {evaporation: 1e-9, max_ponding: 100}}")]
    public void ATraceSourceLeavesTheUpperBoundInPlace(string source) =>
        Assert.InRange(Run(source).Result.Solutes[^1].Highest, 1, 1 + 1e-6);

    /// <summary>The release lies in the corner where the water leaves, and not a millionth of it can reach upstream to the far side of the clean water.</summary>
    [Theory]
    [InlineData("hexahedra", 0)]
    [InlineData("hexahedra", 30)]
    [InlineData("tetrahedra", 30)]
    public void ALargeReleaseRaisesNoBoundFarUpstream(string elements, double duration)
    {
        Trial run = Run($"mesh.box.elements={elements}", $"solutes.c.releases=[{{at: [19, 0, 19], mass: 100, duration: {duration}}}]");
        Assert.True(run.Result.Solutes[0].Highest > 10);
        Assert.InRange(Upstream(run).Max(), 0.99, 1 + (1e-6 * run.Result.Solutes[0].Highest));
    }

    /// <summary>The mirror image: a plume on a background, with a clean inlet elsewhere that lowers the least concentration to 0.</summary>
    [Fact]
    public void CleanWaterElsewhereLowersNoBoundBesideAPlume()
    {
        Trial run = Run("wells.soak={at: [19, 0, 19], rate: 1}", "solutes.c={initial: 1, inflow: {all: 1, clean: 2}}");
        Assert.True(run.Result.Solutes[0].Lowest < 0.5);
        Assert.InRange(Upstream(run).Min(), 1 - 1e-6, 1.01);
    }

    private static Trial Run(params string[] settings) => Trial.OfFault("transport/overshoot-when-bound-is-off.yaml", ["units.mass=kg", .. settings]);

    private static IEnumerable<double> Upstream(Trial run) => run.Fields["c"].Where((_, node) => run.Ground.Mesh.Nodes[node] is { X: <= 8 } place && place.Z < 6.5 + (place.X / 2));
}
