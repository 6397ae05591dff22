using System.Text;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Meshes;

namespace Suft3D.Tests.IO;

public class DeckReadingTests
{
    private const string Deck = DeckErrorTests.Deck;

    [Theory]
    [InlineData("mm/yr", 1e-3 / 31557600)]
    [InlineData("m³/h", 1.0 / 3600)]
    [InlineData("µg/L", 1e-6)]
    [InlineData("cm2 d-1", 1e-4 / 86400)]
    [InlineData("1/cm", 100)]
    public void AUnitHasItsSize(string unit, double size) => Expect.Near(size, Unit.Parse(unit)!.Value.Size, 1e-14);

    [Fact]
    public void ResultsAreInTheDecksUnits()
    {
        using var scratch = new Scratch();
        string metres = scratch.Write("m.yaml", Deck),
            centimetres = scratch.Write(
                "cm.yaml",
                """
                include: m.yaml
                units: {length: cm, time: h, mass: g}
                mesh: {box: {x: [0, 100], y: [0, 100], z: {to: 200}}}
                materials: {soil: {retention: {alpha: 0.036}}}
                flow: {initial: {water_table: 50}, boundaries: {rain: {flux: {steps: [[0, 1 cm/d], [36, 0]]}}, base: {head: 50}}}
                solutes: {salt: {inflow: {rain: 1e-3}}}
                time: {end: 48}
                output: {points: {p: [50, 50, 180]}}
                """
            );
        Expect.SameCurve(Series(metres)["p.pressure_head"].Select(head => 100 * head), Series(centimetres)["p.pressure_head"], 1e-6);
        Assert.StartsWith(
            "time [h],p.pressure_head [cm],p.head [cm],p.water_content [-],p.mobile_water [-],p.salt [g/cm3],",
            File.ReadAllText(scratch.PathOf("out/series.csv"))
        );

        Dictionary<string, double[]> Series(string deck)
        {
            Terminal.Succeed("run", deck, "-o", scratch.PathOf("out"));
            return ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        }
    }

    [Theory]
    [InlineData("t,rain\n0,0.01\n1.5,0\n", "")]
    [InlineData("Gauge 7\r\n\r\ntemps [h];pluie [mm/d]\r\n36;0\r\n0;10,0\r\n", "")]
    [InlineData("date\trr\ttemperature\n2024-02-28\t10\t4\n2024-02-29 12:00\t0\t5\n", ", column: rr, unit: mm/d")]
    [InlineData("day,clock,rain (m/d)\n28/02/2024,00:00,\"0.01\"\n29/02/2024,12:00,0\n", "")]
    [InlineData("t,rain\n-2,0.5\n-1,\n0,0.01\n1.5,0\n2,NA\n3,1\n3,2\n", "")]
    [InlineData("RD : rain, in mm/d\nDATE,HH,RD\n20240228,0,10\n20240229,12,0\n", "")]
    public void ForcingFromAFileGivesTheSameResultsAsTyped(string table, string keys)
    {
        using var scratch = new Scratch();
        scratch.Write("rain.csv", table);
        string path = scratch.Write("deck.yaml", Deck.Replace("steps: [[0, 0.01], [1.5, 0]]", $"file: rain.csv{keys}"));
        Trial typed = Trial.Of(Deck, keys.Contains("mm/d") || table.Contains("mm/d") ? ["flow.boundaries.rain.flux.steps[0][1]=10 mm/d"] : []);
        Assert.Equal(
            typed.Result.Series.Values,
            Trial.Of(DeckReader.Read(path, "time={start: 2024-02-28, end: 2024-03-01}").Model).Result.Series.Values
        );
    }

    [Theory]
    [InlineData("t,rain\n0,1\n1,\n2,1\n", "rain.csv:3: column 'rain': a value is missing")]
    [InlineData("t,rain\n0,1\n1,lots\n2,1\n", "rain.csv:3: column 'rain': 'lots' is not a number")]
    [InlineData("t,rain\n0,1\n1,gauge blocked\n2,1\n", "rain.csv:3: column 'rain': a value is missing")]
    [InlineData("t,rain\n0,1\n0,2\n", "rain.csv:3: this time is also on line 2")]
    [InlineData("t,a,b\n0,1,2\n", "say which with 'column': 'a', 'b'")]
    [InlineData("t,rain [m3]\n0,1\n", "rain.csv:1: column 'rain': the unit 'm3' has the wrong dimension")]
    [InlineData("day,rain\n01/02/2024,1\n", "give 'dates: day-first' or 'dates: month-first'")]
    public void ABadTableGivesItsOwnLine(string table, string message)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("rain.csv", table);
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Trial.Read(Deck, $"flow.boundaries.rain.flux={{file: '{file}'}}", "time.start=2024-01-01")).Message
        );
    }

    [Fact]
    public void EncodingsLineEndsAndTheLocaleChangeNothing()
    {
        using var scratch = new Scratch();
        string text = Deck.Replace("salt", "salé").ReplaceLineEndings("\r\n");
        Terminal.Succeed("run", scratch.Write("plain.yaml", text), "-o", scratch.PathOf("plain"));
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.Latin1])
        {
            string deck = scratch.Write("saved.yaml", [.. encoding.Preamble, .. encoding.GetBytes(text)]);
            using var french = System.Diagnostics.Process.Start(
                new System.Diagnostics.ProcessStartInfo(Repository.Program, ["run", deck, "-o", scratch.PathOf("saved")])
                {
                    Environment = { ["LC_ALL"] = "fr_FR.UTF-8" },
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            Assert.Equal(0, Terminal.Finish(french).Code);
            Assert.Equal(File.ReadAllText(scratch.PathOf("plain/series.csv")), File.ReadAllText(scratch.PathOf("saved/series.csv")));
        }
    }

    [Fact]
    public void ALayeredMeshFollowsATableOfPointsAndIsFineAtItsWells()
    {
        using var scratch = new Scratch();
        string picks = scratch.Write("picks.csv", "name,x,y,top\nA,0,0,10\nB,100,0,20\nC,0,100,10\nD,70,80,17\n");
        Mesh mesh = Trial
            .ReadGround(
                Deck,
                $"mesh={{layered: {{x: [0, 100], y: [0, 100], cell_size: 20, refine: {{size: 0.5}}, bottom: 0, layers: {{soil: {{cells: 3, top: {{file: '{picks}'}}}}}}}}}}",
                "wells.pump={at: [31.7, 52.2], screen: [0, 5], rate: -1}"
            )
            .Mesh;
        Assert.All(mesh.Groups["top"].Nodes, node => Assert.Equal(10 + (0.1 * mesh.Nodes[node].X), mesh.Nodes[node].Z, 1e-6));
        double[] lines = [.. mesh.Nodes.Select(node => node.X).Distinct().Order()];
        Assert.InRange(lines[Array.IndexOf(lines, 31.7) + 1] - 31.7, 0.35, 0.5);
        Assert.InRange(lines.Length, 20, 40);
    }

    [Fact]
    public void TheReferencePageIsCurrent() =>
        Assert.True(
            File.ReadAllText(Repository.PathOf("docs/deck-reference.md")) == Terminal.Succeed("reference").Output,
            "Run: suft3d reference > docs/deck-reference.md"
        );

    [Fact]
    public void AMutatedDeckGivesAModelOrAClearError()
    {
        string[] decks =
        [
            Deck,
            .. ((string[])["vauclin/recharge.yaml", "acceptance/chalk-storm/deck.yaml"]).Select(deck =>
                File.ReadAllText(Repository.PathOf($"cases/{deck}"))
            ),
        ];
        using var scratch = new Scratch();
        Mutations.AssertResultOrClearError([.. decks.Select(Encoding.UTF8.GetBytes)], 3000, content =>
            DeckReader.Read(scratch.Write("deck.yaml", content))
        );
    }

    [Fact]
    public void AMutatedTableGivesASeriesOrAClearError()
    {
        using var scratch = new Scratch();
        string deck = scratch.Write(
            "deck.yaml",
            Deck.Replace("steps: [[0, 0.01], [1.5, 0]]", "file: rain.csv").Replace("end: 2", "start: 2024-02-28, end: 2")
        );
        byte[][] tables =
        [
            [.. "t [d],rain [mm/d]\n0,1.5\n1,\"2\"\n"u8],
            [.. "Gauge\ndate;time;rain\n28.02.2024;00:00;1,5\n29.02.2024;12:00;0\n"u8],
        ];
        Mutations.AssertResultOrClearError(tables, 1500, content =>
        {
            scratch.Write("rain.csv", content);
            DeckReader.Read(deck);
        });
    }
}
