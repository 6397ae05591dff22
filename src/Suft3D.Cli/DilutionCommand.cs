using System.CommandLine;
using Suft3D.Conduits;
using Suft3D.IO;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.Cli;

internal static class DilutionCommand
{
    private const double Hour = 3600;

    public static Command Create(TextWriter output)
    {
        Quantity discharge = new Quantity("volume/time", Dimension.Discharge).Above(0);
        var length = new QuantityOption("--length", Quantity.Length.Above(0), "Along the conduit.") { Required = true };
        var travelTime = new QuantityOption("--travel-time", Quantity.Duration.Above(0), "Of a tracer's peak.") { Required = true };
        var sink = new QuantityOption("--sink", discharge, "The discharge into the sinkhole.") { Required = true };
        var spring = new QuantityOption("--spring", discharge, "The spring's discharge.") { Required = true };
        var ratio = new QuantityOption(
            "--radius-ratio",
            Quantity.Number.Above(0),
            "For two segments: the upstream half's radius over the downstream half's."
        );
        var injection = new QuantityOption(
            "--injection",
            Quantity.Duration.AtLeast(0),
            "How long a solute enters, to judge whether dispersion may be ignored."
        );
        var command = new Command(
            "dilution",
            "Estimates a conduit's radius and seepage, after Li and Liu (2014). Example: suft3d dilution --length 12km --travel-time 528h --sink 10L/s --spring 10m3/s"
        )
        {
            length,
            travelTime,
            sink,
            spring,
            ratio,
            injection,
        };
        command.SetAction(parsed =>
        {
            (double entering, double leaving, double? halves, double? lasts) = (
                sink.Read(parsed)!.Value,
                spring.Read(parsed)!.Value,
                ratio.Read(parsed),
                injection.Read(parsed)
            );
            ConduitEstimate conduit =
                leaving > entering * (1 + 1e-9)
                    ? ConduitEstimate.Of(length.Read(parsed)!.Value, travelTime.Read(parsed)!.Value, entering, leaving, halves ?? 1)
                    : throw new InputException(new(spring.Name), "must be above --sink, since the model is of a conduit that gains water");
            output.WriteLine(
                halves is null
                    ? $"radius: {conduit.UpperRadius:G5} m"
                    : $"radius: {conduit.UpperRadius:G5} m upstream, {conduit.LowerRadius:G5} m downstream\ntravel time upstream: {conduit.UpperTravelTime / Hour:G5} h"
            );
            output.WriteLine($"seepage: {1000 * conduit.Seepage:G5} mm/s\ndispersion smears a front over about {conduit.SpreadingTime / Hour:G3} h");
            output.WriteLine(
                lasts is { } pulse && conduit.MayIgnoreDispersion(pulse)
                    ? "Inequality 19 holds: dispersion may be ignored for this injection."
                    : $"Inequality 19 rules out ignoring dispersion for {(lasts is null ? "an injection shorter than" : "this injection, which would have to last")} {10 * conduit.SpreadingTime / Hour:G3} h. "
                        + "The radius and seepage still hold, since they use only the peak's time."
            );
        });
        return command;
    }
}
