using System.ComponentModel;
using System.Diagnostics;

namespace Suft3D.Testing;

/// <summary>What some tests need beyond the SDK. Without it they skip, and in CI they fail.</summary>
internal static class Optional
{
    /// <summary>A path under the public data that lies beside the checkout.</summary>
    public static string SharedData(string relative)
    {
        string path = Repository.PathOf($"../shared/data/{relative}");
        Require(Path.Exists(path), $"../shared/data/{relative}");
        return path;
    }

    public static void Gmsh() => Require(Succeeds("gmsh", "--version"), "the gmsh program");

    /// <summary>A Python that can import VTK.</summary>
    public static string VtkPython()
    {
        string? python = ((string[])["/usr/bin/python3", "python3"]).FirstOrDefault(candidate =>
            Succeeds(candidate, "-c", "import vtkmodules.vtkIOXML")
        );
        Require(python is not null, "VTK for Python (Debian's python3-vtk9)");
        return python!;
    }

    public static void Require(bool isPresent, string what)
    {
        Assert.True(isPresent || Environment.GetEnvironmentVariable("CI") is null, $"CI must have {what}.");
        Assert.SkipUnless(isPresent, $"It needs {what}.");
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            using Process process = Terminal.Start(program, arguments);
            return Terminal.Finish(process).Code == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
