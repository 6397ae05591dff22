using System.Numerics;

namespace Suft3D.Decomposition;

/// <summary>
/// Where a rank's own items stand in the array that one machine would have. A checkpoint is in that order, so it resumes on any number of ranks.
/// </summary>
/// <param name="ranks">Each has a layout of its own items.</param>
/// <param name="owned">With rising keys.</param>
internal sealed class Layout(Communicator ranks, KeyedRun[] owned)
{
    private (Stretch[] Stretches, long Total)? numbering;

    /// <summary>Of a process on its own.</summary>
    public static Layout Whole { get; } = new(Communicator.Alone, []);

    public Communicator Ranks => ranks;

    /// <summary>Each item of this rank with its place in the whole array.</summary>
    public IEnumerable<(int Item, long Place)> Places =>
        from stretch in Numbering.Stretches
        from offset in Enumerable.Range(0, stretch.Count)
        select (stretch.Start + offset, stretch.Place + offset);

    private (Stretch[] Stretches, long Total) Numbering => numbering ??= Number();

    /// <summary>That of an array which has a row for each item of this one.</summary>
    public Layout OfRows(int[] rowStart) =>
        new(ranks, Array.ConvertAll(owned, run => new KeyedRun(run.Key, rowStart[run.Start], rowStart[run.Start + run.Count] - rowStart[run.Start])));

    /// <summary>That of an array which has a value for only some owned items of this one, ascending.</summary>
    public Layout OfSome(int[] items)
    {
        List<KeyedRun> runs = [];
        for (int k = 0, run = 0; k < items.Length && ranks.IsShared; k++)
        {
            while (owned[run].Start + owned[run].Count <= items[k])
            {
                run++;
            }

            KeyedRun.Append(runs, owned[run].Key, k);
        }

        return new(ranks, [.. runs]);
    }

    /// <summary>Saves or restores the owned items, each of which may have several values. A width of 0 is for an array that no rank has.</summary>
    public void Sync<T>(SavedState saved, string name, T[] values, int width = 1)
        where T : INumberBase<T>
    {
        if (!ranks.IsShared)
        {
            saved.Sync(name, values);
        }
        else if (saved.IsRestoring)
        {
            Restore(saved.Stream(name, width * Numbering.Total), values, width);
        }
        else
        {
            saved.Streamed[name] = new(width * Numbering.Total, (start, piece) => Collect(values, width, start, piece));
        }
    }

    private void Restore<T>(StreamedArray stored, T[] values, int width)
        where T : INumberBase<T>
    {
        foreach ((long place, int start, int count) in Numbering.Stretches)
        {
            double[] piece = new double[width * count];
            stored.Read(width * place, piece);
            for (int k = 0; k < piece.Length; k++)
            {
                values[(width * start) + k] = T.CreateSaturating(piece[k]);
            }
        }
    }

    /// <summary>Fills the leader's piece of the whole array, which begins at some place in that.</summary>
    private void Collect<T>(T[] values, int width, long first, double[] piece)
        where T : INumberBase<T>
    {
        List<(long Offset, double Value)> own = [];
        foreach ((long place, int start, int count) in Numbering.Stretches)
        {
            long end = Math.Min(width * (place + count), first + piece.Length);
            for (long at = Math.Max(width * place, first); at < end; at++)
            {
                own.Add((at - first, double.CreateSaturating(values[(width * (start - place)) + at])));
            }
        }

        foreach ((long offset, double value) in ranks.Gather(own.ToArray()))
        {
            piece[offset] = value;
        }
    }

    /// <summary>A running sum of the counts in the order of the keys. Each rank does that for one range of keys, so none has them all.</summary>
    private (Stretch[], long) Number()
    {
        long keysOfRank = 1 + (long)(ranks.Max(owned.Length > 0 ? owned[^1].Key : 0) / ranks.Count);
        ILookup<long, KeyedRun> byRange = owned.ToLookup(run => run.Key / keysOfRank);
        KeyedRun[][] received = ranks.AllToAll(rank => byRange[rank].ToArray());
        KeyedRun[] range = [.. received.SelectMany(runs => runs).Order(KeyedRun.ByKey)];
        long[] totals = ranks.AllGather(range.Sum(run => (long)run.Count));
        long[] starts = new long[range.Length];
        long next = totals.Take(ranks.Rank).Sum();
        for (int k = 0; k < range.Length; k++)
        {
            starts[k] = next;
            next += range[k].Count;
        }

        long[][] places = ranks.AllToAll(rank => Array.ConvertAll(received[rank], run => starts[Array.BinarySearch(range, run, KeyedRun.ByKey)]));
        List<Stretch> stretches = [];
        foreach ((KeyedRun run, long place) in owned.Zip(places.SelectMany(ofRange => ofRange)))
        {
            if (stretches.Count > 0 && stretches[^1] is var last && last.Place + last.Count == place && last.Start + last.Count == run.Start)
            {
                stretches[^1] = last with { Count = last.Count + run.Count };
            }
            else
            {
                stretches.Add(new(place, run.Start, run.Count));
            }
        }

        return ([.. stretches], totals.Sum());
    }

    /// <summary>Items that follow one another both here and in the whole array.</summary>
    private readonly record struct Stretch(long Place, int Start, int Count);
}
