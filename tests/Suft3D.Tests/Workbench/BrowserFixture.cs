namespace Suft3D.Tests.Workbench;

/// <summary>One browser for all the workbench's tests, started by the first that needs it.</summary>
public sealed class BrowserFixture : IAsyncDisposable
{
    private Chromium? chromium;

    internal static Task<Chromium> Start()
    {
        Optional.Require(Chromium.Program is not null, "Chromium");
        return Chromium.Start();
    }

    public ValueTask DisposeAsync() => chromium?.DisposeAsync() ?? ValueTask.CompletedTask;

    internal async Task<WorkbenchTab> Open(string address) => await (chromium ??= await Start()).Open(address);
}
