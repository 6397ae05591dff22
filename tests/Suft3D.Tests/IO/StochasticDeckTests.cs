using System.Diagnostics;
using System.Text;
using Suft3D.IO;
using Suft3D.IO.Decks;

namespace Suft3D.Tests.IO;

public sealed class StochasticDeckTests : IDisposable
{
    public const string Deck = """
        version: 1
        units: {time: d}
        mesh: {box: {x: [0, 1, 2], y: [0, 1], z: [0, 1, 2]}}
        materials: {soil: {preset: loam, heterogeneity: {model: exponential, variance: 1, length: [2, 2, 1], upscale: 2}}}
        fractures: {fault: {plane: {x: 1}, aperture: 1 mm, retention: {model: gardner, theta_r: 0, theta_s: 1, alpha: 5}}}
        flow:
          mode: transient
          initial: {water_table: 0.5}
          boundaries:
            rain: {where: top, flux: {model: bucket, frequency: {mean: 0.5, amplitude: 0.3}, depth: 0.02, storage: 0.03, evapotranspiration: 0.002}}
            base: {where: bottom, head: 0.5}
        solutes: {a: {inflow: {rain: 1}}, b: {initial: 1}, c: {}}
        reactions: {r: {model: bimolecular, reactants: [a, b], product: c, rate: 1}}
        particles: {count: 200, mixing: 0.5}
        time: {end: 20}
        ensemble: {parameters: {reactions.r.rate: {model: normal, mean: 1, std: 0.1}}, limits: {c: 0.1}}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("{x: 1}", "{x: 5}", 5, "it passes between no cells")]
    [InlineData("plane: {x: 1}", "where: {x: [1, 1]}", 5, "it needs a 'plane', or a group of faces")]
    [InlineData("{x: 1}", "{through: [1, 0, 0], normal: [0, 0, 0]}", 5, "it must not be zero")]
    [InlineData("1 mm", "0.66", 5, "far from the cubic law")]
    [InlineData("fault:", "soil:", 5, "a material has the same name")]
    [InlineData("exponential", "spherical", 4, "there is no model 'spherical'")]
    [InlineData("amplitude: 0.3", "amplitude: 1.3", 10, "at most 1")]
    [InlineData("[a, b]", "[a, d]", 13, "there is no solute 'd'")]
    [InlineData("[a, b]", "[a, c]", 13, "named twice")]
    [InlineData(
        "bimolecular, reactants: [a, b], product: c, rate: 1",
        "chain, solutes: [a, b, c], rates: [1]",
        13,
        "a rate for each of the 3 solutes"
    )]
    [InlineData(", mixing: 0.5", "", 14, "only where particles mix")]
    [InlineData("inflow: {rain: 1}", "fixed: {base: 1}", 14, "'a' is fixed")]
    [InlineData("c: {}", "c: {diffusion: 1}", 14, "'c' differs from")]
    [InlineData("reactions.r.rate", "reactions.r.rat", 16, "The nearest is 'reactions.r.rate'")]
    [InlineData("std: 0.1", "std: 0.1, min: 5", 16, "almost none of the distribution")]
    [InlineData("{c: 0.1}", "{c: 3 m}", 16, "wrong dimension")]
    public void BadInputGivesItsLineAndCause(string good, string bad, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Trial.Read(Deck.Replace(good, bad))).Message;
        Assert.Contains($"deck.yaml:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AMutatedDeckGivesAModelOrAClearError() =>
        Mutations.AssertResultOrClearError([Encoding.UTF8.GetBytes(Deck)], 1500, content => DeckReader.Read(scratch.Write("deck.yaml", content)));

    [Fact]
    public void AFieldFollowsTheDecksSeedUnlessItHasItsOwn()
    {
        Assert.NotEqual(Factor("seed=1"), Factor("seed=2"));
        Assert.Equal(Factor("seed=1", "materials.soil.heterogeneity.seed=7"), Factor("seed=2", "materials.soil.heterogeneity.seed=7"));

        static double Factor(params string[] settings) => Trial.ReadGround(Deck, settings).Heterogeneities[0].Factor(new(1, 2, 3));
    }

    [Fact]
    public void TravelTimesAndPathsAreWritten()
    {
        string python = Optional.VtkPython();
        Terminal.Succeed("run", scratch.Write("deck.yaml", Deck), "--set", "particles.paths=20", "--set", "time.end=200", "-o", scratch.PathOf("out"));
        string[] last = File.ReadLines(scratch.PathOf("out/travel_times.csv"))
            .Last(row => row.StartsWith("base,b,", StringComparison.Ordinal))
            .Split(',');
        Expect.SameCurve([1, -ExpectedValues.ReadColumns(scratch.PathOf("out/budget.csv"))["b.base.out"][^1]], last[3..].Select(double.Parse), 1e-12);
        const string CountLines =
            "import sys, vtkmodules.vtkIOXML as x; r = x.vtkXMLPolyDataReader(); r.SetFileName(sys.argv[1]); r.Update(); print(r.GetOutput().GetNumberOfLines())";
        Assert.Equal("20", Terminal.Call(python, "-c", CountLines, scratch.PathOf("out/paths.vtp")).Trim());
    }

    [Fact]
    public void WithoutPhreeqcRmItSaysHowToInstallIt()
    {
        Outcome outcome = Terminal.Run(
            Repository.Program,
            ["check", Repository.PathOf("cases/calcite-column/deck.yaml")],
            ("SUFT3D_PHREEQCRM", scratch.PathOf("none"))
        );
        Assert.Equal(2, outcome.Code);
        Assert.Matches("deck.yaml:[0-9]+: .*conda create .* phreeqcrm", outcome.Messages);
    }

    [Theory]
    [InlineData("waters.pqi", "pH 7 charge", "pH seven", "waters.pqi: PHREEQC says: Concentration data error for pH")]
    [InlineData("waters.pqi", "-pH true", "-acidity true", "waters.pqi:13: PHREEQC says")]
    [InlineData("waters.pqi", "Calcite 0", "Calcit 0", "Calcit")]
    [InlineData("calcite.dat", "log_k -14.0", "log_k low", "calcite.dat:")]
    [InlineData("deck.yaml", "inlet: 2", "inlet: 9", "the input has no SOLUTION 9")]
    public void BadChemistryIsRefused(string file, string good, string bad, string message)
    {
        CopyCalcite(name => name == file, text => text.Replace(good, bad));
        Outcome outcome = Optional.TryWithPhreeqc("check", scratch.PathOf("deck.yaml"));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Messages);
    }

    [Fact]
    public void ChemistrySavedOnWindowsResumesWithItsMinerals()
    {
        CopyCalcite(_ => true, text => "\uFEFF" + text.ReplaceLineEndings("\r\n"));
        string[] run = ["run", scratch.PathOf("deck.yaml"), "--set", "mesh.box.z.cells=10", "-o"];
        Optional.WithPhreeqc([.. run, scratch.PathOf("whole")]);
        using Process killed = Terminal.Start(Repository.Program, [.. run, scratch.PathOf("out"), "--checkpoint-every", "0"], Optional.Phreeqc());
        SpinWait.SpinUntil(() =>
            killed.HasExited || (File.Exists(scratch.PathOf("out/series.csv")) && File.ReadAllLines(scratch.PathOf("out/series.csv")).Length > 20)
        );
        killed.Kill();
        killed.WaitForExit();
        Assert.DoesNotMatch("no checkpoint|already", Optional.WithPhreeqc([.. run, scratch.PathOf("out"), "--resume"]).Messages);
        Assert.All((string[])["upper.Calcite", "outlet.Ca.mass"], column =>
            Expect.SameCurve(
                ExpectedValues.ReadColumns(scratch.PathOf("whole/series.csv"))[column],
                ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"))[column],
                1e-5
            )
        );
    }

    private void CopyCalcite(Func<string, bool> isChanged, Func<string, string> change)
    {
        foreach (string path in Directory.GetFiles(Repository.PathOf("cases/calcite-column")))
        {
            scratch.Write(Path.GetFileName(path), isChanged(Path.GetFileName(path)) ? change(File.ReadAllText(path)) : File.ReadAllText(path));
        }
    }
}
