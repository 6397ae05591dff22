using System.Runtime.CompilerServices;

namespace Suft3D.Transport;

/// <summary>A node's compartments, for <c>foreach</c>: its mobile water and then its stores. It allocates nothing.</summary>
internal struct Compartments(int node, int firstStore, int endStore)
{
    private int next = node;
    private int following = firstStore;

    public int Current { get; private set; }

    public readonly Compartments GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        Current = next;
        next = following;
        following++;
        return next <= endStore;
    }
}
