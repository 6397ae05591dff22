using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that turn an instrument's signal into a concentration.</summary>
internal sealed class SignalKeys(Section section)
{
    public const string FileKey = "calibration";

    private readonly Key<string> file = section.Optional(FileKey, Shapes.File, "A table of standards, or a GGUN fluorometer's CALIBRAT.DAT.");
    private readonly Key<Value> dye = section.Optional("dye", Shapes.Unread.Described("name"), "Which of that calibration's dyes is wanted.");
    private readonly Key<Value[]> dyes = section.Optional("dyes", Shapes.Unread.Described("name").List(), "Those that are in the water. By default all.");
    private readonly Key<Value> factor = section.Optional("factor", Shapes.Unread.Described("text"), "In place of a calibration: such as '0.5 mg/L per uS/cm'.");

    public SignalCalibration? Read(Fields fields, RawRecord record)
    {
        if (!fields.Has(file))
        {
            return fields.Has(factor) ? FromFactor(fields.Get(factor), record) : null;
        }

        string path = fields.Get(file);
        byte[] content = fields.Context.Files.Read(path, Limits.DeckBytes);
        var choice = new DyeChoice(fields.At(file), fields.Has(dye) ? fields.Get(dye) : null, fields.Get(dyes, []));
        return choice.Source.Build(() =>
            InputFiles.Decode(content) is var text && GgunCalibrationFile.LooksLikeOne(text)
                ? new GgunCalibrationFile(text, path).Read(record, choice)
                : new StandardsFile(TableReader.Read(content, path), record).Read(choice)
        );
    }

    /// <summary>Those that are given, as YAML.</summary>
    public IEnumerable<(string Key, string Value)> Settings(Fields fields) =>
        from key in (Key[])[file, dye, dyes, factor]
        where fields.Has(key)
        let value = key == file ? Json.Quote(Path.GetFullPath(fields.Get(file)))
        : key == dyes ? $"[{string.Join(", ", fields.Get(dyes).Select(name => Json.Quote(name.Text)))}]"
        : Json.Quote(fields.At(key).Text)
        select (key.Name, value);

    private static SignalCalibration FromFactor(Value value, RawRecord record)
    {
        string[] parts = value.Text.Split(" per ", 2, StringSplitOptions.TrimEntries);
        if (Quantity.Split(parts[0]) is not ( > 0 and double size, string unit) || UnitLabel.Parse(unit)?.Dimension != Dimension.Concentration)
        {
            throw value.Mismatch("a concentration for one unit of the signal, such as '0.5 mg/L per uS/cm'");
        }

        int column = record.ChooseColumn();
        string? own = record.UnitOf(column);
        if (parts is [_, string signal] && own is not null)
        {
            size *= UnitLabel.Conversion(own, signal) ?? throw value.Error($"the record is in {InputException.Quote(own)}, not in {InputException.Quote(signal)}");
        }

        return new("concentration", unit, [column], read => size * read[0], $"a factor of {size:G6} for each {own ?? "unit of the signal"}");
    }
}
