using System.Text;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.OmMade;
using Suft3D.Simulations;

namespace Suft3D.Tests.IO;

public class ConduitDeckTests
{
    private const string Deck = """
        version: 1
        conduit:
          cell_size: 5
          flows: {main: {linear: [[0, 0.1], [900, 0.05]]}, pool: 0}
          reaches:
            - length: 100
              zones:
                main: {area: 1, dispersion: 0.5, lateral_outflow: 1e-4}
                pool: {area: 2, sediment: {solids: 1, kd: 1, rate: 0.01}}
              exchange: [[main, pool, 1e-3]]
        solutes: {dye: {inflow: {main: 1}, initial: {pool: [[0, 0], [100, 2]]}}}
        time: {end: 1000}
        output: {points: {p: 50}}
        """;

    private static readonly string[] OmMadeFiles =
    [
        "# scheme\r\n0\r\n2 100\r\n10 60\r\n0 0\r\n2 1\r\n1\r\n12.5\r\n7",
        "2\n0 8 9\n20 0 9\n99 5 5",
        "1 1\n0.1 0\n\n0. 100\n1 0.5 0 0 0 0\n0",
    ];

    [Theory]
    [InlineData("area: 1,", "area: -1,", 8, "area: must be above 0")]
    [InlineData("pool: {area", "pol: {area", 9, "there is no zone 'pol'. The nearest is 'pool'")]
    [InlineData("[main, pool,", "[main, lake,", 10, "there is no zone 'lake'")]
    [InlineData("1e-4", "7e-4", 8, "lateral_outflow: this outflow empties the zone: at time 900 s")]
    [InlineData("pool: 0}", "pool: 0, side: 1}", 7, "the zone 'side' is missing")]
    [InlineData("pool: 0}", "pool: {from: {main: 1}}}", 4, "there is no zone in an earlier branch 'main'")]
    [InlineData("inflow: {main", "inflow: {pool", 11, "no water enters this zone")]
    [InlineData("p: 50", "p: 101", 13, "it lies outside the conduit")]
    [InlineData("cell_size: 5", "cell_size: 1e-9", 3, "the limit is 2,000,000")]
    [InlineData("time:", "wells: {}\ntime:", 12, "wells: it has no effect")]
    public void ABadConduitIsRefusedWithItsLine(string good, string bad, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Trial.Read(Deck.Replace(good, bad))).Message;
        Assert.Contains($"deck.yaml:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void ProfilesAreWrittenByZoneAndWeightedByFlow()
    {
        using var scratch = new Scratch();
        Terminal.Succeed("run", scratch.Write("deck.yaml", Deck), "-o", scratch.PathOf("out"));
        string[] lines = File.ReadAllLines(scratch.PathOf("out/profile_00000.csv"));
        Assert.Equal("time [s],branch,distance [m],flow [m3/s],dye [kg/m3],main.dye [kg/m3],pool.dye [kg/m3],pool.dye.sorbed [-]", lines[0]);
        Assert.Equal("0,conduit,50,0.095,0,0,1,1", lines[13]);
        Assert.Contains(
            "21 nodes",
            Terminal
                .Succeed(
                    "check",
                    scratch.PathOf("deck.yaml"),
                    "--set",
                    "conduit.flows.pool=null",
                    "--set",
                    "conduit.reaches[0]={length: 100, zones: {main: {area: 1}}}",
                    "--set",
                    "solutes.dye.initial=0"
                )
                .Output
        );
    }

    [Fact]
    public void AConduitResumesExactly()
    {
        (Model model, StateSaver saver) = (Trial.Read(Deck).Model, new StateSaver());
        RunResult unbroken = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        Assert.All(saver.States.Chunk(13), states =>
            Assert.Equal(
                unbroken.Budget.Values,
                Simulation.Run(model, null, new RunOptions(1, new SavedState(states[^1].Arrays)), TestContext.Current.CancellationToken).Budget.Values
            )
        );
    }

    /// <summary>The files have a spare flow rate, initial value and boundary point, as OM-MADE's own do.</summary>
    [Fact]
    public void AnImportSamplesAndHoldsItsInlet()
    {
        using var scratch = new Scratch();
        string[] command =
        [
            "import",
            "om-made",
            .. OmMadeFiles.Select((text, index) => scratch.Write($"{index}.txt", text)),
            "-o",
            scratch.PathOf("deck.yaml"),
        ];
        Terminal.Succeed(command);
        Assert.Contains("zone1: {steps: [[0, 8], [10, 4], [20, 0]]}", File.ReadAllText(scratch.PathOf("deck.yaml")));
        Assert.Equal(7, Trial.Of(DeckReader.Read(scratch.PathOf("deck.yaml")).Model)["x12_5.tracer"].Length);
        Assert.Contains("this file exists", Terminal.Suft3D(command).Messages);
        scratch.Write("2.txt", OmMadeFiles[2].Replace("0.5 0 0", "0.5 0"));
        Assert.Contains("2.txt:5: expected 6 numbers", Terminal.Suft3D(command).Messages);
    }

    [Fact]
    public void MutatedConduitFilesGiveADeckOrAClearError()
    {
        using var scratch = new Scratch();
        Mutations.AssertResultOrClearError([Encoding.UTF8.GetBytes(Deck)], 1500, content => DeckReader.Read(scratch.Write("deck.yaml", content)));
        for (int mutated = 0; mutated < OmMadeFiles.Length; mutated++)
        {
            string[] paths = [.. OmMadeFiles.Select((text, index) => scratch.Write($"{index}.txt", text))];
            Mutations.AssertResultOrClearError([File.ReadAllBytes(paths[mutated])], 300, content =>
            {
                File.WriteAllBytes(paths[mutated], content);
                Trial.Read(OmMadeImport.ToDeck(paths));
            });
        }
    }
}
