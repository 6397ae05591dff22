using System.Runtime.InteropServices;
using System.Text;
using Suft3D.Decomposition;
using Suft3D.Native.Petsc;
using Suft3D.Numerics;

namespace Suft3D.Native.Mpi;

/// <summary>A rank cannot go on. Every rank throws this, with the words of the first that failed.</summary>
internal sealed class RankFailureException(string message, int exitCode) : Exception(message)
{
    public int ExitCode => exitCode;
}

/// <summary>
/// The ranks of one model, on MPI. Every gather carries a flag of failure, and a rank that fails joins the next one.
/// So an error on one rank ends them all, and is reported once. MPI itself ends every rank on an error of its own, so no call's code needs a check.
/// </summary>
internal sealed class MpiCommunicator : Communicator
{
    /// <summary>Each rank's bytes in a gather, which hold eleven doubles. The last is its exit code, if it has failed.</summary>
    private const int SlotBytes = 96;
    private const nint MpichDouble = 0x4c00080b;
    private const nint MpichMax = 0x58000001;
    private const nint MpichSum = 0x58000003;

    /// <summary>Ensembles tag their messages with small numbers.</summary>
    private const int Tag = 30_000;

    private readonly MpiWorld world;
    private readonly nint doubles;
    private readonly nint sum;
    private readonly nint max;
    private readonly Reducing reduce;
    private readonly Gathering gather;
    private readonly Gathering transpose;
    private readonly Posting send;
    private readonly Posting receive;
    private readonly Waiting wait;
    private readonly byte[] status = new byte[128];
    private readonly byte[] slot = new byte[SlotBytes];
    private readonly byte[] slots;
    private readonly nint[] requests;
    private PetscLibrary? petsc;
    private string failure = "";
    private long exchanges;
    private long sums;

    public MpiCommunicator(MpiWorld world)
    {
        this.world = world;
        SharedLibrary mpi = world.Library;
        doubles = mpi.Symbol("ompi_mpi_double") ?? MpichDouble;
        sum = mpi.Symbol("ompi_mpi_op_sum") ?? MpichSum;
        max = mpi.Symbol("ompi_mpi_op_max") ?? MpichMax;
        reduce = mpi.Function<Reducing>("MPI_Allreduce");
        gather = mpi.Function<Gathering>("MPI_Allgather");
        transpose = mpi.Function<Gathering>("MPI_Alltoall");
        send = mpi.Function<Posting>("MPI_Isend");
        receive = mpi.Function<Posting>("MPI_Irecv");
        wait = mpi.Function<Waiting>("MPI_Wait");
        slots = new byte[SlotBytes * world.Size];
        requests = new nint[2 * world.Size];
    }

    private delegate int Reducing(double[] own, ref double all, int count, nint type, nint operation, nint communicator);

    private delegate int Gathering(ref byte own, int count, nint type, ref byte all, int countOfEach, nint typeOfEach, nint communicator);

    private delegate int Posting(ref byte data, int count, nint type, int rank, int tag, nint communicator, out nint request);

    private delegate int Waiting(ref nint request, ref byte status);

    public override int Rank => world.Rank;

    public override int Count => world.Size;

    public override bool IsShared => true;

    public override (long Exchanges, long Sums) Traffic => (exchanges, sums);

    private PetscLibrary Petsc => petsc ??= new(world);

    public override void Reduce(Span<double> values, Reduction reduction)
    {
        sums++;
        _ = values.IsEmpty ? 0 : reduce([.. values], ref values[0], values.Length, doubles, reduction == Reduction.Sum ? sum : max, world.Handle);
    }

    public override void Exchange(byte[] outgoing, ReadOnlySpan<Message> sent, byte[] incoming, ReadOnlySpan<Message> received)
    {
        exchanges++;
        int posted = Post(send, outgoing, sent, Post(receive, incoming, received, 0));
        foreach (ref nint request in requests.AsSpan(0, posted))
        {
            _ = wait(ref request, ref status[0]);
        }

        GC.KeepAlive(outgoing);
    }

    /// <summary>A missing PETSc is reported before the mesh is built.</summary>
    public override void PrepareToShare() => _ = Petsc;

    public override int[] Partition(SparsePattern graph, int[] vertexWeights, int[] edgeWeights) => Metis.Partition(graph, vertexWeights, edgeWeights, Count);

    public override ILinearSolver CreateSolver(SparseMatrix matrix, Halo halo) => new PetscSolver(Petsc, matrix, halo);

    /// <summary>Tells the other ranks of an error here, once they next gather. Returns the first of any that they have too.</summary>
    public RankFailureException Fail(string message, int exitCode)
    {
        failure = message;
        slot[^1] = (byte)exitCode;
        return Gather()!;
    }

    /// <summary>Every rank must call it, and none may then use MPI again.</summary>
    public void Leave()
    {
        petsc?.End();
        world.Dispose();
    }

    protected override void AllGather(ReadOnlySpan<byte> own, Span<byte> all)
    {
        own.CopyTo(slot.AsSpan(..^1));
        if (Gather() is { } failed)
        {
            throw failed;
        }

        for (int rank = 0; rank < Count; rank++)
        {
            slots.AsSpan(rank * SlotBytes, own.Length).CopyTo(all[(rank * own.Length)..]);
        }
    }

    protected override int[] Transpose(int[] byRank)
    {
        Barrier();
        int[] given = new int[Count];
        _ = transpose(ref MemoryMarshal.AsBytes(byRank.AsSpan())[0], sizeof(int), world.Bytes, ref MemoryMarshal.AsBytes(given.AsSpan())[0], sizeof(int), world.Bytes, world.Handle);
        return given;
    }

    /// <summary>Fills the slots. Returns the first rank's failure, if any has one.</summary>
    private RankFailureException? Gather()
    {
        sums++;
        _ = gather(ref slot[0], SlotBytes, world.Bytes, ref slots[0], SlotBytes, world.Bytes, world.Handle);
        for (int rank = 0; rank < Count; rank++)
        {
            if (slots[((rank + 1) * SlotBytes) - 1] is > 0 and byte exitCode)
            {
                slot[^1] = 0;
                return new(Encoding.UTF8.GetString(Concat(rank == Rank ? Encoding.UTF8.GetBytes(failure) : [])), exitCode);
            }
        }

        return null;
    }

    /// <summary>Starts some messages, after so many others. Returns the number of all.</summary>
    private int Post(Posting post, byte[] buffer, ReadOnlySpan<Message> messages, int posted)
    {
        foreach (Message message in messages)
        {
            if (message.Length > 0)
            {
                _ = post(ref buffer[message.Start], message.Length, world.Bytes, message.Rank, Tag, world.Handle, out requests[posted]);
                posted++;
            }
        }

        return posted;
    }
}
