using System.Runtime.InteropServices;
using System.Text;

namespace Suft3D.Native.Phreeqc;

/// <summary>
/// The interpreter that conda-forge's PhreeqcRM expects round it. No Python code is run, but that build lets go of the
/// interpreter's lock while it solves, so the lock must exist and be held.
/// </summary>
internal sealed class PythonHost
{
    private readonly Giving take;
    private readonly Taking give;

    /// <summary>Starts the Python whose library is given, from the environment that holds it.</summary>
    public PythonHost(string library, string home)
    {
        SharedLibrary python = SharedLibrary.Shared(library);
        (take, give) = (python.Function<Giving>("PyGILState_Ensure"), python.Function<Taking>("PyGILState_Release"));

        // Isolated, it reads no user's settings or packages. With 0, it leaves the signals alone.
        Array.ForEach(["Py_IsolatedFlag", "Py_NoSiteFlag", "Py_DontWriteBytecodeFlag"], flag => python.SetIfPresent(flag, 1));
        python.Function<Taking>("Py_SetPythonHome")(WideText(home));
        python.Function<Taking>("Py_InitializeEx")(0);
        python.Function<Giving>("PyEval_SaveThread")();
    }

    private delegate nint Giving();

    private delegate void Taking(nint value);

    public int WithLock(Func<int> call)
    {
        nint held = take();
        int result = call();
        give(held);
        return result;
    }

    /// <summary>It is never freed, since Python keeps the pointer.</summary>
    private static nint WideText(string text)
    {
        byte[] wide = Encoding.UTF32.GetBytes($"{text}\0");
        nint copy = Marshal.AllocHGlobal(wide.Length);
        Marshal.Copy(wide, 0, copy, wide.Length);
        return copy;
    }
}
