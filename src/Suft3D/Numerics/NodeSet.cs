namespace Suft3D.Numerics;

/// <summary>An ascending list of nodes, so that a solver can work only where something happens.</summary>
internal sealed class NodeSet
{
    /// <summary>It starts with all the nodes, or with those that pass a test.</summary>
    public NodeSet(int size, Func<int, bool>? isMember = null)
    {
        Nodes = new int[size];
        Place = new int[size];
        Select(isMember, static (test, node) => test?.Invoke(node) ?? true);
    }

    /// <summary>The members, in the first <see cref="Count"/> places.</summary>
    public int[] Nodes { get; }

    /// <summary>Each node's place in <see cref="Nodes"/>, or -1.</summary>
    public int[] Place { get; }

    public int Count { get; private set; }

    /// <summary>Changes whenever the members do.</summary>
    public int Revision { get; private set; }

    public ReadOnlySpan<int> Members => Nodes.AsSpan(0, Count);

    public bool Contains(int node) => Place[node] >= 0;

    public void Select<TState>(TState state, Func<TState, int, bool> isMember)
    {
        int count = 0;
        bool changed = false;
        int[] places = Place,
            nodes = Nodes;
        for (int node = 0; node < places.Length; node++)
        {
            int place = -1;
            if (isMember(state, node))
            {
                nodes[count] = node;
                place = count++;
            }

            changed |= places[node] != place;
            places[node] = place;
        }

        Count = count;
        Revision += changed ? 1 : 0;
    }
}
