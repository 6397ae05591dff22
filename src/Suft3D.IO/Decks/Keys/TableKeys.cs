using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Tracers;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that take a column of numbers from a table, wherever a deck can name one.</summary>
internal sealed class TableKeys
{
    private readonly Key<string> column;
    private readonly Key<Value> unit;
    private readonly Key<char?> decimalMark;
    private readonly (Key<string> Column, Key<Value> Unit, Key<DateOrder?> Order)? time;

    public TableKeys(Section section, string help, bool hasTimes)
    {
        File = section.Optional("file", Shapes.File, help);
        column = section.Optional("column", Shapes.Text, "Which column of the file, by name or by number from 1, if there is a choice.");
        unit = section.Optional("unit", Shapes.Unread.Described("unit"), "Of the file's values. By default the header's, or else the deck's.");
        decimalMark = section.Optional(
            "decimal",
            Shapes.Choice<char?>(("point", '.'), ("comma", ',')),
            "The file's decimal mark, if its numbers leave that open."
        );
        time = !hasTimes
            ? null
            : (
                section.Optional("time_column", Shapes.Text, "The file's column of times or dates. By default the first."),
                section.Optional("time_unit", Shapes.Unread.Described("unit"), "Of the file's times. By default the header's, or else the deck's."),
                section.Optional(
                    "dates",
                    Shapes.Choice<DateOrder?>(("day-first", DateOrder.DayFirst), ("month-first", DateOrder.MonthFirst)),
                    "How to read 01/02/2024, if the file leaves that open."
                )
            );
    }

    public Key<string> File { get; }

    public Table Open(Fields fields) =>
        TableReader.Read(fields.Context.Files.Read(fields.Get(File), Limits.TableBytes), fields.Get(File), fields.Get(decimalMark, null));

    /// <summary>The column that the deck names, or the only column of numbers that has no other use.</summary>
    public int Choose(Fields fields, Table table, params int[] used)
    {
        int[] candidates = [.. Enumerable.Range(0, table.Names.Length).Except(used).Where(table.HasNumbers)];
        return fields.Has(column) ? table.Find(fields.Get(column))
            : candidates.Length == 1 ? candidates[0]
            : throw fields
                .At(File)
                .Error(
                    candidates.Length == 0
                        ? "the file has no column of values"
                        : $"the file has several columns of values; say which with 'column': {table.List(candidates)}"
                );
    }

    /// <summary>A column in SI, with NaN for what is missing.</summary>
    public double[] Values(Fields fields, Table table, int index, Quantity quantity, bool mayBeMissing) =>
        InSi(fields, table, index, quantity, unit, mayBeMissing);

    /// <summary>A column of coordinates in SI, beside values of another dimension.</summary>
    public static double[] Lengths(Fields fields, Table table, int index) => InSi(fields, table, index, Quantity.Length, null, mayBeMissing: false);

    /// <summary>A measured curve in SI. It may have gaps, detection limits and repeated times.</summary>
    public BreakthroughCurve Measured(Fields fields, Quantity quantity, string? weightColumn)
    {
        Table table = Open(fields);
        ((int when, double[] times), int weights) = (Times(fields, table), weightColumn is null ? -1 : table.Find(weightColumn));
        int index = !fields.Has(column) && table.TracerColumns(when, weights) is [int only] ? only : Choose(fields, table, when, weights);
        BreakthroughCurve curve = table.Curve(times, index, weights, SizeOf(fields, table, index, quantity, unit));
        fields.At(File).Notify($"{table.Layout}. Values are {InputException.Quote(table.Names[index])}. {Table.Tally(curve, times)}");
        return curve.Times.Length > 0 ? curve : throw fields.At(File).Error("the column has no values");
    }

    /// <summary>The file's times and values, in order of time.</summary>
    public (double[] Times, double[] Values) Series(Fields fields, Quantity quantity)
    {
        Table table = Open(fields);
        (int when, double[] times) = Times(fields, table);
        double[] values = Values(fields, table, Choose(fields, table, when), quantity, mayBeMissing: false);
        int[] rows = [.. Enumerable.Range(0, times.Length).OrderBy(row => times[row])];
        foreach (
            (int earlier, int later) in rows.Zip(rows.Skip(1))
                .Where(pair => times[pair.First] == times[pair.Second] && values[pair.First] != values[pair.Second])
        )
        {
            throw new InputException(table.Where(later), $"this time is also on line {table.Where(earlier).Line}, with another value");
        }

        rows = [.. rows.DistinctBy(row => times[row])];
        return (Array.ConvertAll(rows, row => times[row]), Array.ConvertAll(rows, row => values[row]));
    }

    private static double SizeOf(Fields fields, Table table, int index, Quantity quantity, Key<Value>? unitKey) =>
        unitKey is not null && fields.Has(unitKey) ? quantity.SizeOf(fields.Get(unitKey).Text, fields.At(unitKey).Error)
        : table.Units[index] is { } written
            ? quantity.SizeOf(written, cause => new InputException(
                table.Header,
                $"column {InputException.Quote(table.Names[index])}: {cause}{(unitKey is null ? "" : $" Give '{unitKey.Name}' in the deck to overrule it.")}"
            ))
        : fields.Context.Units.Size(quantity.Dimension);

    private static double[] InSi(Fields fields, Table table, int index, Quantity quantity, Key<Value>? unitKey, bool mayBeMissing)
    {
        double size = SizeOf(fields, table, index, quantity, unitKey);
        return
        [
            .. table
                .Numbers(index)
                .Select(
                    (number, row) =>
                        (
                            double.IsNaN(number)
                                ? (mayBeMissing ? null : "a value is missing; fill it in, or remove its row")
                                : quantity.Fault(number * size)
                        )
                            is { } fault
                            ? throw new InputException(table.Where(row), $"column {InputException.Quote(table.Names[index])}: {fault}")
                            : number * size
                ),
        ];
    }

    private (int Column, double[] Times) Times(Fields fields, Table table)
    {
        (Key<string> timeColumn, Key<Value> timeUnit, Key<DateOrder?> order) = time
            ?? throw new InvalidOperationException("These keys have no times.");
        int when = fields.Has(timeColumn) ? table.Find(fields.Get(timeColumn)) : table.TimeColumn;
        return (
            when,
            table.HasDates(when)
                ? Array.ConvertAll(table.Dates(when, fields.Get(order, null)), date =>
                    (
                        date
                        - (
                            fields.Context.Start
                            ?? throw fields.At(File).Error("the file has dates, so the deck needs the run's own date, time.start")
                        )
                    ).TotalSeconds
                )
                : InSi(fields, table, when, Quantity.Duration, timeUnit, mayBeMissing: false)
        );
    }
}
