using System.Numerics;

namespace Suft3D.Numerics;

/// <summary>One share of a loop: the items from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
internal readonly record struct Batch(int Index, int From, int To)
{
    public int Length => To - From;

    public bool Contains(int item) => item >= From && item < To;

    public Span<T> Of<T>(T[] items) => items.AsSpan(From, To - From);
}

/// <summary>How a loop is cut into even batches. That depends on its length alone, and never on the number of threads.</summary>
internal readonly record struct Batches(int Items, int Count)
{
    public const int Most = 256;

    private const int FineSize = 2048;
    private const int CoarseSize = 32768;
    private const int LeastCoarseItems = 6000;

    public Batch this[int index] => new(index, (int)((long)Items * index / Count), (int)((long)Items * (index + 1) / Count));

    /// <summary>For a loop whose cuts cost nothing.</summary>
    public static Batches Fine(int items) => new(items, PowerOfTwoAbove(items / FineSize));

    /// <summary>For a loop that repeats work, or loses couplings, at each cut.</summary>
    public static Batches Coarse(int items) => new(items, items < LeastCoarseItems ? 1 : Math.Max(PowerOfTwoAbove(items / CoarseSize), 2));

    /// <summary>For a few large items.</summary>
    public static Batches OneEach(int items) => new(items, items);

    private static int PowerOfTwoAbove(int count) => (int)Math.Min(BitOperations.RoundUpToPowerOf2((uint)count + 1), Most);
}
