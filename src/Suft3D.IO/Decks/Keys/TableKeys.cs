using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that take a column of numbers from a table, wherever a deck can name one.</summary>
internal sealed class TableKeys(Section section, string help)
{
    public static Shape<char?> DecimalMarks { get; } = Shapes.Choice<char?>(("point", '.'), ("comma", ','));

    public static Shape<double[]> Marks { get; } =
        new Shape<double>("number", value => double.TryParse(value.Text, out double mark) ? mark : throw value.Mismatch("a number")) { Form = new Form.Scalar() }
            .List(0)
            .Described("list of numbers")
            .OrWord("none", []);

    public Key<string> File { get; } = section.Optional("file", Shapes.File, help);

    public Key<string> Column { get; } = section.Optional("column", Shapes.Text, "Which column of the file, by name or by number from 1, if there is a choice.");

    public Key<Value> Unit { get; } = section.Optional("unit", Shapes.Unread.Described("unit"), "Of the file's values. By default the header's, or else the deck's.");

    private Key<char?> DecimalMark { get; } = section.Optional("decimal", DecimalMarks, "The file's decimal mark, if its numbers leave that open.");

    private Key<double[]> Missing { get; } = section.Optional("missing", Marks, "The numbers that stand for no value. By default those that loggers use, such as -9999.");

    /// <summary>A column of coordinates in SI, beside values of another dimension.</summary>
    public static double[] Lengths(Fields fields, Table table, int index) =>
        InSi(table, index, table.Coordinates(index), Quantity.Length, SizeOf(fields, table, index, Quantity.Length, null));

    /// <summary>The SI size of a column's unit: the deck's key for it, or else the file's, or else the deck's own.</summary>
    public static double SizeOf(Fields fields, Table table, int index, Quantity quantity, Key<Value>? unitKey)
    {
        if (unitKey is not null && fields.Has(unitKey))
        {
            return quantity.SizeOf(fields.Get(unitKey).Text, fields.At(unitKey).Error);
        }

        Heading heading = table.Headings[index];
        string column = $"column {InputException.Quote(table.Names[index])}";
        string remedy = unitKey is null ? "" : $" Give '{unitKey.Name}' in the deck to overrule it.";
        double ownSize = fields.Context.Units.Size(quantity.Dimension);
        if (heading.Unit is not { } written)
        {
            return ownSize;
        }

        if (heading.IsUnitInferred && UnitLabel.Parse(written)?.Dimension != quantity.Dimension)
        {
            fields.Source.Warn(
                $"{column} seems to be in {InputException.Quote(written)}, which is no {quantity.Name}, so it is read in the deck's "
                    + $"{fields.Context.Units.Label(quantity.Dimension)}{(unitKey is null ? "" : $"; give '{unitKey.Name}' to settle it")}"
            );
            return ownSize;
        }

        double size = quantity.SizeOf(written, cause => new InputException(table.Header, $"{column}: {cause}{remedy}"));
        if (heading.IsUnitInferred && size != ownSize)
        {
            Action<string> tell = fields.Source.Has("scale") ? fields.Source.Warn : fields.Source.Notify;
            tell($"{column} is read in {written}, as the file says{(fields.Source.Has("scale") ? ", and 'scale' acts on top of that" : "")}");
        }

        return size;
    }

    /// <summary>Numbers times a size, each checked. Those that may be missing stay NaN.</summary>
    public static double[] InSi(Table table, int index, double[] numbers, Quantity quantity, double size, bool mayBeMissing = false)
    {
        for (int row = 0; row < numbers.Length; row++)
        {
            if (double.IsNaN(numbers[row]) && !mayBeMissing)
            {
                throw Gap(table, row, index);
            }

            if (!double.IsNaN(numbers[row]) && quantity.Fault(numbers[row] * size) is { } fault)
            {
                throw table.Error(row, index, fault);
            }
        }

        return Array.ConvertAll(numbers, number => number * size);
    }

    public static InputException Gap(Table table, int row, int index)
    {
        string cell = table.Cells(index)[row];
        string mark = NumberFormat.LooksLikeNumber(cell) ? $". If {InputException.Quote(cell)} is a true value, give 'missing: none'" : "";
        return table.Error(row, index, $"a value is missing; fill it in, or remove its row{mark}");
    }

    public Table Open(Fields fields)
    {
        string path = fields.Get(File);
        var choices = new NumberChoices(fields.Get(DecimalMark, null), fields.Has(Missing) ? fields.Get(Missing) : null);
        return TableReader.Read(fields.Context.Files.Read(path, Limits.TableBytes), path, choices);
    }

    /// <summary>The column that the deck names, or the only column of numbers that has no other use.</summary>
    public int Choose(Fields fields, Table table, params int[] used)
    {
        int[] candidates = [.. table.ColumnsWhere(table.HasNumbers).Except(used)];
        return fields.Has(Column) ? table.Find(fields.Get(Column))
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
        InSi(table, index, table.Numbers(index), quantity, SizeOf(fields, table, index, quantity, Unit), mayBeMissing);

    /// <summary>Coordinates in the unit of the values beside them.</summary>
    public double[] Places(Fields fields, Table table, int index) =>
        InSi(table, index, table.Coordinates(index), Quantity.Length, SizeOf(fields, table, index, Quantity.Length, Unit));
}
