using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Results;

namespace Suft3D.Cli;

internal static class Program
{
    public static int Main(string[] arguments) => Run(arguments, Console.Out, Console.Error);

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
            RunCommand.Create(output, messages),
            CheckCommand.Create(output, messages),
            ConvergeCommand.Create(output, messages),
            CurvesCommand.Create(output),
            new AnalyzeCommand(output, messages),
            new FitCommand(output, messages),
            CalibrateCommand.Create(output, messages),
            new EnsembleCommand(output, messages),
            FitRetentionCommand.Create(output, messages),
            ImportCommand.Create(output, messages),
            DilutionCommand.Create(output),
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
        catch (Exception error) when (error is InputException or ModelException or OutputException or OutOfMemoryException)
        {
            messages.WriteLine(
                $"error: {(error is OutOfMemoryException ? "the model needs more memory than this computer has; use a coarser mesh" : error.Message)}"
            );
            return error is InputException or ModelException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }
}
