using Suft3D.IO;
using Suft3D.IO.Results;
using Suft3D.Native.Petsc;

namespace Suft3D.Cli;

/// <summary>The errors that are no fault of the program, and get one line.</summary>
internal static class Errors
{
    public static bool AreExpected(Exception error) => error is InputException or ModelException or OutputException or IOException or OutOfMemoryException or PetscException;

    public static string Describe(Exception error) => error is OutOfMemoryException ? "the model needs more memory than this computer has; use a coarser mesh" : error.Message;

    public static int ExitCodeOf(Exception error) => error is InputException or ModelException ? ExitCode.BadInput : ExitCode.Failed;
}
