using System.Text.RegularExpressions;

namespace Suft3D.Verification;

/// <summary>HYDRUS-1D's own example projects, imported as they were saved, on their own meshes.</summary>
public sealed class HydrusTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>In cm. The refined values are HYDRUS-1D 4.08's on a finer mesh.</summary>
    [Theory]
    [InlineData("1DRAINAG", "bottom", -75.51, -75.66, 75.51)]
    [InlineData("TEST1", "top", 13.48, 13.38, 13.48)]
    [InlineData("TEST1", "bottom", -0.015, -0.109, 13.48)]
    [InlineData("TEST2", "bottom", -1.501, -1.527, 45.81)]
    [InlineData("TEST2", "roots", -44.31, -44.31, 45.81)]
    [Verifies("HYDRUS projects", "Totals of water in `1DRAINAG`, `TEST1` and `TEST2`, as a share of the water moved", "HYDRUS-1D on a finer mesh")]
    public void ATotalIsAsGoodAsHydruss(string project, string boundary, double refined, double onOwnMesh, double moved)
    {
        double miss = Math.Abs(Run(project)[$"{boundary}.volume"][^1] - refined);
        Expect.Report($"largest difference {miss / moved:G3} of the water moved");
        Assert.InRange(miss, 0, Math.Max(Math.Abs(onOwnMesh - refined), 0.005 * moved));
    }

    /// <summary>There is no refined value. HYDRUS takes its laws from a table of 100 heads, and a finer mesh moves ours by only 0.06 %.</summary>
    [Fact]
    [Verifies("HYDRUS projects", "Infiltration in `Test9`, with water passing to immobile pores", "HYDRUS-1D on the same mesh")]
    public void WaterPassesToImmobilePores() => Expect.Near(7.70, Run("Test9")["top.volume"][^1], 0.01);

    /// <summary>The node at the inlet is left out: its jump at the end of the pulse falls between HYDRUS's rows.</summary>
    [Theory]
    [InlineData("TEST3", 3, 0.025)]
    [InlineData("TEST4", 1, 0.05)]
    [Verifies("HYDRUS projects", "Concentrations of the nitrification chain `TEST3` and the Freundlich pulse `TEST4`", "HYDRUS-1D on the same mesh")]
    public void ConcentrationsAreHydruss(string project, int solutes, double share)
    {
        const int BeforeSolutes = 3;
        Dictionary<string, double[]> ours = Run(project);
        string text = File.ReadAllText(Optional.SharedData($"hydrus/{project}/OBS_NODE.OUT"));
        string[] nodes = [.. Regex.Matches(text, @"Node\( *(\d+)\)").Select(match => match.Groups[1].Value)];
        double[][] rows = [.. Regex.Matches(text, @"^ +[\d.]+ .*", RegexOptions.Multiline).Select(row => row.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(double.Parse).ToArray())];
        for (int solute = 0; solute < solutes; solute++)
        {
            (int Index, string Item)[] inner = [.. nodes.Index().Where(node => node.Item != "1")];
            IEnumerable<double> theirs =
                from node in inner
                let curve = MathNet.Numerics.Interpolate.Linear(rows.Select(row => row[0]), rows.Select(row => row[1 + (node.Index * (BeforeSolutes + solutes)) + BeforeSolutes + solute]))
                from time in ours["time"].Skip(1)
                select curve.Interpolate(time);
            Expect.SameCurve(theirs, inner.SelectMany(node => ours[$"node{node.Item}.solute{solute + 1}"].Skip(1)), share);
        }
    }

    [Fact]
    public void YearsOfWeatherGiveTheRainOfTheRecords()
    {
        double rain = File.ReadLines(Optional.SharedData("hydrus/kwb/ATMOSPH.IN"))
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 8 && double.TryParse(words[0], out _))
            .Sum(words => double.Parse(words[1]));
        Run("kwb");
        Dictionary<string, double[]> budget = ExpectedValues.ReadColumns(scratch.PathOf("out/budget.csv"));
        Expect.Near(rain, budget["water.top.infiltration"][^1] + budget["water.top.runoff"][^1], 1e-6);
    }

    [Fact]
    public void HeatIsRefusedByNameOrLeftOutWithANotice()
    {
        string[] import = ["import", "hydrus", Optional.SharedData("hydrus/TEST2"), "-o", scratch.PathOf("deck.yaml")];
        Assert.Matches(@"(?i)selector\.in:\d+: Suft3D does not model heat transport.*--leave-out heat", Terminal.Suft3D(import).Messages);
        Assert.False(File.Exists(scratch.PathOf("deck.yaml")));
        Assert.Contains("left out, as asked: heat transport", Terminal.Succeed([.. import, "--leave-out", "heat"]).Messages);
        Assert.Contains("left out, as asked: heat transport", File.ReadAllText(scratch.PathOf("deck.yaml")));
    }

    public void Dispose() => scratch.Dispose();

    private Dictionary<string, double[]> Run(string project)
    {
        Terminal.Succeed("import", "hydrus", Optional.SharedData($"hydrus/{project}"), "-o", scratch.PathOf("deck.yaml"), "--leave-out", "heat");
        Terminal.Succeed("run", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("out"), "--threads", "1");
        return ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
    }
}
