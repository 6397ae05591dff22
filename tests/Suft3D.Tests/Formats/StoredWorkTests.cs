using Suft3D.Workbench.Editing;
using Suft3D.Workbench.State;

namespace Suft3D.Tests.Formats;

/// <summary>A work of the workbench, as a release saved it beside a deck. Its curve is of two exact channels, with one reading typed over and one weighted.</summary>
public sealed class StoredWorkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredWorkTests()
    {
        foreach (string path in Directory.GetFiles(Repository.PathOf("tests/Suft3D.Tests/Formats/workbench-1")))
        {
            scratch.Write(Path.GetFileName(path), File.ReadAllBytes(path));
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ItOpensWithItsEditsItsFitAndItsUncertainty()
    {
        using Workspace workspace = Open();
        Work work = workspace.Work!;
        Assert.Equal("two.txt", work.Source);
        Assert.Equal("1 m3/h", work[Setting.Flow]);
        Assert.Equal("0", Assert.Single(work.Cells).Text);
        Assert.Equal(0.5, Assert.Single(work.Weights).Value);
        Assert.True(work.IsFitted);
        Assert.Equal(work.CurveBasis, work.Search!.Basis);
        Assert.Equal(work.FitBasis, work.Uncertainty!.Basis);
        Expect.SameCurve([100, 12, 50, 60, 35, 30], [.. work.Parameters.Select(choice => choice.Value)], 1e-3);
    }

    [Fact]
    public void ItsDeckRuns() => Terminal.Succeed("run", scratch.PathOf("two.yaml"), "-o", scratch.PathOf("out"));

    [Theory]
    [InlineData("\"format\":1", "\"format\":2", "of a later release")]
    [InlineData("\"cells\":[", "\"cells\":", "two.workbench.json: it is damaged")]
    public void OneThatCannotBeReadIsNamed(string part, string replacement, string message)
    {
        scratch.Write("two.workbench.json", File.ReadAllText(scratch.PathOf("two.workbench.json")).Replace(part, replacement));
        using Workspace workspace = Open();
        Assert.Contains(message, workspace.Fault!.Message);
    }

    private Workspace Open()
    {
        var workspace = new Workspace(new(scratch.PathOf("")));
        new Actions(workspace).Open(opening => opening.File("two.yaml"));
        return workspace;
    }
}
