using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow.Connections;

/// <summary>One direction of a <see cref="PipeContact"/>, by its number.</summary>
internal readonly record struct PipeWallLink(int Neighbour, int Slot, int Contact) : IConnection
{
    public int OwnPart => -1;
}

/// <summary>Q = C·(wet share of the perimeter)·(H_ground - H_pipe). The wall is wet as high as the higher of those heads.</summary>
internal readonly struct PipeLeakage(FlowState state) : IFluxLaw<PipeWallLink>
{
    /// <summary>By contact: <see cref="LostAbove"/>, as it was when the solution began.</summary>
    private readonly double[] lost = new double[state.Exchanges.Pipes.Length];

    public void Begin()
    {
        for (int contact = 0; contact < lost.Length; contact++)
        {
            (int pipe, int ground, _, PipeHydraulics law) = state.Exchanges.Pipes[contact];
            lost[contact] = LostAbove(ground, state.Elevation[pipe] - law.Section.Diameter);
        }
    }

    public Flux Flow(int node, in PipeWallLink connection, Linearization slopes)
    {
        (int pipe, int ground, double conductance, PipeHydraulics law) = state.Exchanges.Pipes[connection.Contact];
        CircularSection section = law.Section;
        double invert = state.Elevation[pipe] - section.Diameter;
        double outside = state.Head[ground] + (state.Buoyancy?.Between(ground, pipe) ?? 0) - lost[connection.Contact];
        double drop = outside - state.Head[pipe];
        (double depth, double depthSlope) = section.DepthAt(Math.Max(outside, state.Head[pipe]) - invert);
        (double wet, double wetSlope) = section.WettedAt(depth);
        double widening = wetSlope * depthSlope * Math.Abs(drop);
        Flux inward = conductance * new Flux(wet * drop, wet + (drop > 0 ? widening : 0), -wet - (drop > 0 ? 0 : widening), wet);
        return node == ground ? inward : inward.Reversed;
    }

    /// <summary>A node's head holds down to the pipe only as far as the water is hydrostatic. Draining ground gives the pipe nothing (m).</summary>
    private double LostAbove(int ground, double invert)
    {
        PressureProfile profile = state.Profile[ground];
        double half = 0.5 * state.Graph.Below[ground].Height;
        bool isDraining = profile.Submerged == 0 && half > 0 && state.DrainsAt(ground);
        return isDraining ? Math.Max(state.Elevation[ground] - invert, 0) * (1 - (profile.Rise / half)) : 0;
    }
}
