using System.CommandLine;
using Suft3D.IO.Curves;

namespace Suft3D.Cli;

/// <summary>The discharge where a curve was measured: constant, or from a column.</summary>
internal sealed class DischargeOptions
{
    private readonly QuantityOption constant;
    private readonly Option<string?> column = new("--flow-column") { Description = "The column of a discharge that varies.", HelpName = "name" };
    private readonly Option<string?> file = new("--flow-file") { Description = "The file of a discharge that varies, if it is not the curve's.", HelpName = "file" };
    private readonly Option<string?> unit = new("--flow-unit") { Description = "Of that discharge. By default its header's.", HelpName = "unit" };

    public DischargeOptions(Command command, string help)
    {
        constant = new(DischargeChoices.ConstantOption, DischargeFile.Flow, help);
        Array.ForEach<Option>([constant, column, file, unit], command.Add);
    }

    public DischargeChoices Read(ParseResult parsed) => new(parsed.GetValue(constant), parsed.GetValue(column), parsed.GetValue(file), parsed.GetValue(unit));
}
