using Suft3D.IO.Ensembles;
using Suft3D.Workers;

namespace Suft3D.Tests.IO;

public sealed class ReadOnceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnEditDuringAnEnsembleChangesNoMember()
    {
        string text = File.ReadAllText(Repository.PathOf("tests/Faults/formats/edited-during-ensemble.yaml"));
        string deck = scratch.Write("deck.yaml", text);
        string table = scratch.Write("flux.csv", "time [d],flux [m/d]\n0,0.25\n30,0.25\n");
        var ensemble = new DeckEnsemble(deck, [$"flow.boundaries.inlet.flux={{file: '{table}'}}"], TestContext.Current.CancellationToken);
        Dictionary<string, double[]> before = ensemble.Run([1]);
        scratch.Write("deck.yaml", text.Replace("inlet: 1}", "inlet: 100}"));
        File.Delete(table);
        Assert.Null(JobFailure.In(before));
        Assert.Equal(before, ensemble.Run([1]));
    }

    [Fact]
    public void AGeometryIsMeshedOnceForAllMembers()
    {
        Optional.Gmsh();
        string geometry = scratch.Write("cube.geo", "Printf(\"meshed\") >> \"runs.txt\";\n" + File.ReadAllText(Repository.PathOf("tests/Faults/formats/prisms.geo")));
        Terminal.Succeed(
            "ensemble",
            Repository.PathOf("tests/Faults/formats/prisms.yaml"),
            "--set",
            $"mesh.file={geometry}",
            "--set",
            "ensemble={members: 4, parameters: {materials.r.conductivity: {model: uniform, min: 1, max: 2}}}",
            "-o",
            scratch.PathOf("out")
        );
        Assert.Single(File.ReadAllLines(scratch.PathOf("runs.txt")));
    }

    [Fact]
    public void EverySpellingOfNullIsNull() =>
        Assert.Equal(["a"], Trial.OfFault("formats/null.yaml").Model.Solutes.Select(solute => solute.Name));

    [Fact]
    public void NullIsStillAWordWhereOneIsNeeded()
    {
        Suft3D.IO.Decks.Deck deck = Trial.Read(File.ReadAllText(Repository.PathOf("tests/Faults/formats/null.yaml")).Replace("{a: Null}", "{NULL: {}}\ntitle: Null"));
        Assert.Equal(("Null", "NULL"), (deck.Title, deck.Model.Solutes[0].Name));
    }

    [Fact]
    public void AThirdDocumentIsWarnedOf() =>
        Assert.Contains(
            "third-document.yaml:8: a further document starts here",
            Terminal.Succeed("check", Repository.PathOf("tests/Faults/formats/third-document.yaml")).Messages
        );
}
