using System.Runtime.CompilerServices;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>What decides how a node's row is assembled: whether a head there has moved, and whether all there is under water.</summary>
internal sealed class NodeMarks(SparsePattern pattern)
{
    private const byte Moved = 1;
    private const byte Shallow = 2;

    private readonly byte[] marks = Enumerable.Repeat(Shallow, pattern.Size).ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSubmerged(int node) => (marks[node] & Shallow) == 0;

    /// <param name="node">One that has a new head.</param>
    /// <param name="isSubmerged">Whether its whole control volume is saturated.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int node, bool isSubmerged) => marks[node] = (byte)(isSubmerged ? Moved : Moved | Shallow);

    /// <summary>Of a node and its neighbours: whether any has moved, and whether all are submerged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (bool HasMoved, bool IsSubmerged) Around(int node)
    {
        byte[] all = marks;
        int around = all[node];
        foreach (int neighbour in pattern.Neighbours(node))
        {
            around |= all.At(neighbour);
        }

        return ((around & Moved) != 0, (around & Shallow) == 0);
    }

    /// <summary>Call when every row has been assembled.</summary>
    public void ForgetMoves()
    {
        marks.AsSpan().Replace<byte>(Moved, 0);
        marks.AsSpan().Replace<byte>(Moved | Shallow, Shallow);
    }
}
