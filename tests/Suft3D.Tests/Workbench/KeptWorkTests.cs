using static Microsoft.Playwright.Assertions;

namespace Suft3D.Tests.Workbench;

/// <summary>No work is lost, and no page dies.</summary>
public sealed class KeptWorkTests(BrowserFixture browser) : WorkbenchTest(browser)
{
    private const string Peclet = "Channel 1 Péclet number";

    [Fact]
    public async Task AReloadKeepsTheWorkAndTwoTabsShareIt()
    {
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Type(Peclet, "77");
        await tab.Page.ReloadAsync();
        await Expect(tab.Field(Peclet)).ToHaveValueAsync("77");

        WorkbenchTab other = await WorkbenchTab.Open(tab.Page.Context, tab.Page.Url);
        await Task.WhenAll(tab.Enter("Channel 1 Mass", "90"), other.Enter("Channel 1 Transit time", "13"));
        await Expect(tab.Field("Channel 1 Transit time")).ToHaveValueAsync("13");
        await Expect(other.Field("Channel 1 Mass")).ToHaveValueAsync("90");

        await other.Click("Close");
        await other.Page.CloseAsync();
        await tab.Button("Try the example").WaitForAsync();
        await tab.Click("Undo");
        await tab.Go("Model");
        Assert.Equal(77, await tab.Number(Peclet));
    }

    [Fact]
    public async Task AKilledServerLosesNothingAndWritesNothingElsewhere()
    {
        string home = Directory.CreateDirectory(Scratch.PathOf("home")).FullName;
        (string, string)[] environment = [("HOME", home), ("XDG_DATA_HOME", home), ("XDG_CONFIG_HOME", home)];
        Directory.CreateDirectory(Site());
        WorkbenchTab tab;
        using (var first = new WorkbenchProcess(Repository.Program, Site(), environment))
        {
            tab = await Browser.Open(first.Address);
            await tab.Paste(ExactCurve((100, 12, 50)));
            await tab.Go("Model");
            await tab.Click("Add a channel");
            await tab.Type(Peclet, "77");
        }

        await Expect(tab.Page.GetByText("The workbench is not answering")).ToBeVisibleAsync();
        await tab.Screenshot("stopped");
        await tab.Page.CloseAsync();
        using var second = new WorkbenchProcess(Repository.Program, Site(), environment);
        tab = await Browser.Open(second.Address);
        await tab.Go("Model");
        Assert.Equal(77, await tab.Number(Peclet));
        await tab.Page.CloseAsync();
        Assert.Empty(Directory.GetFileSystemEntries(home));
    }

    [Fact]
    public async Task ABadValueIsToldBesideItsField()
    {
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Fit from these values");
        Assert.Equal("Add a channel first, or fit blind", await tab.Text(".error"));
        await tab.Click("Add a channel");
        foreach ((string text, string cause) in ((string, string)[])[("-3", "It must be above 0"), ("3 kg", "kg"), ("NaN", "NaN"), ("1e999", "1e999")])
        {
            await tab.Enter("Channel 1 Transit time", text);
            await Expect(tab.Field("Channel 1 Transit time")).ToHaveAccessibleDescriptionAsync(new System.Text.RegularExpressions.Regex(cause));
        }

        await tab.Go("Clean");
        foreach ((string label, string text) in ((string, string)[])[("Discharge", "40 kg"), ("From", "soon"), ("Masks", "9..2"), ("Resample every", "-2"), ("Injected mass", "200"), ("Distance", "-1 m")])
        {
            await tab.Type(label, text);
            await Expect(tab.Field(label)).ToHaveAttributeAsync("aria-invalid", "true");
            await tab.Screenshot("fault");
            await tab.Click("Undo");
        }

        await tab.Type("From", "500");
        Assert.DoesNotContain("has a fault", await tab.Text("[role=alert]:visible"));
        await tab.Click("Undo");
        await tab.Go("Model");
        await tab.Click("Fit from these values");
        Assert.StartsWith("Fitted", await tab.Text("#outcome"));
    }

    [Theory]
    [InlineData("empty.csv", "")]
    [InlineData("book.xlsx", "PK\u0003\u0004 and no more")]
    [InlineData("deck.yaml", "version: [1")]
    [InlineData("plain.yaml", "version: 1\nchannels: {model: advection-dispersion, flow: 1, paths: [{mass: 1, transit_time: 1, peclet: 9}]}\ntime: {end: 3}")]
    public async Task AFileThatCannotBeReadGivesAMessageThatNamesIt(string name, string text)
    {
        WorkbenchTab tab = await Start();
        await tab.Upload(Scratch.Write(name, text));
        Assert.Contains(name, await tab.Text(".error"));
        await tab.Upload(Scratch.Write("good.txt", ExactCurve((1, 20, 30))));
        Assert.Contains("80 readings", await tab.Text("#understood"));
    }

    [Fact]
    public async Task SavingReplacesNoFileOfTheUsers()
    {
        string own = Scratch.Write("site/two.yaml", "my own");
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Go("Save");
        await tab.Click("Save the deck");
        Assert.Contains("Choose another name", await tab.Text(".error"));
        Assert.Equal("my own", File.ReadAllText(own));
    }

    [Fact]
    public async Task ADeckThatWasEditedSinceItWasSavedOpensAsItNowSays()
    {
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Type(Peclet, "77");
        await tab.Go("Save");
        await tab.Click("Save the deck");
        File.WriteAllText(Site("two.yaml"), File.ReadAllText(Site("two.yaml")).Replace("peclet: 77", "peclet: 55"));
        await tab.Click("Close");
        await tab.Click("two.yaml");
        Assert.Contains("has been changed", await tab.Text(".answer"));
        Assert.Equal(55, await tab.Number("channels.paths[0].peclet"));
    }
}
