using System.Diagnostics;

namespace Suft3D.Testing;

internal sealed record Outcome(int Code, string Output, string Messages);

/// <summary>Runs commands as a user does.</summary>
internal static class Terminal
{
    /// <summary>Runs <c>suft3d</c> within this process.</summary>
    public static Outcome Suft3D(params string[] arguments)
    {
        using StringWriter output = new(),
            messages = new();
        return new Outcome(Cli.Program.Run(arguments, output, messages), output.ToString(), messages.ToString());
    }

    public static Outcome Succeed(params string[] arguments)
    {
        Outcome outcome = Suft3D(arguments);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome;
    }

    public static Process Start(string program, params string[] arguments) => Start(program, arguments, []);

    /// <summary>Starts a program with some further settings in its environment.</summary>
    public static Process Start(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, setting => start.Environment[setting.Name] = setting.Value);
        return Process.Start(start)!;
    }

    public static Outcome Run(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        using Process process = Start(program, arguments, environment);
        return Finish(process);
    }

    /// <summary>Runs <c>suft3d</c> under the first of some launchers that is installed.</summary>
    public static Outcome OnTwoRanks(string[] launchers, params string[] arguments) =>
        Run(
            Optional.Program($"MPI's {launchers[0]}", launchers),
            ["-n", "2", Repository.Program, .. arguments],
            OpenMpi.OnThisMachine
        );

    public static Outcome Finish(Process process)
    {
        Task<string> messages = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, messages.Result);
    }

    /// <summary>Runs another program, which must succeed, and returns its output.</summary>
    public static string Call(string program, params string[] arguments)
    {
        Outcome outcome = Run(program, arguments);
        Assert.True(outcome.Code == 0, outcome.Output + outcome.Messages);
        return outcome.Output;
    }
}
