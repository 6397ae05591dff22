using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;

namespace Suft3D.Cli;

internal sealed class WorkbenchCommand : Command
{
    private readonly Argument<string?> file = new("file") { Description = "A measured curve, or a deck with a 'calibration'. It must lie under the working folder.", Arity = ArgumentArity.ZeroOrOne };
    private readonly CountOption port = new("--port", 0, 0, ushort.MaxValue, "On this computer alone. 0 takes any that is free.");
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only prints the address." };

    public WorkbenchCommand(TextWriter output, TextWriter messages)
        : base("workbench", "Opens a page in the browser, for cleaning and fitting a curve or a deck by eye. Example: suft3d workbench spring.csv")
    {
        Add(file);
        Add(port);
        Add(noBrowser);
        SetAction(parsed => Serve(parsed, output, messages));
    }

    private static void Browse(string address, TextWriter messages)
    {
        try
        {
            using Process? browser = Process.Start(new ProcessStartInfo(address) { UseShellExecute = true });
        }
        catch (Win32Exception)
        {
            messages.WriteLine("No browser could be started, so open that address yourself.");
        }
    }

    /// <summary>Only this method names the workbench's types, so no other command loads them.</summary>
    private void Serve(ParseResult parsed, TextWriter output, TextWriter messages)
    {
        using var interruption = new Interruption();
        using var server = new Workbench.Hosting.WorkbenchServer(Environment.CurrentDirectory, parsed.GetValue(file), parsed.GetValue(port));
        output.WriteLine(server.Address);
        messages.WriteLine("The workbench reads and writes only under this folder, and saves every change. Ctrl-C stops it.");
        if (!parsed.GetValue(noBrowser))
        {
            Browse(server.Address, messages);
        }

        interruption.Token.WaitHandle.WaitOne();
    }
}
