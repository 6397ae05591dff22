using System.Text.Json;

namespace Suft3D.Verification.Ranks;

[Collection(nameof(Mpiexec))]
public sealed class FieldPieceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Each cell must be in just one piece. The last run began on two ranks and ended on one machine, so it has files of both kinds.</summary>
    [Fact]
    public void ParaViewOpensThePiecesAsOneMesh()
    {
        Terminal.Succeed("run", Hillside.Deck, "-o", scratch.PathOf("alone"));
        Mpiexec.Succeed(2, ["run", Hillside.Deck, "-o", scratch.PathOf("ranks")]);
        scratch.CopyResults(Path.Combine(Path.GetDirectoryName(Hillside.Deck)!, "results"), "mixed");
        Terminal.Succeed("run", Hillside.Deck, "-o", scratch.PathOf("mixed"), "--resume");

        string[] collections = [.. ((string[])["alone", "ranks", "mixed"]).Select(folder => scratch.PathOf($"{folder}/fields.pvd"))];
        double[][][] runs = JsonSerializer.Deserialize<double[][][]>(ParaView.Run([Repository.PathOf("tests/Suft3D.Verification/Ranks/measure_fields.py"), .. collections]))!;
        foreach (double[][] times in runs[1..])
        {
            Assert.Equal(runs[0].Select(time => time[0]), times.Select(time => time[0]));
            Assert.All(times, time => Expect.Near(48 * 4 * 4, time[1], 1e-9));
            Expect.SameCurve(runs[0].Select(time => time[2]), times.Select(time => time[2]), 1e-4);
        }

        Assert.Superset(new HashSet<string> { "slice", "water table", "plume" }, ParaView.Shown(ParaView.Run(scratch.PathOf("ranks/view.py"), scratch.PathOf("view.png"))));
    }
}
