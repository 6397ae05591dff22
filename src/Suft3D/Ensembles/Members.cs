using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.Ensembles;

/// <summary>Draws and runs an ensemble's members. They count from 1, and each one's values follow from its number alone, so an ensemble can grow later.</summary>
internal static class Members
{
    public static long SeedOf(int member, int seed) => ((long)new RandomStream((ulong)seed).Branch("members").Below(int.MaxValue) + member) % int.MaxValue;

    /// <summary>The quantile, between 0 and 1, that a member takes of a named value.</summary>
    public static double QuantileOf(int member, int seed, string name) => new RandomStream((ulong)seed).Branch(member).Branch(name).Uniform();

    /// <summary>Runs one member, for the arrays of its record or of its failure.</summary>
    /// <param name="member">Its model.</param>
    /// <param name="original">The one that it is a variant of.</param>
    /// <param name="warningsOf">What to tell the user of a finished run.</param>
    /// <param name="causeOf">What to tell the user of a failed one.</param>
    /// <param name="cancellation">It then throws.</param>
    public static Dictionary<string, double[]> Run(
        Model member,
        Model original,
        Func<RunResult, IEnumerable<string>> warningsOf,
        Func<RunResult, string> causeOf,
        CancellationToken cancellation
    )
    {
        if (!member.Columns.SequenceEqual(original.Columns) || !member.SeriesTimes.SequenceEqual(original.SeriesTimes))
        {
            return JobFailure.Of("its draws change the rows or columns of the series, so it cannot be compared with the others");
        }

        // Fields on another mesh, or at other times, cannot be averaged with the rest.
        bool isAlike = member.FieldTimes.SequenceEqual(original.FieldTimes) && VerticesOf(member).SequenceEqual(VerticesOf(original));
        bool isCutAlike = member.FurtherNodes.SequenceEqual(original.FurtherNodes) && original.Geometry?.Mesh.CellCount == member.Geometry?.Mesh.CellCount;
        var record = new MemberRecord(member is GroundModel ground && GroundFields.HasDepthToWater(ground));
        member = member is GroundModel mapped ? mapped with { MapsWaterTable = false } : member;
        RunResult result = Simulation.Run(isAlike ? member : member with { FieldTimes = [] }, record, cancellation: cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result.Failure is null
            ? record.Close(result, warningsOf(result), isCutAlike ? null : VerticesOf(member).Length)
            : JobFailure.Of(causeOf(result));
    }

    /// <summary>Runs members on a pool, and saves each as it ends. Returns why each that failed did so.</summary>
    /// <param name="wanted">Their numbers.</param>
    /// <param name="pool">Its job takes a member's number.</param>
    /// <param name="store">It gets those that finish.</param>
    /// <param name="onEnd">Told of each member, and of its cause if it failed, by one thread at a time.</param>
    /// <param name="cancellation">It then throws.</param>
    public static Dictionary<int, string> RunAll(int[] wanted, WorkerPool pool, IMemberStore store, Action<int, string?> onEnd, CancellationToken cancellation)
    {
        Dictionary<int, string> failures = [];
        WorkerPool.ForEach(wanted.Length, pool.Size, index => RunOne(wanted[index]), cancellation);
        return failures;

        void RunOne(int member)
        {
            Dictionary<string, double[]> answer = pool.Run([member]);
            string? cause = JobFailure.In(answer);
            if (cause is null)
            {
                store.Save(member, answer);
            }

            lock (failures)
            {
                if (cause is not null)
                {
                    failures[member] = cause;
                }

                onEnd(member, cause);
            }
        }
    }

    private static Vector3D[] VerticesOf(Model model) => model.Geometry?.Mesh.Nodes[..^model.FurtherNodes.Length] ?? [];
}
