using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Suft3D.Tests.Workbench;

/// <summary>The jobs on a measured curve. Each figure is held to the command line's, or to the exact curve.</summary>
public sealed class CurveJobTests(BrowserFixture browser) : WorkbenchTest(browser)
{
    /// <summary>A field shows six digits.</summary>
    private const double Shown = 1e-5;

    private static readonly string Spring = Repository.PathOf("cases/spring-tracer/spring.dat");
    private static readonly string Standards = Repository.PathOf("cases/spring-tracer/standards.csv");
    private static readonly string[] Labels = ["Mass", "Transit time", "Péclet number"];

    private static readonly string[] SpringOptions =
        ["--start", "2024-04-16 06:00", "--calibration", Standards, "--flow-column", "Q", "--mass", "200g", "--distance", "770m", "--turbidity-column", "Turb", "--despike", "--background", "sloping"];

    [Fact]
    public async Task ALoggersFileBecomesADeckThatOpensAgainAsItWas()
    {
        WorkbenchTab tab = await Start();
        await tab.Screenshot("start");
        await tab.Upload(Spring);
        await tab.Choose("Column of values", "Fluor");
        await tab.Type("Injected at", "2024-04-16 06:00");
        await tab.Do(() => tab.Page.SetInputFilesAsync("#calibration-upload", Standards));
        Assert.Contains("in h from 2024-04-16 06:00:00, and run from -12 to 60. 431 readings", await tab.Text("#understood"));
        await tab.Screenshot("data");

        await tab.CleanTheSpringRecord();
        await tab.Choose("Or its column", "Q");
        await tab.Type("Injected mass", "200 g");
        await tab.Type("Distance", "770 m");
        await HasTheFiguresOf(tab, Spring, SpringOptions);
        await tab.Screenshot("clean");

        await tab.Go("Model");
        await tab.Click("Fit blind");
        string printed = await HasTheFitOf(tab, 2, Spring, SpringOptions);
        await tab.Screenshot("model");

        await tab.Go("Uncertainty");
        await tab.Click("Analyse");
        Assert.All(await tab.Rows("Intervals"), row => Assert.Contains($"{row[1]}  {row[2]}", printed));
        Assert.Equal(6, (await tab.Rows("Correlations")).Length);
        await Expect(tab.Page.Locator("svg .bars")).ToHaveCountAsync(6);
        await Expect(tab.Page.Locator("svg .band")).ToHaveCountAsync(1);
        await tab.Screenshot("uncertainty");

        await tab.Go("Save");
        await tab.Click("Save the deck");
        await tab.Click("Export the results");
        await tab.Screenshot("save");
        Assert.All((string[])["report.html", "fit.csv", "fit.png", "cleaned.csv", "band.csv", "samples.csv"], name => Assert.True(File.Exists(Site($"spring-export/{name}")), name));
        Assert.Equal(File.ReadAllText(Scratch.PathOf("fit/fit.csv")), File.ReadAllText(Site("spring-export/fit.csv")));
        IPage report = await tab.Page.RunAndWaitForPopupAsync(() => tab.Page.GetByText("report.html").ClickAsync());
        await Expect(report.GetByRole(AriaRole.Heading, new() { Name = "Uncertainty" })).ToBeVisibleAsync();

        Terminal.Succeed("run", Site("spring.yaml"), "-o", Scratch.PathOf("run"));
        Terminal.Succeed("calibrate", Site("spring.yaml"), "-o", Scratch.PathOf("calibrated"));
        Testing.Expect.Near(10, Calibrated("channels.paths[0].transit_time"), 0.01);

        await tab.Go("Model");
        double phi = await tab.Phi();
        await tab.Click("Remove channel 2");
        await tab.Click("Close");
        await tab.Click("spring.yaml");
        await tab.Go("Model");
        Assert.Equal(phi, await tab.Phi());
        await tab.Go("Uncertainty");
        Assert.Equal(6, (await tab.Rows("Intervals")).Length);
    }

    [Fact]
    public async Task APastedTableIsCorrectedAndEdited()
    {
        WorkbenchTab tab = await Start();
        await tab.Paste("when;salt\n01/02/2024 00:00;0\n02/02/2024 00:00;1,5\n03/02/2024 00:00;90\n04/02/2024 00:00;4\n05/02/2024 00:00;2,5\n06/02/2024 00:00;1\n07/02/2024 00:00;0,7\n08/02/2024 00:00;0");
        await tab.Choose("Order of dates", "day-first");
        await tab.Type("Unit of time", "d");
        await tab.Type("Unit of values", "mg/L");
        await tab.Type("salt, line 4", "6,5");
        await tab.Type("Weight, line 7", "0.2");
        string[] options = ["--weight-column", "w", "--column", "2"];
        string same = Scratch.Write("same.csv", "time [d],salt [mg/L],w\n0,0,1\n1,1.5,1\n2,6.5,1\n3,4,1\n4,2.5,1\n5,1,0.2\n6,0.7,1\n7,0,1\n");
        await tab.Go("Clean");
        await HasTheFiguresOf(tab, same, "--column", "2");
        await tab.Go("Model");
        await tab.Choose("Error model", "plain least squares");
        await tab.Type("Most channels", "1");
        await tab.Click("Fit blind");
        await HasTheFitOf(tab, 1, same, [.. options, "--least-squares", "--channels", "1", "--flow", "1"]);
    }

    [Fact]
    public async Task DragsOnTheChartCleanTheCurve()
    {
        WorkbenchTab tab = await Start();
        await tab.Click("Try the example");
        await tab.Go("Clean");
        await tab.Page.SelectOptionAsync("#tool", "window");
        await tab.Do(() => tab.Drag(0.1, 0.9));
        await tab.Page.SelectOptionAsync("#tool", "mask");
        await tab.Do(() => tab.Drag(0.55, 0.65));
        await tab.Type("Background", "1.2");
        await tab.Type("Resample every", "30 min");

        // The record runs from -12 to 60 h.
        Assert.InRange(await tab.Number("From"), -5.5, -4);
        Assert.InRange(await tab.Number("Until"), 52, 53.5);
        string[] dragged = ["--from", await tab.Value("From"), "--until", await tab.Value("Until"), "--mask", await tab.Value("Masks")];
        await HasTheFiguresOf(tab, Spring, [.. SpringOptions[..10], .. dragged, "--background", "1.2", "--resample", "30 min"]);
    }

    [Fact]
    public async Task ChannelsAreMovedByHandAndEachStepIsUndone()
    {
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Click("Add a channel");
        Testing.Expect.SameCurve([12, 35], [await tab.Number("Channel 1 Transit time"), await tab.Number("Channel 2 Transit time")], 0.1);
        foreach ((string label, string value) in Fields(2).Zip(["100", "0.5 d", "50", "60", "35", "30"]))
        {
            await tab.Type(label, value);
        }

        Assert.InRange(await tab.Phi(), 0, 1e-12);
        string drawn = await Drawn(tab);
        await tab.Do(() => tab.Field("Channel 2 Transit time slider").PressAsync("PageUp"));
        Assert.InRange(await tab.Number("Channel 2 Transit time"), 40, 60);
        Assert.InRange(await tab.Phi(), 1, 1000);
        Assert.NotEqual(drawn, await Drawn(tab));
        await tab.Do(() => tab.Page.Keyboard.PressAsync("Control+z"));
        Assert.Equal(drawn, await Drawn(tab));
        await tab.Do(() => tab.Page.Keyboard.PressAsync("Control+y"));
        Assert.NotEqual(drawn, await Drawn(tab));

        await tab.Click("Fit from these values");
        Testing.Expect.Near(35, await tab.Number("Channel 2 Transit time"), Shown);

        await tab.Field("Log values").CheckAsync();
        await tab.Drag(0.25, 0.5);
        await Expect(tab.Field("Zoom to")).Not.ToBeEmptyAsync();
        JsonNode axes = JsonNode.Parse((await tab.Page.Locator(".plot svg").First.GetAttributeAsync("data-plot"))!)!;
        Assert.InRange((double)axes["x"]!["from"]!, 18, 22);
        Assert.True((bool)axes["y"]!["log"]!);
        await tab.Screenshot("zoom");

        foreach (string model in (string[])["mobile-immobile", "matrix-diffusion", "decaying-injection"])
        {
            await tab.Choose("Model", model);
            Assert.True(double.IsFinite(await tab.Phi()));
        }

        await tab.Click("Remove channel 1");
        await Expect(tab.Page.Locator(".channel")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task HeldValuesBoundsAndRegularisationActAsTheOptionsDo()
    {
        WorkbenchTab tab = await StartOnTwoChannels();
        await tab.Click("Add a channel");
        await tab.Click("Add a channel");
        await tab.Choose("Error model", "plain least squares");
        await tab.Field("Show bounds").CheckAsync();
        await tab.Type("Channel 1 Péclet number", "40");
        await tab.Do(() => tab.Field("Estimate Channel 1 Péclet number").UncheckAsync());
        await tab.Type("Channel 2 Transit time min", "36");
        await tab.Type("Channel 2 Péclet number preferred", "20");
        await tab.Type("Regularisation weight", "3");
        await tab.Click("Fit from these values");
        await tab.Screenshot("bounds");
        string[] controls = ["--fix", "paths[0].peclet=40", "--bound", "paths[1].transit_time=36..", "--prefer", "paths[1].peclet=20", "--regularization", "3"];
        await HasTheFitOf(tab, 2, Site("two.txt"), [.. controls, "--least-squares", "--channels", "2", "--flow", "1m3/h", "--background", "none"], share: 1e-3);

        await tab.Go("Save");
        await tab.Click("Save the deck");
        Terminal.Succeed("calibrate", Site("two.yaml"), "-o", Scratch.PathOf("calibrated"));
        await tab.Go("Model");
        Testing.Expect.Near(await tab.Number("Channel 2 Péclet number"), Calibrated("channels.paths[1].peclet"), 1e-3);
    }

    [Fact]
    public async Task CountsAndModelsAreComparedAndOneIsAdopted()
    {
        WorkbenchTab tab = await Start();
        await tab.Click("Try the example");
        await tab.CleanTheSpringRecord();
        await tab.Go("Compare");
        await tab.Choose("Models", "all four");
        await tab.Type("Most channels", "2");
        await tab.Click("Fit blind");
        await tab.Screenshot("compare");
        string printed = Terminal.Succeed(["fit", Spring, .. SpringOptions, "--model", "all", "--max-channels", "2", "-o", Scratch.PathOf("fit")]).Output;
        string[][] rows = await tab.Rows("Fits");
        Assert.Equal(8, rows.Length);
        Assert.All(rows, row => Assert.Matches($@"{row[0].Replace(",", " +")} +\d+ +{row[1]} +\S+ +{row[2]} +{row[3]}".Replace(" + ", " +"), printed));
        await Expect(tab.Page.Locator("h2:text('The best of each model') ~ .plots .plot")).ToHaveCountAsync(4);

        await tab.Field("advection-dispersion, 2").CheckAsync();
        await tab.Page.Keyboard.PressAsync("ArrowUp");
        await Expect(tab.Page.Locator("figcaption").GetByText("advection-dispersion, 1")).ToBeVisibleAsync();
        await tab.Click("Adopt this fit");
        await tab.Go("Model");
        Testing.Expect.Near(double.Parse(rows[0][1]), await tab.Phi(), 1e-4);
    }

    [Fact]
    public async Task AFitIsWatchedAndStopped()
    {
        WorkbenchTab tab = await Start();
        await tab.Click("Try the example");
        await tab.Go("Model");
        await tab.Choose("Model", "decaying-injection");
        await tab.Type("Most channels", "20");
        await tab.Button("Fit blind").ClickAsync();
        await Expect(tab.Page.Locator(".job")).ToContainTextAsync("Trying decaying-injection");
        await tab.Screenshot("fitting");
        await tab.Do(() => tab.Page.Keyboard.PressAsync("Escape"));
        Assert.StartsWith("Stopped.", await tab.Text(".answer"));
        await tab.Click("Add a channel");
        Assert.True(await tab.Phi() > 0);
    }

    private static IEnumerable<string> Fields(int channels) => from channel in Enumerable.Range(1, channels) from label in Labels select $"Channel {channel} {label}";

    private static async Task<string> Drawn(WorkbenchTab tab) => await tab.Page.Locator(".plots").InnerHTMLAsync();

    private double Calibrated(string parameter) => (double)JsonNode.Parse(File.ReadAllText(Scratch.PathOf("calibrated/calibration.json")))!["parameters"]![parameter]!["value"]!;

    private async Task HasTheFiguresOf(WorkbenchTab tab, string file, params string[] options)
    {
        string printed = Terminal.Succeed(["analyze", file, .. options, "-o", Scratch.PathOf("analysis")]).Output;
        string[][] figures = await tab.Rows("Figures");
        Assert.Equal(printed.Split('\n').Where(line => line.Length > 0 && !line.StartsWith("peaks", StringComparison.Ordinal)).Select(Words), figures.Select(row => Words(string.Join(' ', row))));
        Assert.Contains($"first arrival {await tab.Text("#first-arrival")}", Words(printed));

        static string Words(string line) => string.Join(' ', line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Returns what the command printed.</summary>
    private async Task<string> HasTheFitOf(WorkbenchTab tab, int channels, string file, string[] options, double share = Shown)
    {
        string printed = Terminal.Succeed(["fit", file, .. options, "-o", Scratch.PathOf("fit")]).Output;
        JsonNode fit = JsonNode.Parse(File.ReadAllText(Scratch.PathOf("fit/fit.json")))!["fits"]!.AsArray().Single(entry => (int)entry!["channels"]! == channels)!;
        await Expect(tab.Page.Locator(".channel")).ToHaveCountAsync(channels);
        foreach ((string label, double value) in Fields(channels).Zip(fit["paths"]!.AsArray().SelectMany(path => path!.AsObject().Select(entry => (double)entry.Value!))))
        {
            Testing.Expect.Near(value, await tab.Number(label), share);
        }

        Testing.Expect.Near((double)fit["phi"]!, await tab.Phi(), share);
        return printed;
    }
}
