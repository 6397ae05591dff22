using System.Numerics;

namespace Suft3D.Numerics;

/// <summary>
/// Gives the rows of a set their positions in the vectors of <see cref="SlicedLu"/>: block after block, and slice after slice within each.
/// The first slice belongs to no block and stays zero, so that padding can point to it.
/// </summary>
internal sealed class SlicedLayout(WorkTeam team)
{
    public const int Padding = -1;
    public const int NoBlock = -1;

    /// <summary>The blocks double in number each time that the rows grow fourfold from this. More cuts would cost iterations.</summary>
    private const int RowsOfOneBlock = 750;

    private readonly List<SlicedBlock> blocks = [];
    private readonly int[] rowsOfTile = new int[PlanTiles.Count];
    private readonly int[] blockOfTile = new int[PlanTiles.Count];
    private (NodeSet? Rows, int Revision) arrangedFor;

    /// <summary>One to each block.</summary>
    public Batches Blocks { get; private set; }

    /// <summary>The number of positions.</summary>
    public int Size { get; private set; }

    /// <summary>By position: the row of the set, or <see cref="Padding"/>.</summary>
    public int[] RowAt { get; private set; } = [];

    /// <summary>By node: its block, or <see cref="NoBlock"/>, and its place in that.</summary>
    public (int Block, int Place)[] Seats { get; private set; } = [];

    public SlicedBlock this[int block] => blocks[block];

    /// <summary>Does nothing if the rows are those of the last call.</summary>
    public void Arrange(SparsePattern pattern, NodeSet rows, ushort[] tiles)
    {
        if (arrangedFor == (rows, rows.Revision))
        {
            return;
        }

        arrangedFor = (rows, rows.Revision);
        Blocks = Batches.OneEach(Math.Min(1 << (BitOperations.Log2((uint)(rows.Count / RowsOfOneBlock)) / 2), Batches.Most));
        CutTiles(rows, tiles);
        Deal(pattern.Size, rows, tiles);
        team.For(Blocks, (blocks, pattern), static (s, batch) => s.blocks[batch.Index].Schedule(s.pattern));
        Size = Lanes.Count;
        for (int block = 0; block < Blocks.Count; block++)
        {
            blocks[block].First = Size;
            Size = blocks[block].Positions.To;
        }

        RowAt = CompressedRows.Reserve(RowAt, Size);
        team.For(Blocks, (blocks, pattern, rows), static (s, batch) => s.blocks[batch.Index].Fill(s.pattern, s.rows));
    }

    /// <summary>Cuts the run of tiles into blocks that have about as many rows each.</summary>
    private void CutTiles(NodeSet rows, ushort[] tiles)
    {
        Array.Clear(rowsOfTile);
        foreach (int node in rows.Members)
        {
            rowsOfTile[tiles[node]]++;
        }

        long before = 0;
        double blocksPerRow = Blocks.Count / (rows.Count + 1.0);
        for (int tile = 0; tile < PlanTiles.Count; tile++)
        {
            blockOfTile[tile] = (int)((before + (rowsOfTile[tile] / 2)) * blocksPerRow);
            before += rowsOfTile[tile];
        }
    }

    private void Deal(int nodes, NodeSet rows, ushort[] tiles)
    {
        while (blocks.Count < Blocks.Count)
        {
            blocks.Add(new SlicedBlock(blocks.Count, this));
        }

        blocks.ForEach(block => block.Nodes.Clear());
        Seats = CompressedRows.Reserve(Seats, nodes);
        Seats.AsSpan(0, nodes).Fill((NoBlock, 0));
        foreach (int node in rows.Members)
        {
            int block = blockOfTile[tiles[node]];
            Seats[node].Block = block;
            blocks[block].Nodes.Add(node);
        }
    }
}
