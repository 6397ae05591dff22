using Suft3D.IO;
using Suft3D.Sites;

namespace Suft3D.Tests.Sites;

public class SiteTests
{
    private static readonly Rock Sand = new("sand", 1e-4, Retention.Saturated(0.3)) { Dispersivity = (1, 0.1) };

    /// <summary>Two layers in series pass the harmonic mean's flow, and a well takes what it is told to.</summary>
    [Fact]
    public void ABlockFollowsDarcy()
    {
        Site site = Site.Block(Site.Lines(0, 10, 10), [0, 2], [0, 1], Sand)
            .Fill(new Rock("silt", 1e-5, Retention.Saturated(0.4)), (x, _, _) => x > 5)
            .HoldHead("west", "xmin", 3)
            .HoldHead("east", "xmax", 2)
            .AddSolute("dye")
            .Release("dye", 2, (1, 0, 0));
        Expect.Near(
            2 / ((5 / 1e-4) + (5 / 1e-5)),
            site.Run(10, 5, cancellation: TestContext.Current.CancellationToken).Series("west.flow")[^1],
            1e-9
        );
        SimulationResults pumped = site.AddWell("pump", 3, 0, (0, 1), -1e-3).Run(1e6, 1e5, cancellation: TestContext.Current.CancellationToken);
        Assert.True(pumped.IsFinished);
        Expect.Near(-2, pumped.Budget("dye.pump.out")[^1], 1e-3);
    }

    [Fact]
    public void AFailedRunSaysWhy() =>
        Assert.Contains(
            "no steady state",
            Site.Column([0, 1], Sand).AddFlux("rain", "top", 1e-6).Run(1, 1, cancellation: TestContext.Current.CancellationToken).Failure
        );

    [Theory]
    [InlineData("head")]
    [InlineData("flow")]
    public void ASoluteMayNotShadowAColumn(string name) => Assert.Throws<ArgumentException>(() => Site.Column([0, 1], Sand).AddSolute(name));

    [Fact]
    public void BadArgumentsAreRefusedAtOnce()
    {
        var column = Site.Column([0, 1], Sand);
        Assert.Contains("Valid: bottom, top", Assert.Throws<ArgumentException>(() => column.HoldHead("side", "xmin", 1)).Message);
        Assert.Contains("outside the grid", Assert.Throws<ArgumentException>(() => column.Observe("p", 0, 0, 2)).Message);
        Assert.Contains("add it first", Assert.Throws<ArgumentException>(() => column.Release("dye", 1, (0, 0, 1))).Message);
        Assert.Equal("n", Assert.Throws<ArgumentOutOfRangeException>(() => Retention.VanGenuchten(0, 0.4, 1, 0.9)).ParamName);
        Assert.Throws<ArgumentException>(() => Site.Column([1, 0], Sand));
    }

    [Fact]
    public void ADeckRunsFromCode()
    {
        string deck = Repository.PathOf("cases/channels/three-channels.yaml");
        Assert.Equal(3600, DeckFile.Run(deck, ["time.end=1"], cancellation: TestContext.Current.CancellationToken).Series("time")[^1]);
        Assert.Throws<InputException>(() => DeckFile.Run(deck, ["time.end=-1"], cancellation: TestContext.Current.CancellationToken));
    }
}
