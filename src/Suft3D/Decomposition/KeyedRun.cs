namespace Suft3D.Decomposition;

/// <summary>Items that follow one another, and share the key of a <see cref="Home"/>.</summary>
internal readonly record struct KeyedRun(long Key, int Start, int Count)
{
    public static Comparer<KeyedRun> ByKey { get; } = Comparer<KeyedRun>.Create((a, b) => a.Key.CompareTo(b.Key));

    public IEnumerable<int> Items => Enumerable.Range(Start, Count);

    /// <summary>Adds the next item to the last run, or starts another.</summary>
    public static void Append(List<KeyedRun> runs, long key, int item)
    {
        if (runs.Count > 0 && runs[^1].Key == key)
        {
            runs[^1] = runs[^1] with { Count = runs[^1].Count + 1 };
        }
        else
        {
            runs.Add(new(key, item, 1));
        }
    }
}
