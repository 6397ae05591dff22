using System.CommandLine;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;

namespace Suft3D.Cli;

/// <summary>The options that steer a blind fit. Parameters go by the names and units that it prints.</summary>
internal sealed class FitControlOptions
{
    private readonly Option<string[]> fix = new("--fix") { Description = "Holds a parameter, as in peclet=50 or paths[0].transit_time=10h.", HelpName = "name=value" };
    private readonly Option<string[]> bound = new("--bound") { Description = "Limits one, as in peclet=10..200. Either end may be left out.", HelpName = "name=from..to" };
    private readonly Option<string[]> prefer = new("--prefer") { Description = "Draws one toward a value, by a Tikhonov term.", HelpName = "name=value" };
    private readonly Option<string[]> alike = new("--alike") { Description = "Draws the channels' values of one toward each other.", HelpName = "name" };
    private readonly QuantityOption weight = new("--regularization", Quantity.Number.Above(0), "The weight of those terms. By default 1: a factor e is one standard deviation.");
    private readonly QuantityOption target = new(
        "--target-phi",
        Quantity.Number.Above(0),
        "Recommends the simplest least-squares fit that reaches this PHI, and raises that weight until it only just does."
    );
    private readonly Option<string?> mass = new("--mass") { Description = "What was injected. The channels hold no more.", HelpName = "mass" };
    private readonly Option<bool> leastSquares = new("--least-squares") { Description = "Bodin's plain least squares, in place of the error model." };

    public FitControlOptions(Command command) => Array.ForEach<Option>([fix, bound, prefer, alike, weight, target, mass, leastSquares], command.Add);

    public bool IsLeastSquares(ParseResult parsed) => parsed.GetValue(leastSquares) || target.Read(parsed) is not null;

    public ControlChoices Read(ParseResult parsed) =>
        new(parsed.GetValue(fix) ?? [], parsed.GetValue(bound) ?? [], parsed.GetValue(prefer) ?? [], parsed.GetValue(alike) ?? [])
        {
            Regularization = weight.Read(parsed),
            TargetPhi = target.Read(parsed),
            Mass = parsed.GetValue(mass),
            IsLeastSquares = parsed.GetValue(leastSquares),
        };
}
