using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Extensions;
using ArchUnitNET.Loader;

namespace Suft3D.Tests;

public class ArchitectureTests
{
    /// <summary>Each namespace may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "",
        "Numerics",
        "Decomposition",
        "Maps",
        "Meshes",
        "Materials",
        "Discretization",
        "Forcing",
        "Flow",
        "Transport",
        "Reactions",
        "Conduits",
        "Tracers",
        "Particles",
        "Capture",
        "Stochastic",
        "Simulations",
        "Sites",
        "Workers",
        "Calibration",
        "Ensembles",
        "Native",
        "IO",
        "Workbench",
        "Cli",
    ];

    private static readonly IType[] Types =
    [
        .. new ArchLoader()
            .LoadAssemblies(
                typeof(Dimension).Assembly,
                typeof(Native.NamedArrays).Assembly,
                typeof(Suft3D.IO.Limits).Assembly,
                typeof(Suft3D.Workbench.State.Work).Assembly,
                typeof(Suft3D.Cli.Program).Assembly
            )
            .Build()
            .Types.Where(IsOurs),
    ];

    [Fact]
    public void ReferencesPointOneWay()
    {
        Assert.Equal(Layers.Length, Types.Select(LayerOf).Where(layer => layer >= 0).Distinct().Count());
        Assert.Empty(
            from type in Types
            from used in type.GetTypeDependencies().Where(IsOurs)
            where LayerOf(type) < 0 || LayerOf(used) > LayerOf(type)
            select $"{type.FullName} uses {used.FullName}"
        );
    }

    [Fact]
    public void TheLibraryTouchesNoFileOrConsole() =>
        Assert.Empty(
            from type in Types.Where(type => LayerOf(type) < Array.IndexOf(Layers, "Native"))
            from used in type.GetTypeDependencies()
            where used.FullName.StartsWith("System.IO.", StringComparison.Ordinal) || used.FullName == "System.Console"
            select $"{type.FullName} uses {used.FullName}"
        );

    private static bool IsOurs(IType type) => type.Namespace?.FullName.StartsWith("Suft3D", StringComparison.Ordinal) == true;

    private static int LayerOf(IType type) => Array.IndexOf(Layers, type.Namespace.FullName.Split('.').ElementAtOrDefault(1) ?? "");
}
