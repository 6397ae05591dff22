namespace Suft3D.Numerics;

/// <summary>Finds the nearest of some points, in a k-d tree.</summary>
internal sealed class NearestPoint
{
    /// <summary>The middle of each range divides the rest of it.</summary>
    private readonly int[] order;

    /// <summary>By place in <see cref="order"/>: the axis along which it divides.</summary>
    private readonly byte[] axes;

    public NearestPoint(Vector3D[] points)
    {
        Points = points;
        order = [.. Enumerable.Range(0, points.Length)];
        axes = new byte[points.Length];
        Divide(0, points.Length, new double[points.Length]);
    }

    public Vector3D[] Points { get; }

    public int To(Vector3D place)
    {
        int nearest = 0;
        double leastSquare = double.PositiveInfinity;
        Search(0, order.Length, place, ref nearest, ref leastSquare);
        return nearest;
    }

    /// <summary>The nearest few points, nearest first.</summary>
    public int[] To(Vector3D place, int count)
    {
        List<(double Square, int Point)> found = new(count + 1);
        Gather(0, order.Length, place, count, found);
        return [.. found.Select(entry => entry.Point)];
    }

    private void Gather(int from, int to, Vector3D place, int count, List<(double Square, int Point)> found)
    {
        if (from >= to)
        {
            return;
        }

        int middle = (from + to) / 2;
        Vector3D offset = place - Points[order[middle]];
        (double, int) entry = (offset.Dot(offset), order[middle]);
        found.Insert(~found.BinarySearch(entry), entry);
        found.RemoveRange(Math.Min(count, found.Count), Math.Max(found.Count - count, 0));
        double across = offset[axes[middle]];
        (int From, int To) near = across < 0 ? (from, middle) : (middle + 1, to);
        (int From, int To) far = across < 0 ? (middle + 1, to) : (from, middle);
        Gather(near.From, near.To, place, count, found);
        if (found.Count < count || across * across <= found[^1].Square)
        {
            Gather(far.From, far.To, place, count, found);
        }
    }

    private void Divide(int from, int to, double[] keys)
    {
        if (to - from < 2)
        {
            return;
        }

        Vector3D low = Points[order[from]];
        Vector3D high = low;
        for (int k = from; k < to; k++)
        {
            low = Vector3D.Min(low, Points[order[k]]);
            high = Vector3D.Max(high, Points[order[k]]);
        }

        int widest = Enumerable.Range(0, 3).MaxBy(axis => high[axis] - low[axis]);
        for (int k = from; k < to; k++)
        {
            keys[k] = Points[order[k]][widest];
        }

        Array.Sort(keys, order, from, to - from);
        int middle = (from + to) / 2;
        axes[middle] = (byte)widest;
        Divide(from, middle, keys);
        Divide(middle + 1, to, keys);
    }

    private void Search(int from, int to, Vector3D place, ref int nearest, ref double leastSquare)
    {
        if (from >= to)
        {
            return;
        }

        int middle = (from + to) / 2;
        Vector3D offset = place - Points[order[middle]];
        if (offset.Dot(offset) < leastSquare)
        {
            leastSquare = offset.Dot(offset);
            nearest = order[middle];
        }

        double across = offset[axes[middle]];
        (int From, int To) near = across < 0 ? (from, middle) : (middle + 1, to);
        (int From, int To) far = across < 0 ? (middle + 1, to) : (from, middle);
        Search(near.From, near.To, place, ref nearest, ref leastSquare);
        if (across * across < leastSquare)
        {
            Search(far.From, far.To, place, ref nearest, ref leastSquare);
        }
    }
}
