using Suft3D.Workers;

namespace Suft3D.Native.Mpi;

/// <summary>
/// The processes that were started together, or just this one. The first leads: it hands out jobs, does its share of them and writes every file.
/// The others serve it. A worker's number within its rank tags its messages.
/// </summary>
internal sealed class Cluster : IDisposable
{
    private readonly MpiWorld? world = MpiWorld.Join();
    private readonly int threads;

    /// <summary>For the leader: the workers of the other ranks.</summary>
    private readonly List<(int Rank, int Worker)> remote = [];

    /// <summary>With no count given, a process on its own takes <paramref name="alone"/> workers, and an MPI rank takes one. Ranks may differ.</summary>
    public Cluster(int? given, int alone)
    {
        threads = given ?? (world is null ? alone : 1);
        if (!Leads)
        {
            world!.Send(0, 0, BitConverter.GetBytes(threads));
        }

        for (int rank = 1; rank < Ranks && Leads; rank++)
        {
            int workers = BitConverter.ToInt32(world!.Receive(rank, 0));
            remote.AddRange(Enumerable.Range(0, workers).Select(worker => (rank, worker)));
        }
    }

    public bool Leads => world is not { Rank: > 0 };

    public int Ranks => world?.Size ?? 1;

    /// <summary>The fingerprint is of the job's input files, so that a rank which sees other ones says so.</summary>
    public WorkerPool Pool(Job job, string fingerprint) =>
        new([
            .. Enumerable.Repeat(job, threads),
            .. remote.Select<(int Rank, int Worker), Job>(other =>
                input =>
                {
                    world!.Send(other.Rank, other.Worker, Pack(new() { [fingerprint] = input }));
                    return Unpack(world.Receive(other.Rank, other.Worker));
                }
            ),
        ]);

    /// <summary>Does the leader's jobs until it has no more.</summary>
    public void Serve(Job job, string? fingerprint) =>
        WorkerPool.ForEach(
            threads,
            threads,
            worker =>
            {
                while (world!.Receive(0, worker) is { Length: > 0 } message)
                {
                    (string wanted, double[] input) = Unpack(message).Single();
                    world.Send(
                        0,
                        worker,
                        Pack(
                            fingerprint is null || wanted == fingerprint
                                ? job(input)
                                : JobFailure.Of($"rank {world.Rank} has other input files or settings than rank 0")
                        )
                    );
                }
            },
            default
        );

    public void Dispose()
    {
        foreach ((int rank, int worker) in remote)
        {
            world!.Send(rank, worker, []);
        }

        world?.Dispose();
    }

    private static byte[] Pack(Dictionary<string, double[]> arrays)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        NamedArrays.Write(writer, arrays);
        return stream.ToArray();
    }

    private static Dictionary<string, double[]> Unpack(byte[] message)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        return NamedArrays.Read(reader);
    }
}
