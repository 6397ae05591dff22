namespace Suft3D.Testing;

/// <summary>A temporary folder. Its name has a space and an accent, as users' folders do.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("suft3d forêt ");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    /// <summary>Copies some stored results into a folder, and lists them as Suft3D's own.</summary>
    public void CopyResults(string from, string name)
    {
        string[] files = Array.ConvertAll(Directory.GetFiles(from), path => Path.GetFileName(path));
        Array.ForEach(files, file => Write($"{name}/{file}", File.ReadAllBytes(Path.Combine(from, file))));
        Write($"{name}/.suft3d-files", string.Join('\n', files));
    }

    public void Dispose() => folder.Delete(recursive: true);
}
