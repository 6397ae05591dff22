using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.Tracers;

namespace Suft3D.Cli;

/// <summary>The discharge where a curve was measured: constant, or from a column.</summary>
internal sealed class DischargeOptions
{
    private readonly CurveOptions curve;
    private readonly Option<string?> column = new("--flow-column") { Description = "The column of a discharge that varies.", HelpName = "name" };
    private readonly Option<string?> file = new("--flow-file") { Description = "The file of a discharge that varies, if it is not the curve's.", HelpName = "file" };
    private readonly Option<string?> unit = new("--flow-unit") { Description = "Of that discharge. By default its header's.", HelpName = "unit" };

    public DischargeOptions(Command command, CurveOptions curve, string help)
    {
        this.curve = curve;
        Constant = new("--flow", DischargeFile.Flow, help);
        Array.ForEach<Option>([Constant, column, file, unit], command.Add);
    }

    public QuantityOption Constant { get; }

    public bool Varies(ParseResult parsed) => (parsed.GetValue(column) ?? parsed.GetValue(file)) is not null;

    /// <summary>The discharge's column, if it is in the curve's file.</summary>
    public string[] ColumnsInCurveFile(ParseResult parsed) => parsed.GetValue(file) is null && parsed.GetValue(column) is { } name ? [name] : [];

    /// <summary>In m³ for each of the curve's units of time. Null if none is given.</summary>
    public Discharge? Read(ParseResult parsed, CurveFile tracer, TextWriter messages)
    {
        double? constant = Constant.Read(parsed);
        if (constant is null && !Varies(parsed))
        {
            return null;
        }

        double seconds = tracer.TimeSize ?? throw new InputException(new(curve.Path(parsed)), "its times have no unit, which a discharge needs; give --time-unit");
        if (constant is { } flow)
        {
            return Varies(parsed) ? throw new InputException(new(Constant.Name), "give either a constant discharge or one that varies") : Discharge.Constant(flow * seconds);
        }

        string path = parsed.GetValue(file) ?? curve.Path(parsed);
        CurveChoices choices = curve.Choices(parsed) with { Column = parsed.GetValue(column), Unit = parsed.GetValue(unit) };
        var record = DischargeFile.Read(path, parsed.GetValue(file) is null ? choices : choices with { TimeColumn = null }, tracer);
        messages.WriteLine($"Read the discharge in {path}: {record.Understood}");
        return record.Discharge;
    }
}
