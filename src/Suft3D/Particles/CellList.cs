using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>Sorts points into boxes, so that those near one are found in constant time. Boxes are hashed, so empty ones cost nothing.</summary>
internal sealed class CellList
{
    private int[] starts = [],
        order = [];
    private int mask;

    /// <summary>The points, box after box.</summary>
    public int[] Order => order;

    public void Sort(ReadOnlySpan<Box> boxes)
    {
        mask = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)boxes.Length + 1) - 1;
        (starts, order) = (CompressedRows.Reserve(starts, mask + 3), CompressedRows.Reserve(order, boxes.Length));
        Array.Clear(starts);
        foreach (Box box in boxes)
        {
            starts[Bucket(box) + 2]++;
        }

        CompressedRows.CountsToStarts(starts);
        for (int point = 0; point < boxes.Length; point++)
        {
            order[starts[Bucket(boxes[point]) + 1]++] = point;
        }
    }

    /// <summary>The stretch of <see cref="Order"/> that holds a box's points, and perhaps those of others.</summary>
    public (int From, int To) Near(Box box) => (starts[Bucket(box)], starts[Bucket(box) + 1]);

    private int Bucket(Box box) => (box.X + (box.Y * 19349663) + (box.Z * 83492791) + (box.Group * 73856093)) & mask;

    /// <summary>Points in different groups are never near.</summary>
    public readonly record struct Box(int X, int Y, int Z, int Group);
}
