using Suft3D.IO.Results;

namespace Suft3D.Tests.Manual;

/// <summary>Packs the checkout, and uses the packages outside it. Their own dependencies come from this computer's cache.</summary>
public sealed class InstallTests(InstallTests.Feed feed) : IClassFixture<InstallTests.Feed>
{
    [Fact]
    public void TheToolInstallsAndRunsAnExample()
    {
        using var scratch = new Scratch();
        string suft3d = feed.Tool;
        Terminal.Call(suft3d, "new", "bovenistier", scratch.PathOf("site"));
        Assert.Contains(
            "first arrival",
            Terminal.Call(
                suft3d,
                "run",
                scratch.PathOf("site/kcl.yaml"),
                "--set",
                "time.end=2",
                "--set",
                "output.fields=none",
                "-o",
                scratch.PathOf("out")
            )
        );
        Terminal.Call(suft3d, "curves", scratch.PathOf("site/kcl.yaml"), "-o", scratch.PathOf("out"));
        Assert.All((string[])["Suft3D.Cli.r2r.dll", "CSparse.dll", "LICENSE-LGPL-2.1.txt", "THIRD-PARTY-NOTICES.md", "SKIA-NOTICES.txt", "CITATION.cff"], name =>
            Assert.NotEmpty(Directory.GetFiles(Path.GetDirectoryName(suft3d)!, name, SearchOption.AllDirectories))
        );
    }

    /// <summary>Its licence lets a user replace it, so none of its code may go into the precompiled image.</summary>
    [Fact]
    public void TheToolHasCSparseAsItsAuthorBuiltIt() =>
        Assert.Equal(
            File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "CSparse.dll")),
            File.ReadAllBytes(Directory.GetFiles(Path.GetDirectoryName(feed.Tool)!, "CSparse.dll", SearchOption.AllDirectories).Single())
        );

    /// <summary>The example's channels have transit times of 10 and 22 h.</summary>
    [Fact]
    public async Task TheInstalledWorkbenchOpensAndFitsACurve()
    {
        using var scratch = new Scratch();
        await using Chromium chromium = await Workbench.BrowserFixture.Start();
        using var workbench = new WorkbenchProcess(feed.Tool, scratch.PathOf(""));
        WorkbenchTab tab = await chromium.Open(workbench.Address);
        await tab.Click("Try the example");
        await tab.CleanTheSpringRecord();
        await tab.Go("Model");
        await tab.Click("Fit blind");
        Expect.SameCurve([10, 22], [await tab.Number("Channel 1 Transit time"), await tab.Number("Channel 2 Transit time")], 0.01);
    }

    /// <summary>The example is the acceptance case <c>chalk-storm</c>, so it has that case's independent answer.</summary>
    [Fact]
    public void TheManualsLibraryExampleCompilesAgainstThePackageAndRuns()
    {
        using var scratch = new Scratch();
        scratch.Write("Program.cs", ManualPage.Blocks("docs/library.md").First(block => block.Language == "csharp").Text);
        string project = scratch.Write(
            "Example.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Suft3D" Version="{Summary.Version}" /></ItemGroup>
            </Project>
            """
        );
        string cache = Terminal.Call("dotnet", "nuget", "locals", "global-packages", "--list").Split(':', 2)[1].Trim();
        Terminal.Call(
            "dotnet",
            "build",
            project,
            "--disable-build-servers",
            "--packages",
            scratch.PathOf("cache"),
            "--source",
            feed.Packages,
            "--source",
            cache,
            "-o",
            scratch.PathOf("built")
        );
        string[] expected = File.ReadLines(Repository.PathOf("cases/acceptance/chalk-storm/expected.csv"))
            .Last(line => line.StartsWith("base.tracer.mass,", StringComparison.Ordinal))
            .Split(',');
        string printed = Terminal.Call("dotnet", scratch.PathOf("built/Example.dll"));
        Assert.Equal(-double.Parse(expected[2]), double.Parse(printed.Split(' ')[0]), double.Parse(expected[3]));
    }

    public sealed class Feed : IDisposable
    {
        private readonly Scratch scratch = new();

        /// <summary>It builds in a folder of its own, and leaves the analyzers to the ordinary build.</summary>
        public Feed()
        {
            Terminal.Call(
                "dotnet",
                "pack",
                Repository.PathOf("Suft3D.sln"),
                "--disable-build-servers",
                "--artifacts-path",
                scratch.PathOf("artifacts"),
                $"-p:PackageOutputPath={Packages}",
                "-p:RunAnalyzers=false"
            );
            Terminal.Call("dotnet", "tool", "install", "Suft3D.Cli", "--tool-path", scratch.PathOf("tools"), "--source", Packages);
        }

        public string Tool => scratch.PathOf("tools/suft3d");

        public string Packages => scratch.PathOf("packages");

        public void Dispose() => scratch.Dispose();
    }
}
