using System.Runtime.InteropServices;
using Suft3D.Native.Mpi;

namespace Suft3D.Native.Petsc;

/// <summary>PETSc has reported an error, and has printed its own account of it.</summary>
internal sealed class PetscException(string message) : Exception(message);

/// <summary>
/// PETSc with real numbers and hypre, started on the ranks' own MPI. It may be named in <c>SUFT3D_PETSC</c>.
/// A single index is passed in 64 bits, which suits a build with indices of either width.
/// </summary>
internal sealed class PetscLibrary
{
    /// <summary>PETSC_DECIDE: a size that it works out itself.</summary>
    public const int Decide = -1;

    private const string Remedy = "Install PETSc with hypre and start the run with the mpiexec of its MPI (apt install libpetsc-real3.18 libmetis5 openmpi-bin), or set SUFT3D_PETSC to the library's path";

    /// <summary>Of PetscDataType.</summary>
    private const int IndexType = 16;

    private const int OldestRelease = 18;
    private const int Releases = 15;

    private readonly SharedLibrary library;

    public PetscLibrary(MpiWorld world)
    {
        List<string> complaints = [];
        library =
            SharedLibrary.First(Environment.GetEnvironmentVariable("SUFT3D_PETSC") is { Length: > 0 } given ? [given] : Names(), complaints)
            ?? throw new ModelException($"sharing a model among ranks needs PETSc, which was not found. {Remedy}. {string.Join(' ', complaints)}".TrimEnd());
        if (library.Symbol("PCHYPRESetType") is null)
        {
            throw new ModelException($"the PETSc that was found has no hypre. {Remedy}");
        }

        if (library.Symbol("MPI_Comm_rank") != world.Library.Symbol("MPI_Comm_rank"))
        {
            string own = library.Symbol("ompi_mpi_comm_world") is null ? "MPICH" : "Open MPI";
            throw new ModelException($"PETSc was built on {own}, and the launcher is of another MPI. {Remedy}; on Debian that launcher is mpiexec.openmpi");
        }

        // Otherwise PETSc takes the signals that .NET uses for itself as fatal.
        SetOptions("-no_signal_handler");
        Check(library.Function<OfNothing>("PetscInitializeNoArguments")());
        Communicator = world.Handle;
        Check(library.Function<Sizing>("PetscDataTypeGetSize")(IndexType, out nint width));
        IndexWidth = (int)width;
        if (!HasRealDoubles())
        {
            End();
            throw new ModelException($"the PETSc that was found was built for complex numbers, or not for double precision. {Remedy}");
        }
    }

    public delegate int OfObject(nint self);

    public delegate int OfPair(nint self, nint other);

    public delegate int OfTriple(nint self, nint first, nint second);

    public delegate int Asking(nint self, out nint answer);

    public delegate int OfText(nint self, [MarshalAs(UnmanagedType.LPUTF8Str)] string text);

    private delegate int OfNothing();

    private delegate int Wrapping(nint communicator, long blockSize, long count, long wholeCount, double[] values, out nint vector);

    private delegate int Measuring(nint vector, int norm, [Out] double[] size);

    private delegate int Destroying(ref nint self);

    private delegate int Sizing(int type, out nint bytes);

    public nint Communicator { get; }

    /// <summary>In bytes.</summary>
    public int IndexWidth { get; }

    public static void Check(int code)
    {
        const int OutOfMemory = 55;
        if (code != 0)
        {
            throw new PetscException(code == OutOfMemory ? "PETSc ran out of memory; use more machines" : $"PETSc failed with its error {code}");
        }
    }

    public T Function<T>(string name)
        where T : Delegate => library.Function<T>(name);

    /// <summary>Those of the user's <c>PETSC_OPTIONS</c> override them.</summary>
    public void SetOptions(string options) => Check(Function<OfText>("PetscOptionsInsertString")(0, $"{options} {Environment.GetEnvironmentVariable("PETSC_OPTIONS")}"));

    public void End() => Check(Function<OfNothing>("PetscFinalize")());

    private static IEnumerable<string> Names() =>
        Enumerable.Range(OldestRelease, Releases).Reverse().SelectMany(minor => (string[])[$"libpetsc_real.so.3.{minor}", $"libpetsc.so.3.{minor}"]).Concat(["libpetsc.so", "libpetsc.dylib"]);

    /// <summary>No call tells the type of its numbers. So it is lent some doubles, and asked for the size of the first alone.</summary>
    private bool HasRealDoubles()
    {
        const int InfinityNorm = 3;
        double[] lent = GC.AllocateArray<double>(2, pinned: true);
        lent[0] = 3;
        lent[1] = 4;
        double[] size = new double[2];
        Check(Function<Wrapping>("VecCreateMPIWithArray")(Communicator, 1, 1, Decide, lent, out nint vector));
        Check(Function<Measuring>("VecNorm")(vector, InfinityNorm, size));
        Check(Function<Destroying>("VecDestroy")(ref vector));
        return size[0] == lent[0];
    }
}
