using Suft3D.Workbench.Hosting;

namespace Suft3D.Tests.Workbench;

/// <summary>A workbench in a folder of its own. Its page must have had no error, and have asked nothing of any other server.</summary>
[Collection(nameof(BrowserFixture))]
public abstract class WorkbenchTest(BrowserFixture browser) : IAsyncDisposable
{
    private WorkbenchServer? server;
    private WorkbenchTab? tab;

    /// <summary>The workbench's folder is <c>site</c> within it.</summary>
    private protected Scratch Scratch { get; } = new();

    private protected BrowserFixture Browser => browser;

    private protected string Address => server!.Address;

    /// <summary>Hourly, in mg/L: the inverse Gaussian curves of some channels of a mass in g, a transit time in h and a Péclet number, in 1 m3/h.</summary>
    internal static string ExactCurve(params (double Mass, double Time, double Peclet)[] channels)
    {
        IEnumerable<string> rows = Enumerable.Range(1, 80).Select(time => $"{time}\t{channels.Sum(channel => At(channel.Mass, channel.Time, channel.Peclet, time)):F9}\n");
        return $"time [h]\tdye [mg/L]\n{string.Concat(rows)}";

        static double At(double mass, double mean, double peclet, double time) =>
            mass * Math.Sqrt(peclet * mean / (4 * Math.PI * Math.Pow(time, 3))) * Math.Exp(-peclet * Math.Pow(time - mean, 2) / (4 * mean * time));
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        string[] faults = tab is null ? [] : [.. tab.Errors, .. tab.Requests.Where(url => new Uri(url).Authority != new Uri(Address).Authority)];
        if (tab is not null && TestContext.Current.TestState?.Result == TestResult.Failed)
        {
            Expect.Report(await tab.Text("body"));
        }

        await (tab?.Page.Context.CloseAsync() ?? Task.CompletedTask);
        server?.Dispose();
        Scratch.Dispose();
        Assert.Empty(faults);
    }

    private protected string Site(string name = "") => Scratch.PathOf($"site/{name}");

    private protected async Task<WorkbenchTab> Start(string? file = null)
    {
        Directory.CreateDirectory(Site());
        server = new(Site(), file, 0);
        return tab = await browser.Open(server.Address);
    }

    /// <summary>With two exact channels in 1 m3/h, on the screen of the model.</summary>
    private protected async Task<WorkbenchTab> StartOnTwoChannels()
    {
        Scratch.Write("site/two.txt", ExactCurve((100, 12, 50), (60, 35, 30)));
        WorkbenchTab opened = await Start("two.txt");
        await opened.Go("Clean");
        await opened.Type("Background", "none");
        await opened.Type("Discharge", "1 m3/h");
        await opened.Go("Model");
        return opened;
    }
}

[CollectionDefinition(nameof(BrowserFixture))]
public sealed class SharedBrowser : ICollectionFixture<BrowserFixture>;
