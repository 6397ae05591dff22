using Suft3D.Workbench.Files;
using static Microsoft.Playwright.Assertions;

namespace Suft3D.Tests.Workbench;

/// <summary>What a file that is opened cannot make the workbench do.</summary>
public sealed class UploadGuardTests(BrowserFixture browser) : WorkbenchTest(browser)
{
    private const string Outside = "lies outside the folder that may be used";
    private const string Channels = "version: 1\nchannels: {model: advection-dispersion, flow: 1, paths: [{mass: 1, transit_time: 9, peclet: 9}]}\ntime: {end: 80}\n";
    private const string Rock = "version: 1\nmaterials: {soil: {preset: loam}}\ntime: {end: 1}\n";
    private const string Calibration = "calibration: {parameters: {'channels.paths[0].peclet': {}}}\n";

    [Fact]
    public async Task AnUploadedDeckReadsOnlyWhatCameWithIt()
    {
        string curve = ExactCurve((1, 20, 30));
        string[] files = [Scratch.Write("outside.txt", curve), Scratch.Write("site/beside.txt", curve), "../../beside.txt", "../../../outside.txt", "../../absent.txt"];
        string included = Scratch.Write("outside.yaml", Channels);
        string[] decks =
        [
            .. files.Select(file => $"{Channels}observed: {{outlet.concentration: {{file: '{file}'}}}}\n{Calibration}"),
            $"include: '{included}'\n{Calibration}",
            $"{Channels}observed: {{outlet.concentration: {{peak_time: 9}}}}\ncalibration: {{decks: ['{included}'], parameters: {{channels.flow: {{}}}}}}\n",
            $"{Rock}mesh: {{file: '{Scratch.Write("outside.msh", "")}'}}\n{Calibration}",
        ];
        WorkbenchTab tab = await Start();
        foreach ((int index, string deck) in decks.Index())
        {
            await tab.Upload(Scratch.Write($"{index}.yaml", deck));
            Assert.Contains(Outside, await tab.Text(".error"));
        }
    }

    [Fact]
    public async Task ADeckRunsNeitherGmshNorPhreeqc()
    {
        string marker = Scratch.PathOf("ran");
        WorkbenchTab tab = await Start();
        await tab.Upload(Scratch.Write("gmsh.yaml", $"{Rock}mesh: {{file: box.geo}}\n{Calibration}"), Scratch.Write("box.geo", $"Printf(\"ran\") > \"{marker}\";\n"));
        Assert.Contains("Gmsh", await tab.Text(".error"));
        Assert.False(File.Exists(marker));

        string folder = Repository.PathOf("cases/cation-exchange");
        string deck = Path.Combine(folder, "deck.yaml");
        await tab.Upload([Scratch.Write("phreeqc.yaml", $"{File.ReadAllText(deck)}\n{Calibration}"), .. Directory.GetFiles(folder).Where(path => !WorkFolder.IsDeck(path))]);
        Assert.Matches("PHREEQC.*workbench|workbench.*PHREEQC", await tab.Text(".error"));
    }

    [Fact]
    public async Task NoLinkOrNameLeadsOutOfTheFolder()
    {
        Optional.Require(!OperatingSystem.IsWindows(), "symbolic links");
        Directory.CreateDirectory(Site());
        Directory.CreateSymbolicLink(Site("two-export"), Directory.CreateDirectory(Scratch.PathOf("elsewhere")).FullName);
        File.CreateSymbolicLink(Site("link.txt"), Scratch.Write("outside.txt", ExactCurve((1, 20, 30))));
        Scratch.Write("site/linked.yaml", $"{Channels}observed: {{outlet.concentration: {{file: link.txt}}}}\n{Calibration}");
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Go("Save");
        await tab.Click("Export the results");
        Assert.Contains(Outside, await tab.Text(".error"));
        await tab.Type("Name", "../escaped");
        await tab.Click("Save the deck");
        await Expect(tab.Field("Name")).ToHaveAttributeAsync("aria-invalid", "true");

        await tab.Click("Close");
        await Expect(tab.Button("link.txt")).ToHaveCountAsync(0);
        await tab.Click("linked.yaml");
        Assert.Contains(Outside, await tab.Text(".error"));

        await tab.Do(() => tab.Page.EvaluateAsync("text => openFiles([new File([text], '../../../escaped.txt')])", ExactCurve((1, 20, 30))));
        Assert.StartsWith(Site("uploads"), Assert.Single(Directory.GetFiles(Scratch.PathOf(""), "escaped*", SearchOption.AllDirectories)));
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.PathOf("elsewhere")));
    }

    [Fact]
    public async Task AnUploadHasALimitOfSizeAndOfCount()
    {
        WorkbenchTab tab = await Start();
        foreach ((int count, int size) in ((int, int)[])[(1, WorkFolder.UploadBytes + 1), (2, (WorkFolder.UploadBytes / 2) + 1), (WorkFolder.UploadFiles + 1, 1)])
        {
            await tab.Do(() => tab.Page.EvaluateAsync($"openFiles(Array.from({{length: {count}}}, (_, k) => new File([new Uint8Array({size})], k + '.csv')))"));
            Assert.Contains("at most 20 files, and 64 MiB", await tab.Text(".error"));
        }

        Assert.False(Directory.Exists(Site("uploads")));
    }

    [Fact]
    public async Task NamesAndCellsStayText()
    {
        const string Markup = "<img src=x class=foreign>";
        string[] lines = ExactCurve((100, 12, 50)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string table = $"time [h]\t=1+1 </svg>{Markup} [mg/L]\tnote\n{string.Concat(lines.Skip(1).Select(line => $"{line}\t{Markup}\n"))}";
        WorkbenchTab tab = await Start();
        await tab.Do(() => tab.Page.EvaluateAsync("([text, name]) => openFiles([new File([text], name)])", (string[])[table, $"{Markup}'&.txt"]));
        Assert.Contains(Markup, await tab.Text("#understood"));
        Assert.Equal(Markup, await tab.Value("note, line 2"));
        await tab.Type("Unit of time", Markup);
        Assert.Contains(Markup, await tab.Text("[role=alert]:visible"));
        await tab.Click("Undo");
        await tab.Go("Model");
        await tab.Click("Add a channel");
        foreach (string screen in (string[])["Data", "Clean", "Model", "Save"])
        {
            await tab.Go(screen);
            await tab.Page.Locator(".plot svg").First.HoverAsync();
            await Expect(tab.Page.Locator("img, .foreign")).ToHaveCountAsync(0);
        }

        await tab.Click("Save the deck");
        await tab.Click("Export the results");
        Terminal.Succeed("run", Assert.Single(Directory.GetFiles(Site(), "*.yaml")), "-o", Scratch.PathOf("run"));
        string export = Assert.Single(Directory.GetDirectories(Site(), "*-export"));
        Assert.All(Directory.GetFiles(export, "*.html"), path => Assert.DoesNotContain("<img", File.ReadAllText(path)));
        Assert.All(Directory.GetFiles(export, "*.csv"), path => Assert.DoesNotMatch("(?m)(^|,)\"?=", File.ReadAllText(path)));
    }
}
