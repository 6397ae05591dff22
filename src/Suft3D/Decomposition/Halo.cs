using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>Where an item belongs. Keys rise in the order that items have in a run on one machine, and those of one vertex share theirs.</summary>
internal readonly record struct Home(long Key, int Rank)
{
    /// <summary>Of an item that is held only to complete the cells round a ghost. Its values mean nothing.</summary>
    public static Home None { get; } = new(-1, -1);
}

/// <summary>
/// How the nodes or compartments of a rank are shared. It owns some, and solves for those. Others are ghosts: copies of what other ranks own.
/// On one machine it owns them all, and no call does anything.
/// </summary>
internal sealed class Halo
{
    /// <summary>By item, unless all are owned.</summary>
    private readonly Role[] roles = [];

    /// <summary>The items that other ranks copy, rank after rank.</summary>
    private readonly int[] copied = [];

    /// <summary>In items, of those and of <see cref="Ghosts"/>.</summary>
    private readonly Message[] toCopies = [];
    private readonly Message[] fromOwners = [];
    private byte[] outgoing = [];
    private byte[] incoming = [];

    /// <summary>Of a process on its own.</summary>
    public Halo(int count)
    {
        Owned = [new(0, 0, count)];
        OwnedCount = count;
        WholeCount = count;
    }

    public Halo(Communicator ranks, int count, Func<int, Home> homeOf)
    {
        Ranks = ranks;
        roles = new Role[count];
        List<KeyedRun>[] byOwner = [.. Enumerable.Range(0, ranks.Count).Select(_ => new List<KeyedRun>())];
        for (int item = 0; item < count; item++)
        {
            Home home = homeOf(item);
            if (home != Home.None)
            {
                roles[item] = home.Rank == ranks.Rank ? Role.Owned : Role.Ghost;
                KeyedRun.Append(byOwner[home.Rank], home.Key, item);
            }
        }

        KeyedRun[] own = [.. byOwner[ranks.Rank]];
        byOwner[ranks.Rank].Clear();
        int[][] wanted = Array.ConvertAll(ranks.AllToAll(rank => byOwner[rank].ToArray()), asked => asked.SelectMany(run => Find(own, run).Items).ToArray());
        int[][] ghosts = Array.ConvertAll(byOwner, runs => runs.SelectMany(run => run.Items).ToArray());
        copied = [.. wanted.SelectMany(items => items)];
        Ghosts = [.. ghosts.SelectMany(items => items)];
        toCopies = MessagesOf(wanted);
        fromOwners = MessagesOf(ghosts);
        Owned = Joined(own);
        OwnedCount = own.Sum(run => run.Count);
        WholeCount = ranks.Sum<long>(OwnedCount);
        Layout = new(ranks, own);
    }

    private enum Role : byte
    {
        None,
        Ghost,
        Owned,
    }

    public Communicator Ranks { get; } = Communicator.Alone;

    public bool IsShared => Ranks.IsShared;

    /// <summary>The stretches of items that it owns, ascending.</summary>
    public Batch[] Owned { get; }

    public int OwnedCount { get; }

    /// <summary>Over all the ranks.</summary>
    public long WholeCount { get; }

    public int[] Ghosts { get; } = [];

    /// <summary>The ranks whose items it copies.</summary>
    public int NeighbourCount => fromOwners.Length;

    public Layout Layout { get; } = Layout.Whole;

    public IEnumerable<int> OwnedItems => Owned.SelectMany(stretch => Enumerable.Range(stretch.From, stretch.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Owns(int item) => roles.Length == 0 || roles[item] == Role.Owned;

    /// <summary>Whether an item is owned or a ghost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Knows(int item) => roles.Length == 0 || roles[item] != Role.None;

    /// <inheritdoc cref="LinearSolver(SparseMatrix, WorkTeam, Func{int, Vector3D}, int[])"/>
    public ILinearSolver CreateSolver(SparseMatrix matrix, WorkTeam team, Func<int, Vector3D>? placeOf, int[]? sites = null) =>
        IsShared ? Ranks.CreateSolver(matrix, this) : new LinearSolver(matrix, team, placeOf, sites);

    /// <summary>Gives the ghosts their owners' values. An item may have several.</summary>
    public void Update<T>(T[] values, int width = 1)
        where T : unmanaged
    {
        if (IsShared)
        {
            ReadOnlySpan<T> received = Pass(values, width, copied, toCopies, fromOwners);
            for (int k = 0; k < Ghosts.Length; k++)
            {
                received.Slice(k * width, width).CopyTo(values.AsSpan(Ghosts[k] * width));
            }
        }
    }

    /// <summary>Adds the ghosts' values to their owners'.</summary>
    public void AddToOwners(double[] values)
    {
        ReadOnlySpan<double> received = IsShared ? Pass(values, 1, Ghosts, fromOwners, toCopies) : [];
        for (int k = 0; k < copied.Length; k++)
        {
            values[copied[k]] += received[k];
        }
    }

    /// <summary>Saves or restores an array, in the order that it has on one machine.</summary>
    public void Sync<T>(SavedState saved, string name, T[] values, int width = 1)
        where T : unmanaged, INumberBase<T>
    {
        Layout.Sync(saved, name, values, width);
        if (saved.IsRestoring && values.Length > 0)
        {
            Update(values, width);
        }
    }

    /// <summary>Sums a kernel over the items that this rank owns, among the first so many.</summary>
    public TSum SumOwned<TState, TSum>(WorkTeam team, int items, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : unmanaged, IAdditionOperators<TSum, TSum, TSum> =>
        IsShared ? team.Sum(items, (Owned, state, kernel), static (s, batch) => SumWithin(s.Owned, batch, s.state, s.kernel)) : team.Sum(items, state, kernel);

    /// <summary>The same over all the ranks.</summary>
    public TSum Sum<TState, TSum>(WorkTeam team, int items, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : unmanaged, IAdditionOperators<TSum, TSum, TSum> => Ranks.Sum(SumOwned(team, items, state, kernel));

    /// <summary>Of a value by item, over all the ranks.</summary>
    public double Sum(Func<int, double> valueOf)
    {
        double sum = 0;
        foreach (Batch stretch in Owned)
        {
            for (int item = stretch.From; item < stretch.To; item++)
            {
                sum += valueOf(item);
            }
        }

        return Ranks.Sum(sum);
    }

    /// <summary>The lowest and the highest of some values, over all the ranks.</summary>
    public (double Lowest, double Highest) Range(double[] values)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (Batch stretch in Owned)
        {
            foreach (double value in stretch.Of(values))
            {
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
        }

        return Ranks.Range(lowest, highest);
    }

    /// <summary>Sets all but the owned items to zero.</summary>
    public void ClearOthers(double[] values)
    {
        for (int item = 0; item < roles.Length; item++)
        {
            values[item] = Owns(item) ? values[item] : 0;
        }
    }

    private static TSum SumWithin<TState, TSum>(Batch[] stretches, Batch batch, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : struct, IAdditionOperators<TSum, TSum, TSum>
    {
        TSum sum = default;
        foreach (Batch stretch in stretches)
        {
            Batch common = batch with { From = Math.Max(stretch.From, batch.From), To = Math.Min(stretch.To, batch.To) };
            sum = common.Length > 0 ? sum + kernel(state, common) : sum;
        }

        return sum;
    }

    private static KeyedRun Find(KeyedRun[] own, KeyedRun asked) =>
        Array.BinarySearch(own, asked, KeyedRun.ByKey) is >= 0 and int place && own[place].Count == asked.Count
            ? own[place]
            : throw new InvalidOperationException($"Two ranks disagree on the items with the key {asked.Key}.");

    private static Message[] MessagesOf(int[][] byRank)
    {
        int[] starts = CompressedRows.CountsToStarts([0, .. byRank.Select(items => items.Length)]);
        return [.. byRank.Select((items, rank) => new Message(rank, starts[rank], items.Length)).Where(message => message.Length > 0)];
    }

    private static Batch[] Joined(KeyedRun[] runs)
    {
        List<Batch> stretches = [];
        foreach (KeyedRun run in runs)
        {
            if (stretches.Count > 0 && stretches[^1].To == run.Start)
            {
                stretches[^1] = stretches[^1] with { To = run.Start + run.Count };
            }
            else
            {
                stretches.Add(new(0, run.Start, run.Start + run.Count));
            }
        }

        return [.. stretches];
    }

    /// <summary>Sends the values of some items, and returns those that come.</summary>
    private ReadOnlySpan<T> Pass<T>(T[] values, int width, int[] items, Message[] sent, Message[] received)
        where T : unmanaged
    {
        int size = width * Unsafe.SizeOf<T>();
        int needed = size * Math.Max(copied.Length, Ghosts.Length);
        if (outgoing.Length < needed)
        {
            outgoing = GC.AllocateArray<byte>(needed, pinned: true);
            incoming = GC.AllocateArray<byte>(needed, pinned: true);
        }

        Span<T> packed = MemoryMarshal.Cast<byte, T>(outgoing.AsSpan());
        for (int k = 0; k < items.Length; k++)
        {
            values.AsSpan(items[k] * width, width).CopyTo(packed[(k * width)..]);
        }

        Ranks.Exchange(outgoing, Array.ConvertAll(sent, InBytes), incoming, Array.ConvertAll(received, InBytes));
        return MemoryMarshal.Cast<byte, T>(incoming.AsSpan());

        Message InBytes(Message message) => new(message.Rank, size * message.Start, size * message.Length);
    }
}
