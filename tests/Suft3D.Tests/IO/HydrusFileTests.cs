using Suft3D.IO.Hydrus;

namespace Suft3D.Tests.IO;

public class HydrusFileTests
{
    [Theory]
    [InlineData("TEST2", "SELECTOR.IN")]
    [InlineData("TEST2", "PROFILE.DAT")]
    [InlineData("TEST2", "ATMOSPH.IN")]
    [InlineData("Test9", "SELECTOR.IN")]
    [InlineData("TEST3", "SELECTOR.IN")]
    public void ADamagedProjectGivesADeckOrAClearError(string project, string damaged)
    {
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Optional.SharedData($"hydrus/{project}")))
        {
            scratch.Write(Path.GetFileName(file).ToUpperInvariant(), File.ReadAllBytes(file));
        }

        Mutations.AssertResultOrClearError(
            [File.ReadAllBytes(scratch.PathOf(damaged))],
            500,
            content =>
            {
                scratch.Write(damaged, content);
                HydrusImport.ToDeck(scratch.PathOf(""), ["heat"]);
            }
        );
    }
}
