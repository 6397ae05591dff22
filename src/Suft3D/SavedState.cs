using System.Numerics;

namespace Suft3D;

/// <summary>An array of a model that ranks share, which none of them holds whole.</summary>
/// <param name="Length">Of the whole.</param>
/// <param name="Read">Fills a piece, given its place. While a state is saved all the ranks must call it together, and only the leader's piece is filled.</param>
internal sealed record StreamedArray(long Length, Action<long, double[]> Read);

/// <summary>
/// A run's state as named arrays. Each solver lists its fields once, through <c>Sync</c>,
/// and that one list both saves and restores them.
/// </summary>
internal sealed class SavedState
{
    private readonly Dictionary<string, double[]> arrays;

    /// <summary>An empty state, to be filled.</summary>
    public SavedState() => arrays = [];

    /// <summary>A filled state, to be restored.</summary>
    public SavedState(IReadOnlyDictionary<string, double[]> saved)
    {
        arrays = new(saved);
        IsRestoring = true;
    }

    public bool IsRestoring { get; }

    public IReadOnlyDictionary<string, double[]> Arrays => arrays;

    /// <summary>Beside <see cref="Arrays"/>, on ranks. Those of a state that is being saved must be read before the run goes on.</summary>
    public Dictionary<string, StreamedArray> Streamed { get; init; } = [];

    public IEnumerable<string> Names => arrays.Keys.Union(Streamed.Keys);

    /// <summary>Text is kept as one number for each character.</summary>
    public static double[] Encode(string text) => [.. text.Select(letter => (double)letter)];

    public static string Decode(IEnumerable<double> codes) => string.Concat(codes.Select(code => (char)code));

    /// <summary>Whether a name is to be synced. A checkpoint from a release that did not save it leaves it at its default.</summary>
    public bool Knows(string name) => !IsRestoring || arrays.ContainsKey(name) || Streamed.ContainsKey(name);

    public void Sync<T>(string name, ref T value)
        where T : INumberBase<T> => Sync(name, new Span<T>(ref value));

    public void Sync<T>(string name, T[] values)
        where T : INumberBase<T> => Sync(name, values.AsSpan());

    public void Sync(string name, List<double> values)
    {
        if (IsRestoring)
        {
            values.Clear();
            values.AddRange(Find(name));
        }
        else
        {
            arrays.Add(name, [.. values]);
        }
    }

    /// <summary>A copy of a saved array, for a migration to rewrite.</summary>
    public double[] Read(string name, int length)
    {
        double[] values = new double[length];
        Sync(name, values);
        return values;
    }

    public void Replace(string name, double[] values) => arrays[name] = values;

    public void Sync<T>(string name, Span<T> values)
        where T : INumberBase<T>
    {
        double[] saved = IsRestoring ? Find(name) : new double[values.Length];
        CheckLength(name, saved.Length, values.Length);
        for (int i = 0; i < saved.Length; i++)
        {
            if (IsRestoring)
            {
                values[i] = T.CreateSaturating(saved[i]);
            }
            else
            {
                saved[i] = double.CreateSaturating(values[i]);
            }
        }

        arrays[name] = saved;
    }

    /// <summary>The whole of a saved array.</summary>
    public double[] Find(string name)
    {
        if (!arrays.TryGetValue(name, out double[]? values))
        {
            values = new double[StreamOf(name).Length];
            StreamOf(name).Read(0, values);
        }

        return values;
    }

    /// <summary>The same, or an empty one if it was not saved.</summary>
    public double[] FindAny(string name) => Knows(name) ? Find(name) : [];

    /// <summary>A saved array that is to be read in pieces.</summary>
    public StreamedArray Stream(string name, long length)
    {
        CheckLength(name, StreamOf(name).Length, length);
        return StreamOf(name);
    }

    private static void CheckLength(string name, long saved, long wanted)
    {
        if (saved != wanted)
        {
            throw new ModelException($"the saved '{name}' has {saved} values, but this model has {wanted}");
        }
    }

    private StreamedArray StreamOf(string name) => Streamed.GetValueOrDefault(name) ?? throw new ModelException($"the saved state has no '{name}'");
}
