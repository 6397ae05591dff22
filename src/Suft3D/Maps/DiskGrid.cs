using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>Disks of any sizes in plan, hashed on a grid for each power of two, so that one can be added and found at once.</summary>
internal sealed class DiskGrid
{
    private readonly Dictionary<(int Level, long X, long Y), List<Disk>> squares = [];
    private readonly List<int> levels = [];

    public void Add(Vector3D centre, double radius, int label)
    {
        // A disk is narrower than its level's squares, so its box meets four at most.
        int level = Math.ILogB(radius) + 2;
        if (!levels.Contains(level))
        {
            levels.Add(level);
        }

        for (long x = Square(centre.X - radius, level); x <= Square(centre.X + radius, level); x++)
        {
            for (long y = Square(centre.Y - radius, level); y <= Square(centre.Y + radius, level); y++)
            {
                ref List<Disk>? disks = ref CollectionsMarshal.GetValueRefOrAddDefault(squares, (level, x, y), out _);
                disks ??= [];
                disks.Add(new(centre, radius, label));
            }
        }
    }

    /// <summary>The label of the nearest disk that holds a place, once every radius is multiplied by a factor of at most 1.</summary>
    public int? Holding(Vector3D place, double factor = 1)
    {
        int? label = null;
        double least = double.PositiveInfinity;
        foreach (int level in levels)
        {
            foreach (Disk disk in CollectionsMarshal.AsSpan(squares.GetValueOrDefault((level, Square(place.X, level), Square(place.Y, level)))))
            {
                double distance = (disk.Centre - place).Length;
                if (distance < factor * disk.Radius && distance < least)
                {
                    least = distance;
                    label = disk.Label;
                }
            }
        }

        return label;
    }

    private static long Square(double coordinate, int level) => (long)Math.Floor(Math.ScaleB(coordinate, -level));

    private readonly record struct Disk(Vector3D Centre, double Radius, int Label);
}
