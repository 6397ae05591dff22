using Suft3D.IO.Units;
using Suft3D.Particles;

namespace Suft3D.IO.Results;

/// <summary>The distribution of travel times to each outlet, as a table.</summary>
internal static class TravelTimeTable
{
    public static void Write(Stream stream, IEnumerable<TravelTimes> distributions, UnitSystem units) =>
        CsvWriter.Write(
            stream,
            ["outlet", "solute", $"travel_time [{units.Time}]", "cumulative_share [-]", $"cumulative_mass [{units.Mass}]"],
            from times in distributions
            let mass = times.Mass / units.Size(Dimension.Mass)
            from row in times.Cumulative()
            select (string[])
                [
                    CsvWriter.Text(times.Outlet),
                    CsvWriter.Text(times.Solute),
                    CsvWriter.Number(row.Age / units.Size(Dimension.Time)),
                    CsvWriter.Number(row.Share),
                    CsvWriter.Number(row.Share * mass),
                ]
        );
}
