using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Fitting;
using Suft3D.IO.Tables;
using Suft3D.Tracers.Cleaning;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>A work's fields, as the choices that <c>analyze</c> and <c>fit</c> make of their options.</summary>
internal sealed class CurveSettings(Work work, WorkFolder folder)
{
    private static readonly Setting[] CleaningValues =
        [Setting.Calibration, Setting.Dye, Setting.Factor, Setting.From, Setting.Until, Setting.TurbidityColumn, Setting.TurbidityFactor, Setting.Despike, Setting.Background, Setting.Resample];

    private static readonly Setting[] CleaningLists = [Setting.Dyes, Setting.Mask, Setting.Baseline];

    public NumberChoices Numbers()
    {
        double[] marks = Array.ConvertAll(Setting.Items(work[Setting.Missing]), mark => Quantity.Number.Read(OptionText.ValueOf(Setting.Missing.Option, mark)));
        return new(work[Setting.DecimalMark] switch { null => null, "point" => '.', _ => ',' }, marks.Length > 0 ? marks : null);
    }

    public CurveChoices Choices() =>
        new()
        {
            Column = work[Setting.Column],
            TimeColumn = work[Setting.TimeColumn],
            WeightColumn = work[Setting.WeightColumn],
            Weights = work.Weights,
            Unit = work[Setting.Unit],
            TimeUnit = work[Setting.TimeUnit],
            Start = work[Setting.Start],
            Dates = Enum.GetValues<DateOrder>().Cast<DateOrder?>().FirstOrDefault(order => DateColumn.NameOf(order!.Value) == work[Setting.Dates]),
            Numbers = Numbers(),
            Cleaning = [.. Cleaning()],
            Background = BackgroundMethod.IfPlain,
            OtherColumns = Discharge().ColumnsInCurveFile,
        };

    public DischargeChoices Discharge() => new(WithUnit(Setting.Flow), work[Setting.FlowColumn], TextOf(Setting.FlowFile), work[Setting.FlowUnit]);

    /// <summary>In kg.</summary>
    public double? Mass() => new Quantity("mass", Dimension.Mass).Above(0).Read(Setting.Mass.Option, WithUnit(Setting.Mass));

    /// <summary>In m.</summary>
    public double? Distance() => Quantity.Length.Above(0).Read(Setting.Distance.Option, work[Setting.Distance]);

    /// <summary>With no discharge, each mass is for a unit of discharge.</summary>
    public FitInput Input(CurveFile file, Action<string> tell)
    {
        DischargeChoices discharge = Discharge();
        var input = FitInput.Of(file, discharge is { Constant: null, Varies: false } ? discharge with { Constant = "1" } : discharge, Distance(), tell);
        return input with
        {
            LogFloor = InUnit(Setting.LogFloor, file.ValueUnit, Quantity.Number.Above(0)),
            Duration = InUnit(Setting.Duration, file.TimeUnit, Quantity.Number.AtLeast(0)) ?? 0,
            Retardation = InUnit(Setting.Retardation, null, Quantity.Number.AtLeast(1)) ?? 1,
            Decay = InUnit(Setting.Decay, file.TimeUnit is null ? null : $"1/{file.TimeUnit}", Quantity.Number.AtLeast(0)) ?? 0,
        };
    }

    private double? InUnit(Setting setting, string? unit, Quantity range) =>
        work[setting] is { } text ? range.Read(setting.Option, $"{CurveFile.InUnit(OptionText.ValueOf(setting.Option, text), unit):R}") : null;

    /// <summary>A bare number would be in SI for the figures, and in the curve's units for the fit.</summary>
    private string? WithUnit(Setting setting) =>
        work[setting] is { } text && Quantity.Split(text)?.Unit is "" ? throw new InputException(new(setting.Option), $"give its unit, {setting.Hint}") : work[setting];

    private string? TextOf(Setting setting) => setting.IsFile && work[setting] is { } path ? folder.PathOf(path) : work[setting];

    private IEnumerable<DeckEntry> Cleaning() =>
        from setting in CleaningValues.Concat(CleaningLists)
        where work[setting] is not null
        let place = new Location(setting.Option)
        let node = CleaningLists.Contains(setting)
            ? new DeckList(place, [.. Setting.Items(work[setting]).Select(item => new DeckScalar(place, item))])
            : (DeckNode)new DeckScalar(place, TextOf(setting))
        select new DeckEntry(setting.Name.Replace('-', '_'), place, node);
}
