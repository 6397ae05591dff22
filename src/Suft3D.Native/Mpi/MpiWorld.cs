using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Suft3D.Native.Mpi;

/// <summary>
/// The few calls of MPI's C interface that passing messages needs. MPICH and its kin number their handles, and Open MPI points to them.
/// Calls are made one at a time, and a wait polls and sleeps, because MPI's own would keep a core busy.
/// </summary>
internal sealed class MpiWorld : IDisposable
{
    private const int Serialized = 2;
    private const nint MpichWorld = 0x44000000,
        MpichByte = 0x4c00010d;

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"],
        MpichNames = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "msmpi.dll"];

    private readonly Lock gate = new();
    private readonly byte[] status = new byte[128];
    private readonly nint world,
        bytes;
    private readonly Sending send;
    private readonly Receiving receive;
    private readonly Probing probe;
    private readonly Ending end;

    private MpiWorld(SharedLibrary mpi)
    {
        Library = mpi;
        (world, bytes) = (mpi.Symbol("ompi_mpi_comm_world") ?? MpichWorld, mpi.Symbol("ompi_mpi_byte") ?? MpichByte);
        (send, receive, probe, end) = (
            mpi.Function<Sending>("MPI_Send"),
            mpi.Function<Receiving>("MPI_Recv"),
            mpi.Function<Probing>("MPI_Iprobe"),
            mpi.Function<Ending>("MPI_Finalize")
        );

        // MPI's default is to end every rank on an error, so no call's code needs a check.
        _ = mpi.Function<Starting>("MPI_Init_thread")(0, 0, Serialized, out _);
        _ = mpi.Function<Asking>("MPI_Comm_rank")(world, out int rank);
        _ = mpi.Function<Asking>("MPI_Comm_size")(world, out int size);
        (Rank, Size) = (rank, size);
    }

    private delegate int Starting(nint count, nint arguments, int wanted, out int given);

    private delegate int Asking(nint communicator, out int answer);

    private delegate int Sending(byte[] data, int count, nint type, int rank, int tag, nint communicator);

    private delegate int Receiving([Out] byte[] data, int count, nint type, int rank, int tag, nint communicator, [Out] byte[] status);

    private delegate int Probing(int rank, int tag, nint communicator, out int hasCome, [Out] byte[] status);

    private delegate int Ending();

    public int Rank { get; }

    public int Size { get; }

    public SharedLibrary Library { get; }

    /// <summary>MPI_COMM_WORLD.</summary>
    public nint Handle => world;

    /// <summary>MPI_BYTE.</summary>
    public nint Bytes => bytes;

    /// <summary>Null unless <c>mpiexec</c> or <c>srun</c> has started several processes.</summary>
    public static MpiWorld? Join() => Launcher.HasStartedSeveral ? Start() : null;

    /// <summary>It may be the only process. The library may be named in <c>SUFT3D_MPI</c>.</summary>
    public static MpiWorld Start()
    {
        string[] names =
            Environment.GetEnvironmentVariable("SUFT3D_MPI") is { Length: > 0 } given ? [given]
            : Launcher.IsOfMpich ? [.. MpichNames, .. OpenMpiNames, "libmpi.so"]
            : [.. OpenMpiNames, .. MpichNames, "libmpi.so"];
        string started = Launcher.Count == 1 ? "one process was started" : $"{(Launcher.Count is { } count ? count : "several")} processes were started";
        List<string> complaints = [];
        var world = new MpiWorld(
            SharedLibrary.First(names, complaints)
                ?? throw new ModelException(
                    $"{started}, but no MPI library was found. Install Open MPI or MPICH (apt install openmpi-bin, apt install mpich, or conda install mpich), or set SUFT3D_MPI to the library's path. {string.Join(' ', complaints)}".TrimEnd()
                )
        );
        if (world.Size != (Launcher.Count ?? world.Size))
        {
            world.Dispose();
            throw new ModelException(
                $"{started}, but the MPI library sees {world.Size}. Set SUFT3D_MPI to the library of this mpiexec, or give srun --mpi=pmi2 or --mpi=pmix"
            );
        }

        return world;
    }

    public void Send(int rank, int tag, byte[] message)
    {
        lock (gate)
        {
            _ = send(BitConverter.GetBytes(message.Length), sizeof(int), bytes, rank, tag, world);
            _ = send(message, message.Length, bytes, rank, tag, world);
        }
    }

    /// <summary>A message's length comes ahead of it, since the two families lay out a status differently.</summary>
    public byte[] Receive(int rank, int tag)
    {
        // Each pause is a small share of the wait so far, so a short job is answered promptly and a long one is left in peace.
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep((int)Math.Min(Math.Ceiling(waited.ElapsedMilliseconds / 200.0), 50)))
        {
            lock (gate)
            {
                _ = probe(rank, tag, world, out int hasCome, status);
                if (hasCome != 0)
                {
                    byte[] length = new byte[sizeof(int)];
                    _ = receive(length, length.Length, bytes, rank, tag, world, status);
                    byte[] message = new byte[BitConverter.ToInt32(length)];
                    _ = receive(message, message.Length, bytes, rank, tag, world, status);
                    return message;
                }
            }
        }
    }

    public void Dispose() => _ = end();
}
