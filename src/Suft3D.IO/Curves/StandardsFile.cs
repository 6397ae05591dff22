using Suft3D.IO.Tables;
using Suft3D.IO.Units;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>A table of standard solutions: a column of concentrations for each dye, and a column for each signal, named as in the record.</summary>
internal sealed class StandardsFile(Table standards, RawRecord record)
{
    public SignalCalibration Read(DyeChoice choice)
    {
        int[] numeric = standards.ColumnsWhere(standards.HasNumbers);
        int[] signals = Array.FindAll(numeric, column => RecordColumn(column) is not null);
        int[] dyes = [.. numeric.Except(signals).Where(column => UnitLabel.Parse(standards.Headings[column].Unit)?.Dimension == Dimension.Concentration)];
        int[] inRecord = Array.ConvertAll(signals, column => RecordColumn(column)!.Value);
        if (dyes.Length == 1 && signals.Length != 1)
        {
            inRecord = [record.ChooseColumn()];
            signals = signals.Length == 0 ? [.. numeric.Except(dyes)] : Array.FindAll(signals, column => RecordColumn(column) == inRecord[0]);
        }

        if (dyes.Length == 0 || signals.Length == 0 || signals.Length != inRecord.Length)
        {
            throw new InputException(standards.Header, "standards need a column of concentrations with its unit, such as 'uranine (ppb)', and a column for each signal, named as in the record");
        }

        double[][] concentrations = ByRow([.. dyes.Select(column => Complete(column, 1))]);
        double[][] readings = ByRow([.. signals.Zip(inRecord, (column, own) => Complete(column, ToRecordUnit(column, own)))]);
        int[] present = choice.Among(Array.ConvertAll(dyes, column => standards.Names[column]));
        string name = standards.Names[dyes[present[0]]];
        string unit = standards.Headings[dyes[present[0]]].Unit!;
        if (dyes.Length == 1)
        {
            var curve = new StandardCurve(concentrations.Zip(readings, (made, read) => (made[0], read[0])));
            string method = $"{(curve.IsLine ? "a straight line" : "straight pieces")} through {standards.RowCount} standards";
            return new(name, unit, inRecord, read => curve.At(read[0]), method) { Strongest = curve.Strongest };
        }

        (double[] blank, double[][] responses) = DyeMixture.FromStandards(concentrations, readings);
        int[] lamps = [.. Enumerable.Range(0, signals.Length).OrderByDescending(lamp => responses[present[0]][lamp])];
        var mixture = new DyeMixture(OnLamps(blank), Array.ConvertAll(present, dye => OnLamps(responses[dye])));
        return new(name, unit, OnLamps(inRecord), read => mixture.AmountOf(0, read), $"{present.Length} dyes separated on {signals.Length} signals")
        {
            Strongest = concentrations.Max(solution => solution[present[0]]),
        };

        T[] OnLamps<T>(T[] all) => Array.ConvertAll(lamps, lamp => all[lamp]);
    }

    private static double[][] ByRow(double[][] columns) => [.. columns[0].Select((_, row) => Array.ConvertAll(columns, column => column[row]))];

    /// <summary>The record's column of the same name, unless its unit shows it to be something else.</summary>
    private int? RecordColumn(int column) =>
        standards.Headings[column].Name.Length > 0 && record.Table.Seek(standards.Names[column]) is { } own && Conversion(column, own) is not null ? own : null;

    private double? Conversion(int column, int own) => standards.Headings[column].Unit is { } from && record.UnitOf(own) is { } to ? UnitLabel.Conversion(from, to) : 1;

    private double ToRecordUnit(int column, int own) =>
        Conversion(column, own)
        ?? throw new InputException(
            standards.Header,
            $"the standards are read in {InputException.Quote(standards.Headings[column].Unit!)}, and the record in {InputException.Quote(record.UnitOf(own)!)}"
        );

    private double[] Complete(int column, double factor) =>
        [.. standards.Numbers(column).Select((value, row) => double.IsFinite(value) ? factor * value : throw standards.Error(row, column, "a value is missing"))];
}
