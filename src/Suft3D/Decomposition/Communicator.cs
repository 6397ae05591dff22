using System.Numerics;
using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Decomposition;

internal enum Reduction
{
    Sum,
    Max,
}

/// <summary>Some bytes of a buffer that go to one rank, or come from it.</summary>
internal readonly record struct Message(int Rank, int Start, int Length);

/// <summary>
/// The processes that share one model. This one is the plain case, of a process on its own.
/// Every rank must make the same calls in the same order, and all get the same answer, to the last bit.
/// </summary>
internal class Communicator
{
    public static Communicator Alone { get; } = new();

    public virtual int Rank => 0;

    public virtual int Count => 1;

    /// <summary>Whether the model is laid out for ranks, even if there is only one.</summary>
    public virtual bool IsShared => false;

    /// <summary>The first rank writes every file and message.</summary>
    public bool Leads => Rank == 0;

    /// <summary>The exchanges between neighbours and the sums over all ranks so far, apart from those within linear solves.</summary>
    public virtual (long Exchanges, long Sums) Traffic => default;

    /// <summary>Replaces each value by its sum or its maximum over the ranks.</summary>
    public virtual void Reduce(Span<double> values, Reduction reduction) { }

    /// <summary>Sends and receives at once. Only the ranks in the lists take part. Both buffers must be pinned.</summary>
    public virtual void Exchange(byte[] outgoing, ReadOnlySpan<Message> sent, byte[] incoming, ReadOnlySpan<Message> received) => outgoing.CopyTo(incoming, 0);

    /// <summary>Called before a mesh is divided.</summary>
    public virtual void PrepareToShare() { }

    /// <summary>The rank of each vertex of a graph, for even weights and a light cut. Only the leader calls it.</summary>
    public virtual int[] Partition(SparsePattern graph, int[] vertexWeights, int[] edgeWeights) => new int[graph.Size];

    public virtual ILinearSolver CreateSolver(SparseMatrix matrix, Halo halo) => throw new InvalidOperationException("A process on its own uses LinearSolver.");

    /// <summary>Every rank's value, in their order.</summary>
    public T[] AllGather<T>(T own)
        where T : unmanaged
    {
        var all = new T[Count];
        AllGather(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in own)), MemoryMarshal.AsBytes(all.AsSpan()));
        return all;
    }

    public T Sum<T>(T own)
        where T : unmanaged, IAdditionOperators<T, T, T> => IsShared ? AllGather(own).Aggregate((sum, part) => sum + part) : own;

    public bool Any(bool own) => IsShared ? AllGather(own).Contains(true) : own;

    public double Max(double own) => IsShared ? AllGather(own).Aggregate(Math.Max) : own;

    public double Min(double own) => -Max(-own);

    /// <summary>The lowest and the highest of every rank's.</summary>
    public (double Lowest, double Highest) Range(double lowest, double highest) =>
        IsShared ? AllGather((lowest, highest)).Aggregate((all, own) => (Math.Min(all.lowest, own.lowest), Math.Max(all.highest, own.highest))) : (lowest, highest);

    /// <summary>Gives each NaN the value that another rank has in its place, if any does.</summary>
    public double[] Overlay(double[] values)
    {
        // It is called between the writing of files, and a reduction cannot tell of a rank that has failed.
        Barrier();
        for (int k = 0; k < values.Length && IsShared; k++)
        {
            values[k] = double.IsNaN(values[k]) ? double.NegativeInfinity : values[k];
        }

        Reduce(values, Reduction.Max);
        return IsShared ? Array.ConvertAll(values, value => double.IsNegativeInfinity(value) ? double.NaN : value) : values;
    }

    /// <summary>Waits for every rank, and so learns of any that has failed.</summary>
    public void Barrier() => Any(false);

    public void ThrowIfCancelled(CancellationToken cancellation)
    {
        if (Any(cancellation.IsCancellationRequested))
        {
            throw new OperationCanceledException(cancellation);
        }
    }

    /// <summary>Gives each rank its own list, and returns those that the ranks gave this one.</summary>
    public T[][] AllToAll<T>(Func<int, T[]> forRank)
        where T : unmanaged
    {
        T[][] given = [.. Enumerable.Range(0, Count).Select(forRank)];
        if (!IsShared)
        {
            return given;
        }

        int[] lengths = Array.ConvertAll(given, items => MemoryMarshal.AsBytes(items.AsSpan()).Length);
        Message[] sent = InTurn(lengths);
        Message[] received = InTurn(Transpose(lengths));
        byte[] outgoing = GC.AllocateUninitializedArray<byte>(lengths.Sum(), pinned: true);
        byte[] incoming = GC.AllocateUninitializedArray<byte>(received.Sum(message => message.Length), pinned: true);
        Array.ForEach(sent, message => MemoryMarshal.AsBytes(given[message.Rank].AsSpan()).CopyTo(outgoing.AsSpan(message.Start)));
        Exchange(outgoing, sent, incoming, received);
        return Array.ConvertAll(received, message => MemoryMarshal.Cast<byte, T>(incoming.AsSpan(message.Start, message.Length)).ToArray());

        static Message[] InTurn(int[] sizes)
        {
            int[] starts = CompressedRows.CountsToStarts([0, .. sizes]);
            return [.. sizes.Select((size, rank) => new Message(rank, starts[rank], size))];
        }
    }

    /// <summary>Every rank's items, end to end.</summary>
    public T[] Concat<T>(T[] own)
        where T : unmanaged => IsShared ? EndToEnd(AllToAll(_ => own)) : own;

    /// <summary>The same for the leader. The others get none.</summary>
    public T[] Gather<T>(T[] own)
        where T : unmanaged => IsShared ? EndToEnd(AllToAll(rank => rank == 0 ? own : [])) : own;

    /// <summary>The items of the first rank that has any.</summary>
    public T[] First<T>(T[] own)
        where T : unmanaged => IsShared ? Concat(Array.IndexOf(AllGather(own.Length > 0), true) == Rank ? own : []) : own;

    /// <summary>The lines of all the ranks, each once.</summary>
    public List<string> Union(List<string> lines) =>
        IsShared ? [.. new string(Concat(string.Concat(lines.Select(line => $"{line}\0")).ToCharArray())).Split('\0', StringSplitOptions.RemoveEmptyEntries).Distinct()] : lines;

    /// <summary>Fills <paramref name="all"/> with a few bytes from each rank.</summary>
    protected virtual void AllGather(ReadOnlySpan<byte> own, Span<byte> all) => own.CopyTo(all);

    /// <summary>Gives each rank one number, and returns those that they gave this one.</summary>
    protected virtual int[] Transpose(int[] byRank) => byRank;

    private static T[] EndToEnd<T>(T[][] lists)
    {
        var all = new List<T>(lists.Sum(items => items.Length));
        Array.ForEach(lists, items => all.AddRange(items.AsSpan()));
        return [.. all];
    }
}
