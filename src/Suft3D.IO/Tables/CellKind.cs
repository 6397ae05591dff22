namespace Suft3D.IO.Tables;

internal enum CellKind
{
    Missing,
    Text,
    Number,
    Clock,
    Date,
}

internal static class CellKinds
{
    public static CellKind Of(string cell) =>
        MissingValues.IsMark(cell) ? CellKind.Missing
        : DateFormat.LooksLikeDate(cell) ? CellKind.Date
        : NumberFormat.LooksLikeNumber(cell) ? CellKind.Number
        : ClockFormat.LooksLikeClock(cell) ? CellKind.Clock
        : CellKind.Text;

    public static bool IsValue(this CellKind kind) => kind >= CellKind.Number;

    /// <summary>What most of a column's filled cells are.</summary>
    public static CellKind Commonest(IEnumerable<string> cells) =>
        cells
            .Select(Of)
            .Where(kind => kind != CellKind.Missing)
            .CountBy(kind => kind)
            .DefaultIfEmpty(new(CellKind.Missing, 0))
            .MaxBy(entry => (entry.Value, entry.Key))
            .Key;
}
