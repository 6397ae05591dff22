using System.CommandLine;

namespace Suft3D.Cli;

/// <summary>An option that takes a whole number within limits.</summary>
internal sealed class CountOption : Option<int>
{
    public CountOption(string name, int? byDefault, int least, int most, string description)
        : base(name)
    {
        Description = description;
        DefaultValueFactory = byDefault is { } number ? _ => number : null;
        Validators.Add(given =>
        {
            if (given.Tokens is [{ } token] && int.TryParse(token.Value, out int value) && (value < least || value > most))
            {
                given.AddError($"{name} must be from {least} to {most}.");
            }
        });
    }

    public static CountOption Threads() => new("--threads", Math.Min(Environment.ProcessorCount, 16), 1, 512, "Results do not depend on it.");

    public static CountOption Samples() =>
        new("--samples", 0, 0, 1_000_000, "For nonlinear uncertainty: random sets of parameters to recalibrate to within 5 % of the best PHI.");

    public static CountOption Seed() => new("--seed", 1, 0, int.MaxValue, "Of those samples.");
}
