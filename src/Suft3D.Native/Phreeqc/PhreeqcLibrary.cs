namespace Suft3D.Native.Phreeqc;

/// <summary>PhreeqcRM, from where <c>SUFT3D_PHREEQCRM</c> says, or else from the library path or the active conda environment.</summary>
internal sealed record PhreeqcLibrary(SharedLibrary Functions, PythonHost? Python)
{
    private const string HowToInstall =
        "Install it with 'conda create -p DIR -c conda-forge phreeqcrm', and set LD_LIBRARY_PATH to DIR/lib. Or build it from github.com/usgs-coupled/phreeqcrm, and set SUFT3D_PHREEQCRM to the library's path";

    private static readonly Lazy<PhreeqcLibrary> Loaded = new(Load);

    public static PhreeqcLibrary Instance => Loaded.Value;

    private static PhreeqcLibrary Load()
    {
        (string? given, List<string> complaints) = (Setting("SUFT3D_PHREEQCRM"), []);
        string[] folders = given is not null
            ? [Path.Combine(given, "lib")]
            :
            [
                .. Setting("LD_LIBRARY_PATH")?.Split(':') ?? [],
                .. Setting("CONDA_PREFIX") is { } conda ? [Path.Combine(conda, "lib")] : Array.Empty<string>(),
            ];
        if (
            SharedLibrary.First(
                given is null ? ["libPhreeqcRM.so", "libphreeqcrm.so", "libPhreeqcRM.dylib", "PhreeqcRM.dll"] : [given],
                complaints
            ) is
            { } plain
        )
        {
            return new(plain, null);
        }

        if (folders.SelectMany(Extensions).FirstOrDefault() is (string extension, string python))
        {
            var host = new PythonHost(python, Path.GetFullPath(Path.Combine(python, "..", "..")));
            if (SharedLibrary.Load(extension, complaints) is { } functions)
            {
                return new(functions, host);
            }
        }

        throw new ModelException(
            $"this needs the PhreeqcRM library, which {(complaints.Count > 0 ? $"did not load ({complaints[^1]})" : "was not found")}. {HowToInstall}"
        );
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    /// <summary>conda-forge's build is a Python extension. It exports the whole C interface, but loads only after its Python has.</summary>
    private static IEnumerable<(string Extension, string Python)> Extensions(string folder) =>
        from version in Directory.Exists(folder) ? Directory.GetDirectories(folder, "python3.*") : []
        let package = Path.Combine(version, "site-packages", "phreeqcrm")
        where Directory.Exists(package)
        from extension in Directory.GetFiles(package, "_phreeqcrm*.so")
        from python in Directory.GetFiles(folder, $"lib{Path.GetFileName(version)}.*").Where(path => !path.EndsWith(".a", StringComparison.Ordinal))
        select (extension, python);
}
