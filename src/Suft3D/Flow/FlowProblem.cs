using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>What drives the water. Faces with no boundary are closed.</summary>
internal sealed record FlowProblem(bool IsSteady, IReadOnlyList<Boundary> Boundaries)
{
    /// <summary>The pressure head at time 0 (m), by place and material. Without it, flow starts from the steady state under the forcing before time 0.</summary>
    public Func<Vector3D, int, double>? Initial { get; init; }

    /// <summary>Whether that gives the water content instead, of the matrix and its fissures together.</summary>
    public bool StartsFromWaterContent { get; init; }

    /// <summary>Whether that is of water at rest under a water table, to which the weight of any solutes is still to be added.</summary>
    public bool StartsAtRest { get; init; }
}
