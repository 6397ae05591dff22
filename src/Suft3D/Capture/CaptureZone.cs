using NetTopologySuite.Geometries;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>The ground whose water reaches a well, a boundary or a pipe within a time.</summary>
/// <param name="Name">In results.</param>
/// <param name="Outlet">The name of that well, boundary or pipe.</param>
/// <param name="At">The time by which the water has arrived (s).</param>
internal sealed record CaptureZone(string Name, string Outlet, double At)
{
    /// <summary>The outlet's number among the boundaries and wells, unless it is a pipe.</summary>
    public int? Port { get; init; }

    public IReadOnlySet<int> PipeNodes { get; init; } = new HashSet<int>();

    /// <summary>Without one, it is the whole catchment (s).</summary>
    public double? TravelTime { get; init; }

    /// <summary>Whether water starts at the ground surface, and its time in the unsaturated zone counts.</summary>
    public bool IsFromSurface { get; init; }

    public double Retardation { get; init; } = 1;

    /// <summary>How many of its paths are kept.</summary>
    public int Paths { get; init; }

    public bool Takes(Exchange way) => way.Port == Port || PipeNodes.Contains(way.Node);
}

/// <summary>The way that some of an outlet's water came, from the outlet back.</summary>
/// <param name="Source">The boundary or well by which it entered, if it did so within the time.</param>
/// <param name="Points">Each with the time that the water still had to travel (s).</param>
internal sealed record BackwardPath(string? Source, List<(double Age, Vector3D Place)> Points);

/// <summary>A zone as a run has found it.</summary>
/// <param name="Zone">What was asked for.</param>
/// <param name="Outline">In plan (m).</param>
/// <param name="Paths">Each stands for an equal share of the outlet's water.</param>
internal sealed record CapturedZone(CaptureZone Zone, MultiPolygon Outline, IReadOnlyList<BackwardPath> Paths)
{
    /// <summary>The share of the outlet's water that entered by each boundary or well within the time.</summary>
    public IReadOnlyList<(string Name, double Share)> Sources { get; init; } = [];

    /// <summary>The share that entered through the sides of the mesh, beyond which the zone goes on.</summary>
    public double ShareFromSides { get; init; }

    /// <summary>The width of the cells round a well, if they are too wide for the zone's shape (m).</summary>
    public double? CoarseCells { get; init; }
}
