using static Suft3D.IO.Hydrus.DeckText;

namespace Suft3D.IO.Hydrus;

/// <summary>A project's block of water flow, as a deck's initial state and boundaries. HYDRUS counts fluxes as positive upward.</summary>
internal sealed class WaterFlow
{
    /// <summary>Ponding that is deeper is without limit, in any unit of length.</summary>
    private const double DeepestPond = 1e4;

    private readonly Selector selector;
    private readonly Omissions omissions;

    /// <summary>TopInf, WLayer, KodTop and InitCond.</summary>
    private readonly HydrusLine top;

    /// <summary>BotInf, qGWLF, FreeD, SeepF, KodBot, DrainF and hSeep.</summary>
    private readonly HydrusLine bottom;

    /// <summary>rTop, rBot and rRoot.</summary>
    private readonly HydrusLine? rates;

    /// <summary>GWL0L, Aqh and Bqh.</summary>
    private readonly HydrusLine? deepDrainage;

    public WaterFlow(Selector selector, Omissions omissions)
    {
        this.selector = selector;
        this.omissions = omissions;
        HydrusBlock block = selector.Block("WATER FLOW");
        block.Next("the tolerances");
        top = block.Next("the top boundary");
        bottom = block.Next("the bottom boundary");
        string? fault =
            top[2] == 0 ? "a top that switches between a head and a flux"
            : bottom.IsOn(5) ? "tile drains by Hooghoudt's or Ernst's equation (see 'rating' in the manual)"
            : bottom.Flag(3) && bottom.Count > 6 && bottom[6] != 0 ? "a seepage face under suction (hSeep)"
            : null;
        if (fault is not null)
        {
            throw Omissions.Refusal(top[2] == 0 ? top : bottom, fault);
        }

        bool hasBottomFlux = !bottom.Flag(0) && bottom[4] < 0 && !bottom.Flag(1) && !bottom.Flag(2) && !bottom.Flag(3);
        rates = (!top.Flag(0) && top[2] < 0) || hasBottomFlux ? block.Next("the constant fluxes") : null;
        deepDrainage = bottom.Flag(1) ? block.Next("the deep drainage") : null;
        Soils = new(block, selector.Materials, omissions);
        block.RefuseRest();
    }

    public Soils Soils { get; }

    public bool NeedsRecords => top.Flag(0) || bottom.Flag(0) || selector.HasRecords;

    /// <summary>Whether water could enter at the bottom.</summary>
    public bool BottomMayFeed => selector.IsTransient && !(bottom.Flag(1) || bottom.Flag(2) || bottom.Flag(3)) && (bottom.Flag(0) || bottom[4] > 0 || rates![1] > 0);

    private bool StartsFromWaterContent => top.Flag(3);

    private bool TopIsHeld => !top.Flag(0) && top[2] > 0;

    private bool BottomIsHeld => !bottom.Flag(0) && bottom[4] > 0 && !(bottom.Flag(1) || bottom.Flag(2) || bottom.Flag(3));

    public string Transpiration(BoundaryRecords? records) => top.Flag(0) ? records!.Steps(records.Transpiration) : Number(Math.Abs(rates?[2] ?? 0));

    /// <param name="profile">Its end nodes have the heads that are held.</param>
    /// <param name="records">If it needs them.</param>
    /// <param name="headOf">The pressure head of a material at a water content.</param>
    public IEnumerable<string> Lines(SoilProfile profile, BoundaryRecords? records, Func<int, double, double> headOf)
    {
        double[] initial = profile.Values(SoilProfile.Head);
        string into = Soils.MatrixHasHeads ? ", into: fissures" : "";
        if (!selector.IsTransient)
        {
            omissions.Notify("HYDRUS holds the initial heads of this project. The deck has steady flow between the heads at its two ends, which is the same if those were of a steady state");
        }

        return
        [
            "flow:",
            selector.IsTransient ? "  mode: transient" : "  mode: steady",
            .. selector.IsTransient ? [$"  initial: {{{(StartsFromWaterContent ? "water_content" : "pressure_head")}: {profile.InDepth(Inside(profile, initial))}}}"] : Array.Empty<string>(),
            "  boundaries:",
            $"    top: {{where: top{into}, {(TopIsHeld || !selector.IsTransient ? Held(0) : Top(records))}}}",
            $"    bottom: {{where: bottom{into}, {(BottomIsHeld || !selector.IsTransient ? Held(initial.Length - 1) : Bottom(profile, records))}}}",
        ];

        string Held(int node) => $"pressure_head: {Number(StartsFromWaterContent ? headOf(profile.Materials[node], initial[node]) : initial[node])}";
    }

    /// <summary>HYDRUS keeps a held head in its end node. Where that jumps from the soil's, the water for it enters through the boundary, as it does on a finer mesh.</summary>
    private double[] Inside(SoilProfile profile, double[] initial)
    {
        double[] inside = [.. initial];
        foreach ((bool isHeld, int end, int step) in ((bool, int, int)[])[(TopIsHeld, 0, 1), (BottomIsHeld, initial.Length - 1, -1)])
        {
            const double JumpFactor = 5;
            double smooth = profile.OnLine(initial, end + step, end + (2 * step), end);
            bool jumps = Math.Abs(initial[end] - smooth) > JumpFactor * Math.Abs(smooth - initial[end + step]) && profile.Materials[end] == profile.Materials[end + (2 * step)];
            inside[end] = isHeld && jumps ? initial[end + step] : initial[end];
        }

        return inside;
    }

    private string Top(BoundaryRecords? records)
    {
        if (!top.Flag(0) || (top[2] > 0 && !top.Flag(1)))
        {
            return top.Flag(0) ? $"pressure_head: {records!.Steps(record => record[BoundaryRecords.TopHead])}" : $"flux: {Number(-rates![0])}";
        }

        double[] limits = [.. records!.Lines.Where(record => records.Evaporation(record) > 0).Select(record => Math.Abs(record[BoundaryRecords.DriestHead])).Distinct()];
        if (limits.Length > 1)
        {
            omissions.Notify("the driest head at the surface (hCritA) varies in time, and the deck has the lowest");
        }

        if (!top.Flag(1) && records.MostPonding > 0)
        {
            omissions.Notify("HYDRUS lets the head at the surface rise above 0 with no pond, and the deck stores that water in a pond");
        }

        return string.Join(
            ",\n        ",
            [
                $"atmosphere: {{max_ponding: {Number(Math.Clamp(records.MostPonding, 0, DeepestPond))}{(limits.Length > 0 ? $", min_pressure_head: {Driest(limits.Max())}" : "")}",
                $"rain: {records.Steps(record => Math.Abs(record[BoundaryRecords.Rain]))}",
                $"evaporation: {records.Steps(records.Evaporation)}}}",
            ]
        );
    }

    /// <summary>Oven-dry soil is at about -1e5 m, and no deck goes lower.</summary>
    private string Driest(double suction) => suction * Units.Unit.Parse(selector.Units[0].Name)!.Value.Size > 1e5 ? "-1e5 m" : Number(-suction);

    /// <summary>Deep drainage is Aqh·exp(Bqh·depth), with the depth of the water table under GWL0L above the bottom.</summary>
    private string Bottom(SoilProfile profile, BoundaryRecords? records) =>
        bottom.Flag(3) ? "seepage: true"
        : bottom.Flag(2) ? "free_drainage: true"
        : deepDrainage is { } deep ? deep[1] <= 0 && deep[2] < 0
            ? $"rating: {Map("exponential", ("flux", -deep[1]), ("level", profile.Levels[^1] + deep[0]), ("length", -1 / deep[2]))}"
            : throw Omissions.Refusal(deep, "deep drainage that enters, or that grows with depth")
        : !bottom.Flag(0) ? $"flux: {Number(rates![1])}"
        : bottom[4] > 0 ? $"pressure_head: {records!.Steps(record => record[BoundaryRecords.BottomHead])}"
        : $"flux: {records!.Steps(record => record[BoundaryRecords.BottomFlux])}";
}
