using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>All a run's depth profiles, as one table.</summary>
internal static class ProfileTable
{
    public const string Name = "profiles.csv";

    public static void Write(Stream stream, IReadOnlyList<TakenProfile> profiles, Deck deck)
    {
        Column[] columns = [.. profiles.SelectMany(profile => profile.Table.Columns).Distinct()];
        IEnumerable<string> header = columns.Select(column => $"{column.Name} [{deck.Units.Label(column.Dimension)}]");
        CsvWriter.Write(stream, ["profile", $"time [{deck.Units.Time}]", .. header, .. deck.Start is null ? Array.Empty<string>() : [CsvWriter.DateHeader]], profiles.SelectMany(RowsOf));

        IEnumerable<string[]> RowsOf(TakenProfile profile)
        {
            double[]?[] values = Array.ConvertAll(columns, column => profile.Table.Columns.Contains(column) ? profile.Table[column.Name] : null);
            return Enumerable.Range(0, profile.Table.RowCount).Select(row => (string[])
                [
                    CsvWriter.Text(profile.Name),
                    CsvWriter.Number(profile.Time / deck.Units.Size(Dimension.Time)),
                    .. columns.Zip(values, (column, own) => CsvWriter.Number(own?[row] / deck.Units.Size(column.Dimension))),
                    .. deck.Start is { } start ? [CsvWriter.Date(start, profile.Time)] : Array.Empty<string>(),
                ]);
        }
    }
}
