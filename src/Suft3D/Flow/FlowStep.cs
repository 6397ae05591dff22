using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// All that flow tells transport, budgets and output about one step. Rates are constant over the step, and at
/// every node the change in water is the step's length times the net inflow, to rounding.
/// </summary>
internal sealed class FlowStep(SparsePattern pattern, IReadOnlyList<Port> ports)
{
    public SparsePattern Pattern { get; } = pattern;

    public Period Period { get; set; }

    /// <summary>The water at each node when the step ends (m³).</summary>
    public double[] Water { get; } = new double[pattern.Size];

    /// <summary>The flow along each slot of <see cref="Pattern"/>, away from its row's node (m³/s).</summary>
    public double[] EdgeFlow { get; set; } = new double[pattern.SlotCount];

    public IReadOnlyList<Port> Ports { get; } = ports;

    /// <summary>Changes whenever the heads do, so that what depends on them can be kept meanwhile.</summary>
    public long Revision { get; set; }
}
