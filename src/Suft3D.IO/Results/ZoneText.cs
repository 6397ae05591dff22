using Suft3D.Capture;
using Suft3D.IO.Units;

namespace Suft3D.IO.Results;

/// <summary>Capture zones, for people to read.</summary>
internal static class ZoneText
{
    /// <summary>Less of the water than this through the mesh's sides changes no zone much.</summary>
    private const double NotableShare = 0.02;

    public static TextTable Table(IEnumerable<CapturedZone> zones, UnitSystem units) =>
        new(
            ["zone", "of", "time", "area", "its water entered by"],
            [
                .. zones.Select(found => (string[])
                    [
                        found.Zone.Name,
                        found.Zone.Outlet,
                        found.Zone.TravelTime is { } time ? units.Show(time, Dimension.Time) : "whole",
                        units.Show(found.Outline.Area, Dimension.Area),
                        string.Join(", ", found.Sources.Where(source => source.Share >= 0.005).Select(source => $"{source.Name} {100 * source.Share:0} %")),
                    ]),
            ]
        );

    public static TextTable Table(IEnumerable<CaptureChance> chances, UnitSystem units) =>
        new(
            ["zone", .. CaptureChance.Levels.Select(level => $"area with a chance of {100 * level:0} % or more")],
            [.. chances.Select(zone => (string[])[zone.Name, .. zone.Outlines.Select(level => units.Show(level.Outline.Area, Dimension.Area))])]
        );

    public static IEnumerable<string> Warnings(CapturedZone found, UnitSystem units)
    {
        string zone = $"the zone '{found.Zone.Name}'";
        if (found.Outline.IsEmpty)
        {
            yield return found.Paths.Count == 0 && found.Sources.Count == 0
                ? $"{zone} is empty: '{found.Zone.Outlet}' takes no water from the ground in that time."
                : $"{zone} is empty, or too narrow to be found: none of the places that were tried sends its water to '{found.Zone.Outlet}' in time.";
            yield break;
        }

        if (found.ShareFromSides > NotableShare)
        {
            yield return $"{zone} is cut off by the mesh: {100 * found.ShareFromSides:0} % of its water comes in through the sides. Extend the mesh to see all of it.";
        }

        if (found.CoarseCells is { } width)
        {
            yield return $"{zone} is narrow beside the cells round its well, which are {units.Show(width, Dimension.Length, 2)} wide, so its shape is doubtful. Refine the mesh there.";
        }
    }
}
