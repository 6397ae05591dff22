using System.Runtime.InteropServices;

namespace Suft3D.Native;

/// <summary>An optional native library, loaded when it is first needed and kept until the program ends.</summary>
internal sealed class SharedLibrary(nint handle)
{
    private const int BindNow = 2,
        GlobalOnLinux = 0x100,
        GlobalOnMacOs = 8;

    private delegate nint Open([MarshalAs(UnmanagedType.LPUTF8Str)] string path, int flags);

    /// <summary>Null if the name or path does not load. The loader's complaint about a file that exists is kept.</summary>
    public static SharedLibrary? Load(string name, List<string> complaints)
    {
        try
        {
            return new(NativeLibrary.Load(name));
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            complaints.AddRange(File.Exists(name) ? [error.Message.Trim().Split('\n')[^1]] : []);
            return null;
        }
    }

    public static SharedLibrary? First(IEnumerable<string> names, List<string> complaints) =>
        names.Select(name => Load(name, complaints)).FirstOrDefault(library => library is not null);

    /// <summary>Loads a library so that those loaded later can use its symbols, which .NET has no call for.</summary>
    public static SharedLibrary Shared(string path) =>
        new SharedLibrary(NativeLibrary.GetMainProgramHandle()).Function<Open>("dlopen")(
            path,
            BindNow | (OperatingSystem.IsMacOS() ? GlobalOnMacOs : GlobalOnLinux)
        )
            is not 0
                and nint loaded
            ? new(loaded)
            : throw new ModelException($"{path} could not be loaded");

    public void SetIfPresent(string variable, int value)
    {
        if (Symbol(variable) is { } address)
        {
            Marshal.WriteInt32(address, value);
        }
    }

    public nint? Symbol(string name) => NativeLibrary.TryGetExport(handle, name, out nint address) ? address : null;

    public T Function<T>(string name)
        where T : Delegate =>
        Marshal.GetDelegateForFunctionPointer<T>(Symbol(name) ?? throw new ModelException($"the library that was loaded has no function {name}"));
}
