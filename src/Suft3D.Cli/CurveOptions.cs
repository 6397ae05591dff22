using System.CommandLine;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Tables;

namespace Suft3D.Cli;

/// <summary>The arguments that the commands on a measured curve share.</summary>
internal sealed class CurveOptions
{
    private readonly Argument<string> curve = new("curve")
    {
        Description = "A table of times or dates and concentrations: text, .xlsx, or a GGUN fluorometer's export.",
    };
    private readonly Option<string?> column = new("--column")
    {
        Description = "The column of concentrations, by name or by number from 1.",
        HelpName = "name",
    };
    private readonly Option<string?> timeColumn = new("--time-column") { Description = "The column of times or dates.", HelpName = "name" };
    private readonly Option<string?> unit = new("--unit") { Description = "Of the concentrations. By default the header's." };
    private readonly Option<string?> timeUnit = new("--time-unit")
    {
        Description = "Of the times. By default the header's, or hours for dates.",
        HelpName = "unit",
    };
    private readonly Option<string?> start = new("--start")
    {
        Description = "When the tracer went in. By default time 0, or the first date.",
        HelpName = "time or date",
    };
    private readonly Option<string?> dates = new Option<string?>("--dates") { Description = "How to read 01/02/2024." }.AcceptOnlyFromAmong(
        "day-first",
        "month-first",
        "year-first"
    );
    private readonly Option<string?> mark = new Option<string?>("--decimal") { Description = "The decimal mark." }.AcceptOnlyFromAmong(
        "point",
        "comma"
    );
    private readonly Option<double[]> missing = new("--missing")
    {
        Description = "A number that stands for no value. By default those that loggers use, such as -9999.",
        HelpName = "number",
    };
    private readonly CleaningOptions cleaning;

    public CurveOptions(Command command)
    {
        command.Add(curve);
        Array.ForEach<Option>([column, timeColumn, unit, timeUnit, start, dates, mark, missing], command.Add);
        cleaning = new(command);
    }

    /// <summary>The command as it was typed.</summary>
    public static IEnumerable<string> Words(ParseResult parsed) => parsed.Tokens.Select(token => token.Value).Prepend("suft3d");

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(curve);

    public CurveChoices Choices(ParseResult parsed) =>
        CurveReadingKeys.Complete(new()
        {
            Cleaning = cleaning.Read(parsed),
            Column = parsed.GetValue(column),
            TimeColumn = parsed.GetValue(timeColumn),
            Unit = parsed.GetValue(unit),
            TimeUnit = parsed.GetValue(timeUnit),
            Start = parsed.GetValue(start),
            Dates = Enum.GetValues<DateOrder>().Cast<DateOrder?>().FirstOrDefault(order => DateColumn.NameOf(order!.Value) == parsed.GetValue(dates)),
            Numbers = new(
                parsed.GetValue(mark) is { } word ? (word == "point" ? '.' : ',') : null,
                parsed.GetValue(missing) is { Length: > 0 } marks ? marks : null
            ),
        });

    /// <summary>Reads and cleans the curve, and says what was understood and done.</summary>
    public CurveFile Read(ParseResult parsed, TextWriter messages, Func<CurveChoices, CurveChoices> complete)
    {
        CurveFile file = CurveFile.Read(Path(parsed), complete(Choices(parsed)));
        messages.WriteLine(string.Join('\n', file.Readings.Steps.Prepend($"Read {Path(parsed)}: {file.Understood}")));
        return file;
    }
}
