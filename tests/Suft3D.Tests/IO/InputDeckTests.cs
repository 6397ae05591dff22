using Suft3D.IO;
using Suft3D.Sites;

namespace Suft3D.Tests.IO;

public class InputDeckTests
{
    private const string Darcy = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 1, cells: 40}}}
        materials: {sand: {conductivity: 2, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {in: {where: top, head: 3}, out: {where: bottom, head: 2}}}
        solutes: {dye: {inflow: {in: 1}}}
        time: {end: 1}
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void VariantsRunAtOnceAndLeaveTheDeckAsItWas()
    {
        var deck = InputDeck.Parse(Darcy);
        InputDeck[] variants = [deck.With("materials.sand.conductivity", 0.5), deck.With("materials.sand.conductivity", "1 m/h"), deck];
        double[] flows = [.. variants.AsParallel().AsOrdered().Select(variant => 86400 * variant.Run(cancellation: Token).Series("in.flow")[^1])];
        Expect.SameCurve([0.5, 24, 2], flows, 1e-9);
    }

    [Fact]
    public void ARunReturnsItsFieldsAndWarnings()
    {
        SimulationResults results = InputDeck.Parse(Darcy).Run(cancellation: Token);
        Assert.Equal([0, 86400], results.FieldTimes);
        Expect.SameCurve(results.Nodes.Select(node => 2 + node.Z), results.Field("head", ^1), 1e-9);
        Assert.Equal(0, results.Field("dye", 0).Max());
        Assert.Equal(1, results.Field("dye", 1).Min(), 1e-6);
        Assert.Contains(results.Warnings, warning => warning.Contains("numerical"));
        Assert.Contains("pressure_head", Assert.Throws<ArgumentException>(() => results.Field("heads", 0)).Message);
    }

    [Fact]
    public void ProgressCanEndARunWithItsRowsSoFar()
    {
        using var source = new CancellationTokenSource();
        SimulationResults results = InputDeck.Parse(Darcy).Run(progress: new Stopper(source), cancellation: source.Token);
        Assert.False(results.IsFinished);
        Assert.InRange(results.Series("time")[^1] / 86400, 0.49, 0.52);
    }

    [Fact]
    public void FilesCountFromItsFolderAndAreReadAtOnce()
    {
        InputDeck deck;
        using (var scratch = new Scratch())
        {
            scratch.Write("head.csv", "time [d],head [m]\n0,4\n1,4\n");
            deck = InputDeck.Parse(Darcy.Replace("head: 3", "head: {file: head.csv}"), scratch.PathOf("site.yaml"));
        }

        Expect.Near(2, 86400 * deck.With("materials.sand.conductivity", 1).Run(cancellation: Token).Series("in.flow")[^1], 1e-9);
    }

    [Fact]
    public void BadInputGivesItsLineOrItsPath()
    {
        Assert.StartsWith("deck.yaml:7: time.end", Assert.Throws<InputException>(() => InputDeck.Parse(Darcy.Replace("end: 1", "end: soon"))).Message);
        Assert.Contains("materials.sand.conductivity", Assert.Throws<InputException>(InputDeck.Parse(Darcy).With("materials.sand.conductivity", -1).Check).Message);
    }

    private sealed class Stopper(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value >= 0.5)
            {
                source.Cancel();
            }
        }
    }
}
