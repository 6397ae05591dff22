namespace Suft3D.Cli;

internal static class ExitCode
{
    public const int Finished = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;
}
