using System.ComponentModel;
using System.Diagnostics;

namespace Suft3D.Testing;

/// <summary>What some tests need beyond the SDK. Without it they skip, and in CI they fail.</summary>
internal static class Optional
{
    /// <summary>A path under the public data that lies beside the checkout.</summary>
    public static string SharedData(string relative) => Shared($"data/{relative}");

    /// <summary>A path under the folder that lies beside the checkout.</summary>
    public static string Shared(string relative)
    {
        string path = Repository.PathOf($"../shared/{relative}");
        Require(Path.Exists(path), $"../shared/{relative}");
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

    /// <summary>The library path for the conda environment that <c>SUFT3D_PHREEQCRM</c> names. Only a new process can take it up.</summary>
    public static (string Name, string Value) Phreeqc()
    {
        string? place = Environment.GetEnvironmentVariable("SUFT3D_PHREEQCRM");
        Require(Path.Exists(place), "PhreeqcRM, in SUFT3D_PHREEQCRM");
        return ("LD_LIBRARY_PATH", Path.Combine(place!, "lib"));
    }

    public static Outcome TryWithPhreeqc(params string[] arguments) => Terminal.Run(Repository.Program, arguments, Phreeqc());

    public static Outcome WithPhreeqc(params string[] arguments)
    {
        Outcome outcome = TryWithPhreeqc(arguments);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome;
    }

    /// <summary>The first of some programs that runs.</summary>
    public static string Program(string what, params string[] names)
    {
        string? found = names.FirstOrDefault(name => Succeeds(name, "--version"));
        Require(found is not null, what);
        return found!;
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
