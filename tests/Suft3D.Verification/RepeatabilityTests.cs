using Suft3D.Numerics;

namespace Suft3D.Verification;

public class RepeatabilityTests
{
    /// <summary>Each run is a process with an environment of another length, so that its stack lies elsewhere.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(10, Explicit = true)]
    public void RunsOfTheKarstCaseGiveTheSameBytes(int runs)
    {
        using var scratch = new Scratch();
        string[] command = ["run", Repository.PathOf("cases/karst-vadose/deck.yaml"), "--set", "time.end=10", "--set", "particles.count=2000", "--set", "output.fields={at: [10]}"];
        Assert.Single(Enumerable.Range(0, runs).Select(Results).Distinct());

        string Results(int run)
        {
            Outcome outcome = Terminal.Run(
                Repository.Program,
                [.. command, "--threads", $"{1 + (run % 2)}", "-o", scratch.PathOf($"{run}")],
                ("PADDING", new string('x', 1 + (24 * run)))
            );
            Assert.True(outcome.Code == 0, outcome.Messages);
            return string.Concat(((string[])["series.csv", "budget.csv", "fields_00000.vtu"]).Select(name => File.ReadAllText(scratch.PathOf($"{run}/{name}"))));
        }
    }

    /// <summary>Two batches add up alike in either order. These are many, and their sizes differ so widely that any other order changes the sum.</summary>
    [Fact]
    public void ManyBatchesAreSummedInOneOrder()
    {
        const int Items = 4_000_000;
        var random = new Random(1);
        double[] parts = [.. Enumerable.Range(0, Batches.Fine(Items).Count).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(12)))];
        double inOrder = parts.Aggregate((sum, part) => sum + part);
        Assert.True(parts.Length >= 64 && inOrder != parts.Reverse().Aggregate((sum, part) => sum + part));
        using var team = new WorkTeam(5);
        Assert.All(Enumerable.Range(0, 50), _ => Assert.Equal(inOrder, team.Sum(Items, parts, static (all, batch) =>
        {
            Thread.SpinWait(200 * (batch.Index % 7));
            return all[batch.Index];
        })));
    }

    /// <summary>With 140,000 nodes and as many particles, every loop has at least eight batches.</summary>
    [Theory]
    [InlineData("title=grid")]
    [InlineData("particles.count=140000")]
    public void ThreadsChangeNoDigitOfALargeRun(string carrier)
    {
        Simulations.Model model = Trial.Read(
            """
            version: 1
            units: {time: d}
            mesh: {box: {x: &side {from: 0, to: 60, cells: 60}, y: *side, z: {from: 0, to: 10, cells: 37}}}
            materials:
              rock:
                conductivity: 1
                retention: {model: saturated, theta_s: 0.2}
                heterogeneity: {model: exponential, variance: 1, length: 5}
                dispersivity: {longitudinal: 0.3, transverse: 0.03}
            flow: {mode: steady, boundaries: {west: {where: xmin, head: 21}, east: {where: xmax, head: 20}}}
            solutes: {dye: {decay: 0.1, initial: {model: gaussian, at: [30, 30, 5], peak: 1, sigma: 8}}}
            time: {end: 1}
            output: {series: {at: [1]}}
            """,
            carrier
        ).Model;
        Assert.Equal(8, Batches.Coarse(model.NodeCount).Count);
        Trial alone = Trial.Of(model);
        Trial shared = Trial.Of(model, threads: 3);
        Assert.Equal(alone.Result.Budget.Values, shared.Result.Budget.Values);
        Assert.Equal(alone.Fields["dye"], shared.Fields["dye"]);
    }
}
