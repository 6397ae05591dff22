using static Suft3D.IO.Hydrus.DeckText;

namespace Suft3D.IO.Hydrus;

/// <summary>A project's block of root water uptake, as a deck's boundary.</summary>
internal sealed class RootWater
{
    /// <summary>The stress model, each solute's highest concentration of uptake, and from version 3 the critical stress index.</summary>
    private readonly HydrusLine choices;

    /// <summary>P0, P2H, P2L, P3, r2H and r2L.</summary>
    private readonly HydrusLine limits;

    private readonly SoilProfile profile;
    private readonly double[] density;
    private readonly double optimal;

    /// <param name="selector">Its project.</param>
    /// <param name="profile">It has the density of roots.</param>
    /// <param name="solutes">How many the project has, whether or not they are imported.</param>
    /// <param name="omissions">It learns what is not modelled.</param>
    public RootWater(Selector selector, SoilProfile profile, int solutes, Omissions omissions)
    {
        this.profile = profile;
        HydrusBlock block = selector.Block("ROOT WATER");
        choices = block.Next("the model of stress");
        limits = choices[0] == 0 ? block.Next("Feddes' heads") : throw Omissions.Refusal(choices, "the S-shaped function of root stress");
        bool hasIndex = choices.Header.Contains("Omega", StringComparison.OrdinalIgnoreCase) || choices.Count > Math.Max(solutes, 1) + 1;
        omissions.Meet(hasIndex && choices[choices.Count - 1] is > 0 and < 1, "compensation", "compensated root uptake (OmegaC)", choices);

        // HYDRUS takes nothing from the lowest node.
        density = [.. profile.Values(SoilProfile.Roots).SkipLast(1), 0];
        double[] byMaterial = block.Numbers(selector.Materials, "the last optimal head");
        double[] rooted = [.. profile.Materials.Where((_, node) => density[node] > 0).Select(material => byMaterial[material]).Distinct()];
        optimal = rooted.Length < 2 && density.Min() >= 0 ? rooted.FirstOrDefault()
            : throw Omissions.Refusal(limits, rooted.Length < 2 ? "a negative density of roots" : "an optimal head of roots (POptm) that differs by material");
        if (block.Ahead is { } stress && selector.HasSolutes)
        {
            omissions.Meet(stress.IsOn(0), "salt-stress", "the stress of salt on roots", stress);
        }

        if (!HasRoots)
        {
            omissions.Notify("the profile has no roots, so the deck takes up no water");
        }
    }

    public bool HasRoots => density.Any(value => value > 0);

    public double MostUptake(int solute) => choices[1 + solute];

    public IEnumerable<string> Lines(string transpiration, bool isIntoFissures)
    {
        double ground = profile.Levels[0];
        IEnumerable<(double, double)> depths = profile.Runs(density).SelectMany(run => ((double, double)[])[(ground - run.Top, run.Value), (ground - run.Foot, run.Value)]);
        return
        [
            "    roots:",
            "      where: top",
            .. isIntoFissures ? ["      into: fissures"] : Array.Empty<string>(),
            "      roots:",
            $"        feddes: {List([-Math.Abs(limits[0]), optimal, -Math.Abs(limits[1]), -Math.Abs(limits[3])])}",
            .. Math.Abs(limits[1]) != Math.Abs(limits[2]) ? [$"        low_demand: {{h3: {Number(-Math.Abs(limits[2]))}, low: {Number(limits[5])}, high: {Number(limits[4])}}}"] : Array.Empty<string>(),
            $"        density: {{depths: {Pairs(depths)}}}",
            $"        transpiration: {transpiration}",
        ];
    }
}
