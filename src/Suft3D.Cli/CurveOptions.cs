using System.CommandLine;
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
        "month-first"
    );
    private readonly Option<string?> mark = new Option<string?>("--decimal") { Description = "The decimal mark." }.AcceptOnlyFromAmong(
        "point",
        "comma"
    );

    public CurveOptions(Command command)
    {
        command.Add(curve);
        Array.ForEach([column, timeColumn, unit, timeUnit, start, dates, mark], command.Add);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(curve);

    public CurveChoices Choices(ParseResult parsed) =>
        new()
        {
            Column = parsed.GetValue(column),
            TimeColumn = parsed.GetValue(timeColumn),
            Unit = parsed.GetValue(unit),
            TimeUnit = parsed.GetValue(timeUnit),
            Start = parsed.GetValue(start),
            Dates = parsed.GetValue(dates) switch
            {
                null => null,
                "day-first" => DateOrder.DayFirst,
                _ => DateOrder.MonthFirst,
            },
            DecimalMark = parsed.GetValue(mark) switch
            {
                null => null,
                "point" => '.',
                _ => ',',
            },
        };

    /// <summary>Reads the curve, and says what was understood.</summary>
    public CurveFile Read(ParseResult parsed, TextWriter messages, string? weightColumn = null)
    {
        CurveFile file = CurveFile.Read(Path(parsed), Choices(parsed) with { WeightColumn = weightColumn });
        messages.WriteLine($"Read {Path(parsed)}: {file.Understood}");
        return file;
    }
}
