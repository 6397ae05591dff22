using System.Text.Json.Nodes;
using static Microsoft.Playwright.Assertions;

namespace Suft3D.Tests.Workbench;

/// <summary>Decks with a calibration. Their readings come from a run at known values, which the fit must find again.</summary>
public sealed class DeckJobTests(BrowserFixture browser) : WorkbenchTest(browser)
{
    private const string Column = """
        version: 1
        title: A chalk column
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 2, cells: 40}}}
        materials:
          chalk:
            conductivity: 1
            retention: {model: saturated, theta_s: 0.4}
            dispersivity: {longitudinal: 0.1}
            partition: {model: constant, mobile: 0.05, immobile: 0.3, exchange: 0.02}
        flow: {mode: steady, boundaries: {top: {where: top, head: 3.1}, base: {where: bottom, head: 3}}}
        solutes: {dye: {releases: [{at: [1.9], mass: 1}]}}
        time: {end: 10}
        output: {series: {every: 0.25}}
        """;

    [Fact]
    public async Task AnUploadedChalkColumnIsMovedFittedAndSaved()
    {
        string column = Scratch.Write("own/column.yaml", Column);
        Terminal.Succeed("run", column, "-o", Scratch.PathOf("own"));
        string deck = Scratch.Write(
            "own/test.yaml",
            """
            include: column.yaml
            observed: {base.dye: {file: series.csv, column: base.dye}}
            calibration:
              parameters:
                materials.chalk.partition.mobile: {start: 0.08, max: 0.1}
                materials.chalk.partition.exchange: {start: 0.01}
            """
        );
        WorkbenchTab tab = await Start();
        await tab.Upload(column, deck, Scratch.PathOf("own/series.csv"));
        double first = await tab.Phi();
        await tab.Do(() => tab.Field("materials.chalk.partition.mobile slider").PressAsync("PageDown"));
        Assert.InRange(await tab.Phi(), 0, 0.9 * first);
        await tab.Screenshot("deck");
        await tab.Click("Undo");
        await tab.Click("Fit from these values");

        Terminal.Succeed("calibrate", deck, "-o", Scratch.PathOf("calibrated"));
        JsonNode parameters = JsonNode.Parse(File.ReadAllText(Scratch.PathOf("calibrated/calibration.json")))!["parameters"]!;
        foreach ((string name, JsonNode? estimate) in parameters.AsObject())
        {
            Testing.Expect.Near((double)estimate!["value"]!, await tab.Number(name), 1e-5);
        }

        Testing.Expect.Near(0.05, await tab.Number("materials.chalk.partition.mobile"), 0.01);
        await tab.Go("Uncertainty");
        await tab.Type("Samples", "10");
        await tab.Click("Analyse");
        await Expect(tab.Page.Locator("svg .band")).ToHaveCountAsync(1);

        await tab.Go("Save");
        await tab.Click("Save the deck");
        await tab.Click("Export the results");
        Assert.Contains("Uncertainty", File.ReadAllText(Site("test-fitted-export/report.html")));
        Terminal.Succeed("run", Site("test-fitted.yaml"), "-o", Scratch.PathOf("run"));
        Terminal.Succeed("calibrate", Site("test-fitted.yaml"), "-o", Scratch.PathOf("again"));
        Testing.Expect.SameCurve(Outflow("own"), Outflow("run"), 0.01);

        double[] Outflow(string folder) => ExpectedValues.ReadColumns(Scratch.PathOf($"{folder}/series.csv"))["base.dye"];
    }

    [Fact]
    public async Task FurfoozsConduitIsMovedOntoItsReadings()
    {
        const string Area = "conduit.reaches[1].zones.main.area";
        string published = File.ReadAllText(Repository.PathOf("cases/furfooz/sulforhodamine.yaml"));
        string site = Scratch.Write("site/furfooz.yaml", published.Replace("cell_size: 1 m", "cell_size: 10 m").Replace("every: 0.1 h", "every: 2 h"));
        Terminal.Succeed("run", site, "-o", Site("truth"));
        Scratch.Write("site/fit.yaml", $"include: furfooz.yaml\nobserved: {{gds.dye: {{file: truth/series.csv, column: gds.dye}}}}\ncalibration:\n  parameters:\n    {Area}: {{start: 2.4}}\n");
        WorkbenchTab tab = await Start("fit.yaml");
        Assert.InRange(await tab.Phi(), 0.01, 10);
        await tab.Screenshot("conduit");
        await tab.Type(Area, "1.9 m2");
        Assert.InRange(await tab.Phi(), 0, 1e-6);
    }

    [Fact]
    public async Task AValueThatTheDeckRefusesGivesAMessageAndSoDoesAFitFromIt()
    {
        Scratch.Write("site/test.yaml", $"{Column}\nobserved: {{base.dye: {{peak_time: 2}}}}\ncalibration:\n  parameters:\n    materials.chalk.partition.mobile:\n");
        WorkbenchTab tab = await Start("test.yaml");
        await tab.Type("materials.chalk.partition.mobile", "7");
        Assert.Equal("Must be above 0 and at most 1, but is '7'", await tab.Text(".parameter .fault"));
        Assert.Equal("-", await tab.Text("#phi"));
        await tab.Click("Fit from these values");
        Assert.Equal("Must be above 0 and at most 1, but is '7'", await tab.Text(".parameter .fault"));
        Assert.Empty(await tab.Text(".messages"));
        await tab.Screenshot("refused");
        await tab.Click("Undo");
        await Expect(tab.Page.Locator(".fault")).ToHaveCountAsync(0);
        Assert.True(double.IsFinite(await tab.Phi()));
    }
}
