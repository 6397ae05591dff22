using Suft3D.Tests.IO;

namespace Suft3D.Tests.Cli;

/// <summary>What a run says when its deck or its mesh will not give what the user meant.</summary>
public sealed class FlowWarningTests : IDisposable
{
    private const string Storm = "flow.boundaries.rain={where: top, atmosphere: {rain: 2}}";
    private const string Well = "wells={w: {at: [0.5, 0.5], screen: [0, 1], radius: 0.05, ";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, "warning: the mesh is too coarse under a surface that ponds", Storm, "time.end=0.01")]
    [InlineData(
        0,
        "warning: the mesh is too coarse for a water table that rises through draining ground",
        "mesh.box.z={from: 0, to: 30, cells: 6}",
        "flow.initial=steady",
        "flow.boundaries={rain: {where: top, flux: 0.02}, base: {where: bottom, head: {linear: [[0, 3], [400, 13]]}}}",
        "time.end=400"
    )]
    [InlineData(
        0,
        "its faces have no area, so it has no effect",
        "mesh={box: {x: [0, 1], z: {from: 0, to: 2, cells: 10}}, axisymmetric: true}",
        "flow.boundaries.axis={where: xmin, flux: 1}",
        "output.points=null"
    )]
    [InlineData(0, "it overlaps 'rain', and there the two fluxes add up", "flow.boundaries.leak={where: top, flux: 0.001}")]
    [InlineData(0, "Finding the steady state", "flow.initial=steady")]
    [InlineData(0, "the rate acts only while the bore exists", Well + "rate: -1e-4, drilled: 1}}")]
    [InlineData(2, "a well must be drilled before it is sealed", Well + "rate: 0, drilled: 1, sealed: 0.5}}")]
    [InlineData(2, "its bore does not exist all through the release", Well + "rate: 0, drilled: 1}}", "solutes.salt.releases=[{well: w, mass: 1}]")]
    [InlineData(2, "because the flow is steady", Well + "rate: 0, sealed: 1}}", "flow={mode: steady, boundaries: {rain: {where: top, head: 1}}}")]
    public void TheRunSaysSo(int exitCode, string message, params string[] settings)
    {
        Outcome outcome = Run(settings);
        Assert.Contains(message, outcome.Messages);
        Assert.Equal(exitCode, outcome.Code);
    }

    [Fact]
    public void AMeshThatResolvesTheFrontGetsNoWarning() =>
        Assert.DoesNotContain("too coarse", Run([Storm, "time.end=0.01", "mesh.box.z.cells=1000"]).Messages);

    private Outcome Run(string[] settings)
    {
        IEnumerable<string> options = settings.SelectMany(setting => (string[])["--set", setting]);
        return Terminal.Suft3D(["run", scratch.Write("deck.yaml", DeckErrorTests.Deck), "-o", scratch.PathOf("out"), .. options]);
    }
}
