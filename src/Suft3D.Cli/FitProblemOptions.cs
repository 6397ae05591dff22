using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;
using Suft3D.Tracers.Channels;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Cli;

/// <summary>The options that say what a blind fit is of: the curve, the test and the model.</summary>
internal sealed class FitProblemOptions
{
    private readonly DischargeOptions flow;
    private readonly Option<string> model = new("--model") { Description = "The channels' model.", DefaultValueFactory = _ => ChannelKind.All[0].Name };
    private readonly QuantityOption logFloor = new("--log-floor", Quantity.Number.Above(0), "Fits ln(C + this), which gives the tail its say. In the curve's unit.");
    private readonly Option<string?> weights = new("--weight-column") { Description = "A column of weights, such as 1 over each reading's error.", HelpName = "name" };
    private readonly QuantityOption duration = new("--duration", Quantity.Number.AtLeast(0), "Of a steady injection, in the curve's unit of time. By default it is instantaneous.");
    private readonly QuantityOption retardation = new("--retardation", Quantity.Number.AtLeast(1), "The tracer's, if it is known.");
    private readonly QuantityOption decay = new("--decay", Quantity.Number.AtLeast(0), "The tracer's rate, for each of the curve's units of time.");
    private readonly QuantityOption length = new("--length", Quantity.Length.Above(0), "Of the channels, for their velocities and dispersion. Without it, omega is ω·L.");

    public FitProblemOptions(Command command)
    {
        Curve = new(command);
        flow = new(command, "A constant discharge Q. A bare number is a volume for each of the curve's units of time.");
        model.AcceptOnlyFromAmong([.. ChannelKind.All.Select(kind => kind.Name), FitInput.AllModels]);
        length.Aliases.Add("--distance");
        Array.ForEach<Option>([model, logFloor, weights, duration, retardation, decay, length], command.Add);
    }

    public CurveOptions Curve { get; }

    public ChannelKind[] Kinds(ParseResult parsed, FitInput input) => input.Kinds(parsed.GetRequiredValue(model));

    public FitInput Read(ParseResult parsed, BackgroundMethod background, TextWriter messages)
    {
        DischargeChoices discharge = flow.Read(parsed);
        if (discharge is { Constant: null, Varies: false })
        {
            throw new InputException(new(DischargeChoices.ConstantOption), "it is required, unless --flow-column or --flow-file gives a discharge that varies");
        }

        CurveFile file = Curve.Read(
            parsed,
            messages,
            choices => choices with { WeightColumn = parsed.GetValue(weights), Background = background, OtherColumns = discharge.ColumnsInCurveFile }
        );
        return FitInput.Of(file, discharge, length.Read(parsed), messages.WriteLine) with
        {
            LogFloor = logFloor.Read(parsed),
            Duration = duration.Read(parsed) ?? 0,
            Retardation = retardation.Read(parsed) ?? 1,
            Decay = decay.Read(parsed) ?? 0,
        };
    }
}
