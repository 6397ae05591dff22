using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>Finds the column or columns that give a table's times, and reads them.</summary>
internal sealed class TimeColumns(Table table, TimeChoices choices)
{
    private static readonly string[] YearNames = ["year", "yyyy", "yr", "jahr", "annee", "année", "jaar"];
    private static readonly string[] MonthNames = ["month", "mm", "mo", "mon", "monat", "mois", "maand"];
    private static readonly string[] DayNames = ["day", "dd", "dy", "tag", "jour", "dag"];
    private static readonly string[] DayOfYearNames = ["doy", "jday", "julian day", "day of year"];

    /// <summary>Columns of numbers that add to a date, with the seconds in each.</summary>
    private static readonly (string[] Names, double Seconds)[] Parts =
    [
        (["hour", "hh", "hr", "stunde", "uur"], 3600),
        (["minute", "min", "mn"], 60),
        (["second", "sec", "ss"], 1),
        (["ms", "msec"], 1e-3),
    ];

    private IEnumerable<int> All => Enumerable.Range(0, table.Names.Length);

    public Timeline Read()
    {
        int column = choices.Column is null ? Choose() : table.Find(choices.Column);
        if (table.KindOf(column) == CellKind.Clock && Beside(column, CellKind.Date) is { } date)
        {
            column = date;
        }

        return table.KindOf(column) switch
        {
            CellKind.Date => WrittenDates(column),
            CellKind.Clock => ClockColumn.Read(table, column, choices.Unit),
            _ => DatesInParts(column) ?? Numbered(column) ?? new Timeline(TimeKind.Numbers, [column], table.Coordinates(column)),
        };
    }

    /// <summary>Dates before anything else; then what is named as a time, or has a time's unit; then the first numbers.</summary>
    private int Choose()
    {
        int[] numeric = [.. All.Where(table.HasNumbers)];
        Heading[] headings = table.Headings;
        return All.Where(column => table.KindOf(column) == CellKind.Date)
            .Concat(numeric.Where(column => DatesInParts(column) is not null))
            .Concat(numeric.Where(column => NumberedDates.IsNamedAsOne(headings[column]) && Numbered(column) is not null))
            .Concat(All.Where(column => table.KindOf(column) == CellKind.Clock))
            .Concat(numeric.Where(column => headings[column].Name is "t" || headings[column].Name.Equals("time", StringComparison.OrdinalIgnoreCase)))
            .Concat(numeric.Where(column => headings[column] is { NamesATime: true, Name: not "T" }))
            .Concat(numeric.Where(column => UnitLabel.Parse(headings[column].Unit)?.Dimension == Dimension.Time && !headings[column].IsUnitInferred))
            .Concat(numeric.Where(column => headings[column] is { Name: "T", Unit: null } && table.Rises(column)))
            .Concat(numeric.Take(2).Where(column => column > 0 && !table.Varies(numeric[0]) && Numbered(column) is not null))
            .Concat(numeric)
            .FirstOrDefault();
    }

    private int? Beside(int column, CellKind kind) =>
        ((int[])[column + 1, column - 1]).Where(All.Contains).Where(other => table.KindOf(other) == kind).Cast<int?>().FirstOrDefault();

    private int? Named(string[] names) =>
        All.Where(column => names.Contains(table.Names[column], StringComparer.OrdinalIgnoreCase) && table.HasNumbers(column)).Cast<int?>().FirstOrDefault();

    private Timeline WrittenDates(int column)
    {
        string[] cells = table.Cells(column);
        List<int> columns = [column];
        if (Beside(column, CellKind.Clock) is { } clock && cells.All(cell => (DateFormat.Parse(cell)?.Clock ?? default) == TimeSpan.Zero))
        {
            // A spreadsheet writes a date alone with the midnight that starts it.
            cells = [.. cells.Zip(table.Cells(clock), (date, time) => $"{date.Replace(" 00:00:00", "").Replace(" 00:00", "").Replace(" 0:00", "")} {time}".Trim())];
            columns.Add(clock);
        }

        Timestamp[] stamps = DateColumn.Read(cells, table.Headings[column].Text, choices, (row, cause) => table.Error(row, column, cause));
        return Complete(columns, stamps) with { HasZonesInCells = stamps[0].Zone is not null };
    }

    private Timeline? Numbered(int column)
    {
        Heading heading = table.Headings[column];
        bool isNamed = NumberedDates.IsNamedAsOne(heading);
        bool isElapsed = UnitLabel.Parse(heading.Unit)?.Dimension == Dimension.Time && heading.Unit != "s";
        if (isElapsed || (choices.NeedsCalendar && choices.Start is null && !isNamed) || table.TryCoordinates(column) is not { } numbers)
        {
            return null;
        }

        if (NumberedDates.Read(numbers, heading) is not { } stamps)
        {
            RefuseBrokenDate(column, numbers);
            return null;
        }

        if (!isNamed && stamps[0].Zone is not null && numbers.Min() <= choices.LongestElapsed)
        {
            return null;
        }

        if (Beside(column, CellKind.Clock) is not { } clock || stamps.Any(stamp => stamp.Local.TimeOfDay != TimeSpan.Zero))
        {
            return Complete([column], stamps);
        }

        return Complete([column, clock], Shifted(stamps, ClockColumn.Seconds(table, clock), 1));
    }

    /// <summary>One mistyped date must not turn a column of compact dates into elapsed times.</summary>
    private void RefuseBrokenDate(int column, double[] numbers)
    {
        int[] broken = [.. Enumerable.Range(0, numbers.Length).Where(row => NumberedDates.Compact([numbers[row]]) is null)];
        if (broken.Length > 0 && 2 * broken.Length < numbers.Length && NumberedDates.IsNamedAsOne(table.Headings[column]))
        {
            throw table.Error(broken[0], column, $"{InputException.Quote(table.Cells(column)[broken[0]])} is not a date");
        }
    }

    private Timeline? DatesInParts(int year)
    {
        if (Named(YearNames) != year || table.TryCoordinates(year) is not { } years || NumberedDates.FromParts(years[0], 1, 1) is null)
        {
            return null;
        }

        if (Named(MonthNames) is { } month)
        {
            int? day = Named(DayNames);
            double[] months = table.Coordinates(month);
            double[]? days = day is null ? null : table.Coordinates(day.Value);
            return Complete(day is null ? [year, month] : [year, month, day.Value], Dates(row => NumberedDates.FromParts(years[row], months[row], days?[row] ?? 1)));
        }

        if ((Named(DayOfYearNames) ?? Named(DayNames)) is not { } dayOfYear)
        {
            return null;
        }

        double[] daysPast = Array.ConvertAll(Bounded(dayOfYear, TimeSpan.SecondsPerDay, 367), day => day - 1);
        return Complete([year, dayOfYear], Shifted(Dates(row => NumberedDates.FromParts(years[row], 1, 1)), daysPast, TimeSpan.SecondsPerDay));

        Timestamp[] Dates(Func<int, Timestamp?> date) => [.. years.Select((_, row) => date(row) ?? throw table.Error(row, year, "there is no such date"))];
    }

    /// <summary>Adds the columns of hours or parts of a second that follow a date, and its zone from a column or from its heading.</summary>
    private Timeline Complete(List<int> columns, Timestamp[] stamps)
    {
        bool hasClock = stamps.Any(stamp => stamp.Local.TimeOfDay != TimeSpan.Zero);
        foreach ((string[] names, double seconds) in Parts.Where(part => !hasClock || part.Seconds < 1))
        {
            if (Named(names) is { } part && part == columns.Max() + 1 && table.Headings[part].Unit is null && (seconds is 3600 or < 1 || columns.Count > 1))
            {
                stamps = Shifted(stamps, Bounded(part, seconds, 1), seconds);
                columns.Add(part);
            }
        }

        string[] zones = table.Cells(columns.Max() + 1);
        TimeSpan? named = columns.Select(column => ClockFormat.ZoneIn(table.Headings[column].Text)).FirstOrDefault(zone => zone is not null);
        bool hasZoneColumn = table.KindOf(columns.Max() + 1) == CellKind.Text && zones.All(zone => ClockFormat.ParseZone(zone) is not null);
        return Timeline.Of([.. columns], [.. stamps.Select((stamp, row) => stamp with { Zone = stamp.Zone ?? (hasZoneColumn ? ClockFormat.ParseZone(zones[row]) : named) })]);
    }

    private double[] Bounded(int column, double seconds, double mostDays) =>
    [
        .. table
            .Coordinates(column)
            .Select((number, row) =>
                number >= 0 && number * seconds <= mostDays * TimeSpan.SecondsPerDay ? number : throw table.Error(row, column, "this is no part of a date")),
    ];

    private static Timestamp[] Shifted(Timestamp[] stamps, double[] by, double seconds) =>
        [.. stamps.Select((stamp, row) => stamp with { Local = stamp.Local.AddSeconds(seconds * by[row]) })];
}
