using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using Suft3D.Native.Mpi;

namespace Suft3D.Cli;

internal static class Program
{
    /// <summary>SIGXFSZ. If it is caught, a file that passes the size limit gives an error that can be reported.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    public static int Main(string[] arguments)
    {
        if (!OperatingSystem.IsWindows())
        {
            // Kept until the process ends: another thread handles the signal, and may do so after the error is reported.
            GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        }

        if (Launcher.HasStartedSeveral)
        {
            // Open MPI gives each rank a pseudo-terminal, and .NET's codes to set that up would land in the job's log.
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }

        // A terminal has an encoding of its own. What goes to a file or a program is UTF-8, whatever the locale.
        Console.SetError(new MessageWriter(Console.IsErrorRedirected ? InUtf8(Console.OpenStandardError()) : Console.Error));
        return Run(arguments, Console.IsOutputRedirected ? InUtf8(Console.OpenStandardOutput()) : Console.Out, Console.Error);
    }

    /// <summary>Results go to <paramref name="output"/>, and messages and progress to <paramref name="messages"/>.</summary>
    public static int Run(string[] arguments, TextWriter output, TextWriter messages)
    {
        // A RootCommand would take its name from the assembly.
        var root = new Command(
            "suft3d",
            "Variably saturated flow and dual-porosity transport in chalk and karst. Example: suft3d new bovenistier site"
        )
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            NewCommand.Create(output, messages),
            new RunCommand(output, messages),
            CheckCommand.Create(output, messages),
            ConvergeCommand.Create(output, messages),
            CurvesCommand.Create(output),
            new AnalyzeCommand(output, messages),
            new FitCommand(output, messages),
            new WorkbenchCommand(output, messages),
            new CalibrateCommand(output, messages),
            new EnsembleCommand(output, messages),
            FitRetentionCommand.Create(output, messages),
            ImportCommand.Create(output, messages),
            new DilutionCommand(output),
            ReferenceCommand.Create(output),
            SchemaCommand.Create(output),
        };
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            bool isMisused = parsed.Action is System.CommandLine.Invocation.ParseErrorAction;
            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = isMisused ? messages : output,
                    Error = messages,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            return isMisused ? ExitCode.BadInput : code;
        }
        catch (OperationCanceledException)
        {
            messages.WriteLine("Interrupted. With --resume, a calibration goes on from its last iteration, and an ensemble from its saved members.");
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (Errors.AreExpected(error))
        {
            messages.WriteLine($"error: {Errors.Describe(error)}");
            return Errors.ExitCodeOf(error);
        }
    }

    private static StreamWriter InUtf8(Stream stream) => new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true };
}
