using System.Numerics;

namespace Suft3D;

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

    /// <summary>Text is kept as one number for each character.</summary>
    public static double[] Encode(string text) => [.. text.Select(letter => (double)letter)];

    public static string Decode(IEnumerable<double> codes) => string.Concat(codes.Select(code => (char)code));

    /// <summary>Whether a name is to be synced. A checkpoint from a release that did not save it leaves it at its default.</summary>
    public bool Knows(string name) => !IsRestoring || arrays.ContainsKey(name);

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
        if (saved.Length != values.Length)
        {
            throw new ModelException($"the saved '{name}' has {saved.Length} values, but this model has {values.Length}");
        }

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

    private double[] Find(string name) => arrays.GetValueOrDefault(name) ?? throw new ModelException($"the saved state has no '{name}'");
}
