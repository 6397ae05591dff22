using System.CommandLine;
using Suft3D.Conduits;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.Cli;

internal sealed class DilutionCommand : Command
{
    private const double Hour = 3600;

    private readonly QuantityOption length = new("--length", Quantity.Length.Above(0), "Along the conduit.");
    private readonly QuantityOption radius = new("--radius", Quantity.Length.Above(0), "In place of that, to solve for it. Of two segments, the upstream one's.");
    private readonly QuantityOption travelTime = new("--travel-time", Quantity.Duration.Above(0), "Of a tracer's peak.") { Required = true };
    private readonly QuantityOption sink = new("--sink", DischargeFile.Flow, "The discharge into the sinkhole.");
    private readonly QuantityOption spring = new("--spring", DischargeFile.Flow, "The spring's discharge.");
    private readonly QuantityOption dilution = new(
        "--concentration-ratio",
        Quantity.Number.Above(0).Below(1),
        "Cp/C0, the spring's peak concentration over the sinkhole's, in place of either discharge."
    );
    private readonly QuantityOption ratio = new("--radius-ratio", Quantity.Number.Above(0), "For two segments: the upstream half's radius over the downstream half's.");
    private readonly QuantityOption injection = new("--injection", Quantity.Duration.AtLeast(0), "How long a solute enters, to judge whether dispersion may be ignored.");

    public DilutionCommand(TextWriter output)
        : base(
            "dilution",
            "Estimates a conduit's radius or length, and its seepage, after Li and Liu (2014). Example: suft3d dilution --length 12km --travel-time 528h --sink 10L/s --spring 10m3/s"
        )
    {
        Array.ForEach([length, radius, travelTime, sink, spring, dilution, ratio, injection], Add);
        SetAction(parsed => Run(parsed, output));
    }

    private void Run(ParseResult parsed, TextWriter output)
    {
        (double entering, double leaving) = Discharges(parsed);
        double time = travelTime.Read(parsed)!.Value;
        double? halves = ratio.Read(parsed);
        double distance = (length.Read(parsed), radius.Read(parsed)) switch
        {
            (double given, null) => given,
            (null, double size) => ConduitEstimate.LengthOf(size, time, entering, leaving, halves ?? 1),
            _ => throw new InputException(new(length.Name), $"give either this or {radius.Name}"),
        };
        var conduit = ConduitEstimate.Of(distance, time, entering, leaving, halves ?? 1);
        string[] lines =
        [
            dilution.Read(parsed) is null ? "" : $"discharge: {entering:G5} m3/s at the sinkhole, {leaving:G5} m3/s at the spring",
            radius.Read(parsed) is null ? "" : $"length: {distance:G5} m",
            halves is null ? $"radius: {conduit.UpperRadius:G5} m" : $"radius: {conduit.UpperRadius:G5} m upstream, {conduit.LowerRadius:G5} m downstream",
            halves is null ? "" : $"travel time upstream: {conduit.UpperTravelTime / Hour:G5} h",
            $"seepage: {1000 * conduit.Seepage:G5} mm/s",
            $"dispersion smears a front over about {conduit.SpreadingTime / Hour:G3} h",
            Verdict(conduit, injection.Read(parsed), usesRatio: dilution.Read(parsed) is not null),
        ];
        output.WriteLine(string.Join('\n', lines.Where(line => line.Length > 0)));
    }

    private static string Verdict(ConduitEstimate conduit, double? lasts, bool usesRatio) =>
        lasts is { } pulse && conduit.MayIgnoreDispersion(pulse)
            ? "Inequality 19 holds: dispersion may be ignored for this injection."
            : $"Inequality 19 rules out ignoring dispersion for {(lasts is null ? "an injection shorter than" : "this injection, which would have to last")} {10 * conduit.SpreadingTime / Hour:G3} h. "
                + (usesRatio ? "Dispersion then lowers the peak too, so Cp/C0 overstates the dilution." : "The radius and seepage still hold, since they use only the peak's time.");

    /// <summary>Equation 15: Cp/C0 = Q0/QS.</summary>
    private (double Sink, double Spring) Discharges(ParseResult parsed)
    {
        (double Sink, double Spring) flows = (sink.Read(parsed), spring.Read(parsed), dilution.Read(parsed)) switch
        {
            (double entering, double leaving, null) => (entering, leaving),
            (double entering, null, double share) => (entering, entering / share),
            (null, double leaving, double share) => (share * leaving, leaving),
            _ => throw new InputException(new(sink.Name), $"give two of this, {spring.Name} and {dilution.Name}"),
        };
        return flows.Spring > flows.Sink * (1 + 1e-9) ? flows : throw new InputException(new(spring.Name), "must be above --sink, since the model is of a conduit that gains water");
    }
}
