using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The part of a cleaning.yaml that says how its record was read. The times of the other keys count from its start.</summary>
internal static class CurveReadingKeys
{
    public const string Name = "read";

    private static readonly Section Section = new(Name, "The options that the record was read with.");
    private static readonly Key<string> Column = Section.Optional("column", Shapes.Text, "");
    private static readonly Key<string> TimeColumn = Section.Optional("time_column", Shapes.Text, "");
    private static readonly Key<string> Unit = Section.Optional("unit", Shapes.Text, "");
    private static readonly Key<string> TimeUnit = Section.Optional("time_unit", Shapes.Text, "");
    private static readonly Key<string> Start = Section.Optional("start", Shapes.Text, "");
    private static readonly Key<DateOrder?> Dates = Section.Optional("dates", TableTimeKeys.Orders, "");
    private static readonly Key<char?> DecimalMark = Section.Optional("decimal", TableKeys.DecimalMarks, "");
    private static readonly Key<double[]> Missing = Section.Optional("missing", TableKeys.Marks, "");

    /// <summary>Fills what the user has not typed from what was saved, and takes that out of the cleaning's keys.</summary>
    public static CurveChoices Complete(CurveChoices typed)
    {
        if (typed.Cleaning.FirstOrDefault(entry => entry.Key == Name) is not { } saved)
        {
            return typed;
        }

        var value = new Value(saved.Value, Name, saved.Where, new DeckContext(saved.Where.File, new InputFiles()));
        return Section.As(fields => Complete(typed, fields)).Read(value) with { Cleaning = [.. typed.Cleaning.Except([saved])] };
    }

    /// <summary>As a YAML map. Null if the file settled everything.</summary>
    public static string? Written(CurveChoices choices)
    {
        (Key Key, string? Text)[] entries =
        [
            (Column, Quoted(choices.Column)),
            (TimeColumn, Quoted(choices.TimeColumn)),
            (Unit, Quoted(choices.Unit)),
            (TimeUnit, Quoted(choices.TimeUnit)),
            (Start, Quoted(choices.Start)),
            (Dates, choices.Dates is { } order ? DateColumn.NameOf(order) : null),
            (DecimalMark, choices.Numbers.DecimalMark switch { null => null, '.' => "point", _ => "comma" }),
            (Missing, choices.Numbers.Missing is { } marks ? $"[{string.Join(", ", marks)}]" : null),
        ];
        string[] given = [.. entries.Where(entry => entry.Text is not null).Select(entry => $"{entry.Key.Name}: {entry.Text}")];
        return given.Length == 0 ? null : $"{{{string.Join(", ", given)}}}";

        static string? Quoted(string? text) => text is null ? null : Json.Quote(text);
    }

    /// <summary>A deck has keys of its own for these.</summary>
    public static DeckMap LeaveOut(DeckMap cleaning, Value file)
    {
        if (cleaning[Name] is not null)
        {
            file.Notify($"the file's '{Name}' serves only analyze and fit. Here the deck's keys say how the record is read, and the steps' times count from the deck's time 0.");
        }

        return cleaning.Without(Name);
    }

    private static CurveChoices Complete(CurveChoices typed, Fields fields)
    {
        DateOrder? dates = fields.Get(Dates, null);
        char? decimalMark = fields.Get(DecimalMark, null);
        double[]? missing = fields.Has(Missing) ? fields.Get(Missing) : null;
        return typed with
        {
            Column = Either(typed.Column, Column),
            TimeColumn = Either(typed.TimeColumn, TimeColumn),
            Unit = Either(typed.Unit, Unit),
            TimeUnit = Either(typed.TimeUnit, TimeUnit),
            Start = Either(typed.Start, Start),
            Dates = typed.Dates ?? dates,
            Numbers = new(typed.Numbers.DecimalMark ?? decimalMark, typed.Numbers.Missing ?? missing),
        };

        // A key that is overruled is still read, or it would be refused as having no effect.
        string? Either(string? given, Key<string> key)
        {
            string? saved = fields.Has(key) ? fields.Get(key) : null;
            return given ?? saved;
        }
    }
}
