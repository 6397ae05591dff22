using System.Text.Json.Nodes;

namespace Suft3D.Testing;

internal static class ParaView
{
    /// <summary>Runs a script in <c>pvpython</c>, which must succeed, and returns its output.</summary>
    public static string Run(params string[] arguments)
    {
        string python = Optional.Program("ParaView's pvpython", "pvpython");
        Optional.Require(!OperatingSystem.IsLinux() || File.Exists("/usr/bin/xvfb-run"), "xvfb-run");

        // ParaView connects more than once, and by default the X server resets, refusing clients, whenever its last one leaves.
        string[] command = [.. OperatingSystem.IsLinux() ? ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"] : Array.Empty<string>(), python, .. arguments];
        Outcome outcome = Terminal.Run(command[0], command[1..]);
        Assert.True(outcome.Code == 0 && !outcome.Messages.Contains("ERR"), outcome.Messages);
        return outcome.Output;
    }

    /// <summary>What a <c>view.py</c> says that its picture shows.</summary>
    public static HashSet<string> Shown(string output) =>
        [.. JsonNode.Parse(output.Split([" shows ", " at time "], StringSplitOptions.None)[1])!.AsArray().Select(name => (string)name!)];
}
