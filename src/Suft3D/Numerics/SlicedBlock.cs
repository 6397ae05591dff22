namespace Suft3D.Numerics;

/// <summary>An entry that joins a row to another block, by the positions of its row and column.</summary>
internal record struct Crossing(int Position, int Column, int Slot, double Value = 0);

/// <summary>
/// The rows that one thread factors and sweeps, gathered into slices (level scheduling). A row comes after all the earlier rows that
/// it is coupled to, so a slice is swept as one vector, and the factors are those of the rows' own order.
/// </summary>
internal sealed class SlicedBlock(int number, SlicedLayout layout)
{
    /// <summary>A row comes this many slices after those that it needs, so that the processor can work on two slices at once.</summary>
    private const int Gap = 2;

    /// <summary>Free lanes are sought among so many of the latest slices, which keeps a slice's rows near each other in memory.</summary>
    private const int Window = 256;

    /// <summary>By slice: how many rows it has, and the most entries that one has below and above the diagonal.</summary>
    private byte[] filled = [];
    private int[] lowerLengths = [];
    private int[] upperLengths = [];

    /// <summary>By place: the first of its upper entries whose own row has not been filled.</summary>
    private int[] nextUpper = [];

    /// <summary>Its nodes, ascending.</summary>
    public List<int> Nodes { get; } = [];

    public int SliceCount { get; private set; }

    /// <summary>Its first position.</summary>
    public int First { get; set; }

    public Batch Positions => new(number, First, First + (Lanes.Count * SliceCount));

    public SlicedTriangle Lower { get; private set; } = SlicedTriangle.Empty;

    public SlicedTriangle Upper { get; private set; } = SlicedTriangle.Empty;

    /// <summary>By entry of <see cref="Lower"/>: the entry of <see cref="Upper"/> that is its transpose. For padding it is the first.</summary>
    public int[] Transposes { get; private set; } = [];

    public List<Crossing> Crossings { get; } = [];

    /// <summary>Gives each node its place, counted from the block's start.</summary>
    public void Schedule(SparsePattern pattern)
    {
        SliceCount = 0;
        (int Block, int Place)[] seats = layout.Seats;
        foreach (int node in Nodes)
        {
            int slice = Math.Max(SliceCount - Window, 0);
            int below = 0;
            int above = 0;
            foreach (int neighbour in pattern.Neighbours(node))
            {
                (int block, int place) = seats[neighbour];
                if (block == number && neighbour < node)
                {
                    slice = Math.Max(slice, (int)((uint)place / Lanes.Count) + Gap);
                    below++;
                }
                else if (block == number)
                {
                    above++;
                }
            }

            slice = FindRoom(slice);
            seats[node].Place = (slice * Lanes.Count) + filled[slice]++;
            lowerLengths[slice] = Math.Max(lowerLengths[slice], below);
            upperLengths[slice] = Math.Max(upperLengths[slice], above);
        }
    }

    /// <summary>Lists the entries, once every block is scheduled and has its <see cref="First"/>.</summary>
    public void Fill(SparsePattern pattern, NodeSet rows)
    {
        SlicedTriangle lower = Lower = Lower.Resize(lowerLengths.AsSpan(0, SliceCount), pattern.SlotCount);
        SlicedTriangle upper = Upper = Upper.Resize(upperLengths.AsSpan(0, SliceCount), pattern.SlotCount);
        int[] transposes = Transposes = CompressedRows.Reserve(Transposes, lower.Start[SliceCount]);
        transposes.AsSpan(0, lower.Start[SliceCount]).Clear();
        Positions.Of(layout.RowAt).Fill(SlicedLayout.Padding);
        Crossings.Clear();
        nextUpper = CompressedRows.Reserve(nextUpper, Positions.Length);
        (int Block, int Place)[] seats = layout.Seats;
        int[] columns = pattern.Columns;
        int first = First;
        foreach (int node in Nodes)
        {
            (uint slice, uint lane) = Math.DivRem((uint)seats[node].Place, (uint)Lanes.Count);
            int position = first + seats[node].Place;
            int below = lower.Start[slice] + (int)lane;
            int above = upper.Start[slice] + (int)lane;
            nextUpper[position - first] = above;
            layout.RowAt[position] = rows.Place[node];
            int end = pattern.RowStart[node + 1];
            for (int slot = pattern.RowStart[node]; slot < end; slot++)
            {
                int neighbour = columns[slot];
                (int block, int place) = seats[neighbour];
                if (block == number && neighbour < node)
                {
                    lower.Columns[below] = first + place;
                    lower.Slots[below] = slot;
                    transposes[below] = TakeUpperEntry(place);
                    below += Lanes.Count;
                }
                else if (block == number)
                {
                    upper.Columns[above] = first + place;
                    upper.Slots[above] = slot;
                    above += Lanes.Count;
                }
                else if (block != SlicedLayout.NoBlock)
                {
                    Crossings.Add(new(position, layout[block].First + place, slot));
                }
            }
        }
    }

    /// <summary>Rows are filled in ascending order, and so meet an earlier row's upper entries in turn.</summary>
    private int TakeUpperEntry(int place)
    {
        int entry = nextUpper[place];
        nextUpper[place] += Lanes.Count;
        return entry;
    }

    /// <summary>The first slice with a free lane, from some slice on.</summary>
    private int FindRoom(int earliest)
    {
        int ahead = earliest < SliceCount ? filled.AsSpan(earliest..SliceCount).IndexOfAnyExcept((byte)Lanes.Count) : -1;
        if (ahead >= 0)
        {
            return earliest + ahead;
        }

        int slice = Math.Max(earliest, SliceCount);
        if (slice >= filled.Length)
        {
            int room = slice + (slice / 2) + Window;
            Array.Resize(ref filled, room);
            Array.Resize(ref lowerLengths, room);
            Array.Resize(ref upperLengths, room);
        }

        for (; SliceCount <= slice; SliceCount++)
        {
            filled[SliceCount] = 0;
            lowerLengths[SliceCount] = 0;
            upperLengths[SliceCount] = 0;
        }

        return slice;
    }
}
