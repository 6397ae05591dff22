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
