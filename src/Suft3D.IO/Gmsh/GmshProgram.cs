using System.ComponentModel;
using System.Diagnostics;

namespace Suft3D.IO.Gmsh;

/// <summary>Runs the <c>gmsh</c> program on a geometry. It is looked for in <c>SUFT3D_GMSH</c>, and then on the path.</summary>
internal static class GmshProgram
{
    public static byte[] Mesh(string geometry)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("suft3d-");
        string output = Path.Combine(scratch.FullName, "mesh.msh");

        // The full path cannot be taken for an option, and no shell sees it. One thread makes the mesh repeatable.
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("SUFT3D_GMSH") ?? "gmsh",
            [Path.GetFullPath(geometry), "-3", "-nt", "1", "-v", "2", "-format", "msh41", "-o", output]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process gmsh = Process.Start(start)!;
            gmsh.StandardInput.Close();
            Task<string> errors = gmsh.StandardError.ReadToEndAsync();
            string log = gmsh.StandardOutput.ReadToEnd() + errors.Result;
            gmsh.WaitForExit();
            return gmsh.ExitCode == 0 && File.Exists(output)
                ? new InputFiles().Read(output, Limits.MeshBytes)
                : throw new InputException(new(geometry), $"gmsh could not mesh it: {Cause(log, gmsh.ExitCode)}");
        }
        catch (Win32Exception)
        {
            throw new InputException(
                new(geometry),
                "meshing a .geo file needs the gmsh program, which was not found. Install it (apt install gmsh, brew install gmsh, or from gmsh.info), or set SUFT3D_GMSH to its path"
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Cause(string log, int exitCode)
    {
        string[] lines = log.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string said = string.Join("; ", lines.Take(3));
        return exitCode == 0 ? $"it ended without saving the mesh. Remove any 'Exit' or 'Abort' from the file, or give the .msh file that it saves. {said}".TrimEnd()
            : lines.Length == 0 ? $"it ended with code {exitCode}, and gave no cause. Run gmsh on the file to see where"
            : said;
    }
}
