using System.Diagnostics;

namespace Suft3D.Testing;

/// <summary><c>suft3d workbench</c> as a process of its own. Disposing of it kills it, with no time to save.</summary>
internal sealed class WorkbenchProcess : IDisposable
{
    private readonly Process process;

    public WorkbenchProcess(string program, string folder, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, ["workbench", "--no-browser"]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, setting => start.Environment[setting.Name] = setting.Value);
        process = Process.Start(start)!;
        Address = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }

    public string Address { get; }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
