namespace Suft3D.IO;

/// <summary>The text files that are built into an assembly, by default this one.</summary>
internal static class Embedded
{
    public static string Text(string name, System.Reflection.Assembly? assembly = null)
    {
        using var reader = new StreamReader((assembly ?? typeof(Embedded).Assembly).GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
