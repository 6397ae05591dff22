using Microsoft.Playwright;

namespace Suft3D.Testing;

/// <summary>The computer's own Chromium, which can reach nothing but this computer.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>What a small laptop's browser shows of a page.</summary>
    private static readonly ViewportSize Laptop = new() { Width = 1366, Height = 700 };

    /// <summary>Null if there is none on the path.</summary>
    public static string? Program { get; } =
        (from name in Names from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator) select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public static async Task<Chromium> Start()
    {
        IPlaywright playwright = await Playwright.CreateAsync();
        string[] arguments = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
        return new(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = arguments }));
    }

    /// <summary>In a window that shares no cookie with any other.</summary>
    public async Task<WorkbenchTab> Open(string address) => await WorkbenchTab.Open(await browser.NewContextAsync(new() { ViewportSize = Laptop }), address);

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
