using Suft3D.Flow;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>What a user should know before trusting a run, in plain words.</summary>
internal static class RunWarnings
{
    private const double BalanceError = 1e-6,
        NumericalShare = 0.25;

    public static IEnumerable<(string Name, double Error)> Balances(RunResult result) =>
        result.Solutes.Select(solute => (solute.Name, solute.BalanceError)).Prepend(("water", result.WaterBalanceError));

    public static IEnumerable<string> Of(Deck deck, RunResult result, IEnumerable<Comparison> comparisons)
    {
        foreach (string warning in deck.Warnings)
        {
            yield return warning;
        }

        foreach ((string name, _) in Balances(result).Where(balance => !(balance.Error <= BalanceError)))
        {
            yield return $"the balance of {name} is off by more than a millionth; see budget.csv.";
        }

        foreach (string warning in result.Zones.SelectMany(zone => ZoneText.Warnings(zone, deck.Units)))
        {
            yield return warning;
        }

        if (Flooding(deck, result) is { } flooding)
        {
            yield return flooding;
        }

        foreach (ThickCell cell in result.ThickCells)
        {
            yield return Describe(cell, (GroundModel)deck.Model, deck.Units);
        }

        foreach (SoluteSummary solute in result.Solutes.Where(solute => solute.NumericalShare > NumericalShare))
        {
            string size = solute.NumericalShare > 0.95 ? "far larger than" : $"about {solute.NumericalShare / (1 - solute.NumericalShare):0.0} times";
            yield return $"the numerical dispersion of {solute.Name} is {size} its physical dispersion, so its peaks are too low and too wide. "
                + (
                    deck.Model is GroundModel
                        ? "Make the cells along its path no longer than twice the dispersivity, or use particles."
                        : "Use a smaller cell_size."
                );
        }

        foreach (
            Comparison early in comparisons.Where(row =>
                row.Feature == "first_arrival" && result.Sampled.RowCount > 1 && row.Simulated < result.Sampled[1, 0]
            )
        )
        {
            yield return $"{early.Column} arrives before the first row after time 0, so its arrival is a guess. Make output.series finer.";
        }

        foreach (Comparison missed in comparisons.Where(row => row is { Feature: "peak_time", Simulated: null }))
        {
            yield return $"{missed.Column} has not passed its peak when the run ends, so its peak and recovery are too low.";
        }

        foreach ((string solute, double contrast) in result.SinkingSolutes)
        {
            yield return $"{solute} has no density, yet stands {deck.Units.Show(contrast, Dimension.Concentration, 2)} above the background where the water is slow, "
                + $"and would sink there. Give it a density_slope (about {SinkingCheck.UsualSlope} for a salt), or 0 if it has no weight.";
        }

        if (deck.Model is GroundModel { Mesh: { Continua.IsCut: false } mesh } && mesh.FractureCells.Any())
        {
            yield return "an earlier release began this run, so its fractures share their head and solutes with the rock beside them. Run without --resume to give them their own.";
        }
    }

    /// <summary>Why and where a run stopped, and what to try, in three sentences.</summary>
    public static string[] Explain(Failure failure, double time, UnitSystem units)
    {
        Vector3D place = failure.Place / units.Size(Dimension.Length);
        return
        [
            $"the run failed at time {units.Show(time, Dimension.Time, 6)}: {failure.Cause}.",
            $"The trouble is worst at ({place.X:G8}, {place.Y:G8}, {place.Z:G8}) {units.Length}, in the material '{failure.Material}'.",
            $"What to try: {failure.Advice}",
        ];
    }

    /// <summary>A given recharge must all enter, so with too few rivers it lifts the water table out of the ground.</summary>
    private static string? Flooding(Deck deck, RunResult result)
    {
        const double NotableHeight = 2;
        if (result.WaterTable is not { } levels || deck.Model is not GroundModel model)
        {
            return null;
        }

        Meshes.Mesh mesh = model.Mesh;
        HashSet<int> forced = [.. model.Flow.Boundaries.OfType<Flow.Boundaries.FixedFlux>().SelectMany(boundary => boundary.Surface.Nodes)];
        forced.ExceptWith(model.Flow.Boundaries.OfType<Flow.Boundaries.FixedHead>().SelectMany(boundary => boundary.Values.Select(value => value.Node)));
        (double height, int node) = levels
            .Where(level => forced.Contains(level.Key) && model.Materials[model.CellMaterials[mesh.CellsAround(level.Key)[0]]].Retention.Drains)
            .Select(level => (level.Value - mesh.Nodes[level.Key].Z, level.Key))
            .DefaultIfEmpty()
            .Max();
        (height, Vector3D place) = model.Ranks.AllGather((Height: height, mesh.Nodes[node] / deck.Units.Size(Dimension.Length))).MaxBy(own => own.Height);
        return height > NotableHeight
            ? $"the water table stands up to {deck.Units.Show(height, Dimension.Length, 2)} above the ground, at x = {place.X:G8}, y = {place.Y:G8}, since a given recharge must all enter. "
                + "Add the rivers and springs there, or a boundary with 'where: top' and 'seepage: true'."
            : null;
    }

    private static string Describe(ThickCell cell, GroundModel model, UnitSystem units)
    {
        Vector3D place = cell.Place / units.Size(Dimension.Length);
        string excess = model.Ranks.Any(model.Flow.Boundaries.Any(boundary => boundary.Contacts.Any())) ? "the excess that runs off or into fissures" : "the runoff";
        string harm = cell.Fault switch
        {
            ThickCellFault.Ponding => $"under a surface that ponds, so {excess} and its start may be far off",
            ThickCellFault.FractureWall => "beside a fracture that wets unsaturated rock, so the rock soaks up its water too soon and delays it",
            _ => "for a water table that rises through draining ground, so its level jumps as it passes each node, and may go on swinging",
        };
        return $"the mesh is too coarse {harm}. At ({place.X:G8}, {place.Y:G8}, {place.Z:G8}) {units.Length} the cells are "
            + $"{units.Show(cell.Thickness, Dimension.Length, 2)} thick, and should be {units.Show(cell.Needed, Dimension.Length, 1)} or less. "
            + "'suft3d converge' estimates the error.";
    }
}
