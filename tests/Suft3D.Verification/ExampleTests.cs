namespace Suft3D.Verification;

public class ExampleTests
{
    /// <summary>Includes that only other decks complete have no title.</summary>
    [Fact]
    public void EveryBovenistierDeckIsValid()
    {
        string[] decks =
        [
            .. Directory.GetFiles(Repository.PathOf("cases/bovenistier"), "*.yaml").Where(path => File.ReadAllText(path).Contains("\ntitle:")),
        ];
        Assert.NotEmpty(decks);
        Assert.All(decks, deck => Assert.Contains("The deck is valid.", Terminal.Succeed("check", deck).Output));
    }

    /// <summary>Each fracture's faces lie on its plane, and cover all of it that is within the block.</summary>
    [Theory]
    [InlineData("joint", 380, 100, 70, 200 * 100 / 0.93969262078590843)]
    [InlineData("bedding", 250, 50, 8, 200 * 500 / 0.99026806874157036)]
    public void TheKarstCasesFracturesAreMeshedExactly(string name, double x, double z, double dip, double area)
    {
        Meshes.Mesh mesh = ((Simulations.GroundModel)IO.Decks.DeckReader.Read(Repository.PathOf("cases/karst-vadose/deck.yaml")).Model).Mesh.Continua.Uncut;
        (double sine, double cosine) = Math.SinCos(dip * Math.PI / 180);
        Assert.All(mesh.Groups[name].Nodes, node => Assert.Equal(cosine * (mesh.Nodes[node].Z - z), sine * (mesh.Nodes[node].X - x), 1e-6));
        Expect.Near(area, mesh.Groups[name].Faces.Select(face => Array.ConvertAll(mesh.NodesOf(face), node => mesh.Nodes[node])).Sum(at => 0.5 * (at[1] - at[0]).Cross(at[2] - at[0]).Length), 1e-9);
    }

    /// <summary>The well takes more than all the recharge, so it catches the spill.</summary>
    [Fact]
    public void TheSupplyWellRecoversTheSpill() => Expect.Near(-500, Trial.OfCase("gmsh-site/spill.yaml").Total("chloride.supply.out"), 0.01);

    /// <summary>Schaffernak's approximation for a slope β of 1 in 2, with d = 32.8 m and H = 8 m: q = K·tan²β·(d - √(d² - H²/tan²β)).</summary>
    [Fact]
    public void TheEmbankmentSeepsAsSchaffernakFound() =>
        Expect.Near(
            1.061 / 86400 * 0.25 * (32.8 - Math.Sqrt((32.8 * 32.8) - 256)),
            Trial.OfCase("embankment/seepage.yaml")["reservoir.flow"][^1],
            0.1
        );
}
