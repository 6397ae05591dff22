namespace Suft3D.Verification.Ranks;

internal static class Hillside
{
    /// <summary>A tenth of the default, so that runs agree on its small spring too.</summary>
    public const string Tighter = "solver.flow_tolerance=0.002";

    /// <summary>A small model with many kinds of saved state. Its fracture and its pipe cross any cut.</summary>
    public static string Deck { get; } = Repository.PathOf("tests/Suft3D.Tests/Formats/ranks-1/deck.yaml");
}
