using System.Runtime.InteropServices;
using Suft3D.IO.Units;
using Suft3D.Numerics;
using Suft3D.Particles;

namespace Suft3D.IO.Vtk;

/// <summary>Writes particles' paths as lines, with the time at each point and the solute and the outlet of each line. An outlet of -1 is none.</summary>
internal static class PathWriter
{
    public const string Name = "paths.vtp";

    public static void Write(Stream stream, IReadOnlyList<ParticlePath> paths, UnitSystem units)
    {
        (double Time, Vector3D Place)[] points = [.. paths.SelectMany(path => path.Points)];
        using var file = new VtkFile(stream, "PolyData");
        file.Open("Piece", ("NumberOfPoints", $"{points.Length}"), ("NumberOfLines", $"{paths.Count}"));
        file.Write("PointData", VtkArray.Of<double>("time", Array.ConvertAll(points, point => point.Time / units.Size(Dimension.Time))));
        file.Write("CellData", VtkArray.Of<int>("solute", [.. paths.Select(path => path.Solute)]), VtkArray.Of<int>("outlet", [.. paths.Select(path => path.Outlet)]));
        file.Write(
            "Points",
            VtkArray.Of<double>(
                "points",
                MemoryMarshal.Cast<Vector3D, double>(Array.ConvertAll(points, point => point.Place / units.Size(Dimension.Length))),
                3
            )
        );
        file.Write(
            "Lines",
            VtkArray.Of<int>("connectivity", [.. Enumerable.Range(0, points.Length)]),
            VtkArray.Of<int>("offsets", CompressedRows.CountsToStarts([.. paths.Select(path => path.Points.Count)]))
        );
    }
}
