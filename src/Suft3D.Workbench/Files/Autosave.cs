using System.Text;
using System.Text.Json;
using Suft3D.IO;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Files;

/// <summary>Keeps the latest work on each file, and which was open last. Its lock keeps a second workbench out of the folder.</summary>
internal sealed class Autosave : IDisposable
{
    private const string Place = ".suft3d-workbench";
    private const string LastName = $"{Place}/last";
    private const int HashDigits = 16;

    private readonly WorkFolder folder;
    private readonly FileStream guard;
    private string? last;

    public Autosave(WorkFolder folder)
    {
        this.folder = folder;
        try
        {
            Directory.CreateDirectory(folder.PathOf(Place));
            guard = new(folder.PathOf($"{Place}/lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(folder.Root), $"a workbench is already open in this folder, or it cannot be written to. {error.Message}");
        }
    }

    /// <summary>Reads a stored work. Its faults name its file.</summary>
    public static T Parse<T>(byte[] content, string path, Func<T, Work> workOf)
    {
        try
        {
            using var document = JsonDocument.Parse(InputFiles.Decode(content));
            T read = document.Deserialize<T>(Work.Json) ?? throw new JsonException();
            Work work = workOf(read);
            bool isWhole = Tracers.Channels.ChannelKind.All.Any(kind => kind.Name == work.Model) && (work.IsDeck || work.Parameters.Length % work.Kind.Names.Length == 0);
            return work.Format != Work.CurrentFormat ? throw new InputException(new(path), $"it is in format {work.Format}, of a later release")
                : isWhole ? read
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(new(path), "it is damaged. Move it away to go on without it");
        }
    }

    public Work? Last() => File.Exists(folder.PathOf(LastName)) && Encoding.UTF8.GetString(folder.Read(LastName)) is { Length: > 0 } source ? Of(source) : null;

    public Work? Of(string source) => File.Exists(folder.PathOf(NameOf(source))) ? Parse<Work>(folder.Read(NameOf(source)), NameOf(source), work => work) : null;

    public void Save(Work? work)
    {
        if (work is not null)
        {
            folder.Write(NameOf(work.Source), JsonSerializer.SerializeToUtf8Bytes(work, Work.Json));
        }

        string source = work?.Source ?? "";
        if (source != last)
        {
            folder.Write(LastName, Encoding.UTF8.GetBytes(source));
            last = source;
        }
    }

    public void Dispose() => guard.Dispose();

    private static string NameOf(string source) => $"{Place}/{Work.HashOf(Encoding.UTF8.GetBytes(source))[..HashDigits]}.json";
}
