using Suft3D.Conduits;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>A conduit's fields at one time, as a table against distance.</summary>
internal static class Profiles
{
    public static string FileName(int index) => $"profile_{index:D5}.csv";

    public static void Write(Stream stream, ConduitGrid grid, double time, IReadOnlyList<NodeField> fields, UnitSystem units) =>
        CsvWriter.Write(
            stream,
            [
                $"time [{units.Time}]",
                "branch",
                $"distance [{units.Length}]",
                .. fields.Select(field => $"{field.Name} [{units.Label(field.Dimension)}]"),
            ],
            grid.Branches.SelectMany(line => line.Distances.Select(distance => (line.Branch.Name, distance)))
                .Select(
                    (place, row) =>
                        (string[])
                            [
                                CsvWriter.Number(time / units.Size(Dimension.Time)),
                                CsvWriter.Text(place.Name),
                                CsvWriter.Number(place.distance / units.Size(Dimension.Length)),
                                .. fields.Select(field =>
                                    double.IsNaN(field.Values[row]) ? "" : CsvWriter.Number(field.Values[row] / units.Size(field.Dimension))
                                ),
                            ]
                )
        );
}
