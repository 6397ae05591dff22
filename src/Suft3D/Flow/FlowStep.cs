using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Water that would have run along an edge of the ground, and goes through a bore instead (m³/s).</summary>
internal readonly record struct Diversion(int From, int To, double Rate);

/// <summary>
/// All that flow tells transport, budgets and output about one step. Rates are constant over the step, and at
/// every node the change in water is the step's length times the net inflow, to rounding.
/// </summary>
internal sealed class FlowStep(SparsePattern pattern, IReadOnlyList<Port> ports)
{
    private double lag;

    public SparsePattern Pattern { get; } = pattern;

    public Period Period { get; set; }

    /// <summary>The water at each node when the step ends (m³).</summary>
    public double[] Water { get; } = new double[pattern.Size];

    /// <summary>The flow along each slot of <see cref="Pattern"/>, away from its row's node (m³/s).</summary>
    public double[] EdgeFlow { get; set; } = [];

    /// <summary>How fast each of those flows is changing (m³/s²). Empty if the flow is steady.</summary>
    public float[] FlowSlope { get; set; } = [];

    /// <summary>The step's flows are those of this long before its end (s).</summary>
    public double Lag
    {
        get => lag;
        set => lag = value;
    }

    /// <summary>The mean Darcy flux in each cell (m/s). <see cref="FlowSolver.DescribeCells"/> fills it in.</summary>
    public Vector3D[] CellFlux { get; set; } = [];

    /// <summary>What each cell's edges bring to each of its corners (m³/s). It is filled in likewise, for particles.</summary>
    public double[] CornerInflow { get; set; } = [];

    /// <summary>These are counted in <see cref="EdgeFlow"/>, and not in the flows of the cells.</summary>
    public List<Diversion> Diversions { get; set; } = [];

    public IReadOnlyList<Port> Ports { get; } = ports;

    /// <summary>Half of all that passes through the ports, either way (m³/s).</summary>
    public double Throughput { get; set; }

    /// <summary>Changes whenever the heads do, so that what depends on them can be kept meanwhile.</summary>
    public long Revision { get; set; }

    /// <summary>The flow along a slot as the step ends (m³/s).</summary>
    public double FinalFlow(int slot) => lag == 0 ? EdgeFlow[slot] : EdgeFlow[slot] + (lag * FlowSlope[slot]);

    public void Sync(SavedState saved, ControlVolumes graph)
    {
        if (saved.Knows("flow.lag"))
        {
            saved.Sync("flow.lag", ref lag);
        }

        graph.Slots.Sync(saved, "flow.edge_flow", EdgeFlow);
        graph.MirrorIntoGhosts(EdgeFlow);
        double[] period = [Period.Start, Period.End];
        saved.Sync("flow.period", period);
        Period = new Period(period[0], period[1]);

        // Only particles and capture zones read these, and neither runs on ranks.
        List<double> diversions = graph.Halo.IsShared ? [] : [.. Diversions.SelectMany(diversion => (double[])[diversion.From, diversion.To, diversion.Rate])];
        saved.Sync("flow.diversions", diversions);
        Diversions = [.. diversions.Chunk(3).Select(numbers => new Diversion((int)numbers[0], (int)numbers[1], numbers[2]))];
    }
}
