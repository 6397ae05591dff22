using Suft3D.IO.Decks.Schema;
using Suft3D.Tracers;

namespace Suft3D.IO.Curves;

/// <summary>What a user says of the discharge where a curve was measured.</summary>
/// <param name="Constant">As it was typed.</param>
/// <param name="Column">That of one that varies.</param>
/// <param name="File">Its file, if that is not the curve's.</param>
/// <param name="Unit">Of that column, over its header's.</param>
internal sealed record DischargeChoices(string? Constant, string? Column, string? File, string? Unit)
{
    public const string ConstantOption = "--flow";

    public bool Varies => (Column ?? File) is not null;

    public string[] ColumnsInCurveFile => File is null && Column is not null ? [Column] : [];

    public double? ReadConstant() => DischargeFile.Flow.Read(ConstantOption, Constant);

    /// <summary>In m³ for each of the curve's units of time. Null if none is given.</summary>
    public Discharge? Read(CurveFile tracer, Action<string> tell)
    {
        double? constant = ReadConstant();
        if (constant is null && !Varies)
        {
            return null;
        }

        double seconds = tracer.TimeSize ?? throw new InputException(new(tracer.Path), "its times have no unit, which a discharge needs; give --time-unit");
        if (constant is { } flow)
        {
            return Varies ? throw new InputException(new(ConstantOption), "give either a constant discharge or one that varies") : Discharge.Constant(flow * seconds);
        }

        CurveChoices choices = tracer.Choices with { Column = Column, Unit = Unit };
        DischargeFile record = File is null
            ? DischargeFile.Read(tracer.Table, choices, tracer)
            : DischargeFile.Read(Tables.TableReader.Read(tracer.Files.Read(File, Limits.TableBytes), File, choices.Numbers), choices with { TimeColumn = null }, tracer);
        tell($"Read the discharge in {File ?? tracer.Path}: {record.Understood}");
        return record.Discharge;
    }
}
