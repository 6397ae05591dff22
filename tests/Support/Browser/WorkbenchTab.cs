using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Suft3D.Testing;

/// <summary>A tab of the workbench, worked by the labels that a user sees. Each action returns when the page has settled after it.</summary>
internal sealed class WorkbenchTab
{
    private const float PatienceInMilliseconds = 120_000;

    private WorkbenchTab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceInMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceInMilliseconds);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                Errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Of its scripts, and of its content security policy.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    public static async Task<WorkbenchTab> Open(IBrowserContext window, string address)
    {
        var tab = new WorkbenchTab(await window.NewPageAsync());
        await tab.Page.GotoAsync(address);
        await tab.Settled();
        return tab;
    }

    /// <summary>By its label, with or without the unit that follows.</summary>
    public ILocator Field(string label) => Page.GetByLabel(new Regex($@"^\s*{Regex.Escape(label).Replace("\\ ", " ")}( \(.*\))?\s*$"));

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task Settled() => Page.WaitForSelectorAsync("main[aria-busy=false]");

    /// <summary>Does something that changes the workspace.</summary>
    public async Task Do(Func<Task> action)
    {
        string? before = await Page.GetAttributeAsync("main", "data-revision");
        await action();
        await Page.WaitForSelectorAsync($"main[aria-busy=false]:not([data-revision='{before}'])");
    }

    public Task Click(string button) => Do(() => Button(button).ClickAsync());

    public Task Type(string label, string text) => Do(() => Enter(label, text));

    /// <summary>Types in a field, and does not wait.</summary>
    public async Task Enter(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).PressAsync("Enter");
    }

    public Task Choose(string label, string choice) => Do(() => Field(label).SelectOptionAsync(choice));

    public Task Upload(params string[] paths) => Do(() => Page.SetInputFilesAsync("#open", paths));

    public async Task Paste(string table)
    {
        await Page.FillAsync("#pasted", table);
        await Click("Read the pasted table");
    }

    public async Task Go(string screen)
    {
        await Page.Locator("nav").GetByText(screen).ClickAsync();
        await Assertions.Expect(Page).ToHaveURLAsync(new Regex($"screen={screen}$"));
        await Page.WaitForSelectorAsync($"nav [aria-current]:text-is('{screen}')");
    }

    /// <summary>Across the first chart, between two shares of its width.</summary>
    public async Task Drag(double from, double to)
    {
        // A chart that is redrawn as it is measured has no box.
        LocatorBoundingBoxResult? frame = null;
        while (frame is null)
        {
            await Page.Locator(".plot .frame").First.WaitForAsync();
            frame = await Page.Locator(".plot .frame").First.BoundingBoxAsync();
        }

        await Page.Mouse.MoveAsync(frame.X + (float)(from * frame.Width), frame.Y + (frame.Height / 2));
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(frame.X + (float)(to * frame.Width), frame.Y + (frame.Height / 2), new() { Steps = 3 });
        await Page.Mouse.UpAsync();
    }

    public Task<string> Value(string label) => Field(label).InputValueAsync();

    public async Task<double> Number(string label) => double.Parse(await Value(label));

    public Task<string> Text(string selector) => Page.Locator(selector).First.InnerTextAsync();

    public async Task<double> Phi() => double.Parse(await Text("#phi"));

    /// <summary>The cells of a table's body.</summary>
    public async Task<string[][]> Rows(string label) =>
        await Page.GetByLabel(label, new() { Exact = true }).EvaluateAsync<string[][]>("table => [...table.tBodies[0].rows].map(row => [...row.cells].map(cell => cell.innerText.trim()))");

    /// <summary>The tutorial's steps.</summary>
    public async Task CleanTheSpringRecord()
    {
        await Go("Clean");
        await Choose("Column of turbidity", "Turb");
        await Choose("Spikes", "are left out");
        await Type("Background", "sloping");
    }

    /// <summary>Into the folder that <c>SUFT3D_SCREENSHOTS</c> names, if it names one.</summary>
    public Task Screenshot(string name) =>
        Environment.GetEnvironmentVariable("SUFT3D_SCREENSHOTS") is { } folder ? Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") }) : Task.CompletedTask;
}
