using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Transport.Porous;

/// <summary>
/// Sets the edges of transport that join one continuum to another. They have no length, so their water carries its donor's
/// concentration, which is a mixing of |Q|/2.
/// </summary>
internal sealed class ExchangeMixing(FlowState state, FlowStep step, WallLayers layers, TransportEdges edges)
{
    private readonly SparsePattern pattern = edges.Pattern;
    private readonly int[] slots = [.. state.Graph.ExchangeSlots.Select(edge => edges.Pattern.Slot(edge.Node, step.Pattern.Columns[edge.Slot]))];

    /// <param name="mobileWater">θm, by part.</param>
    /// <param name="gain">By node of transport: the rate at which it and its stores gain water (m³/s).</param>
    public void Set(double[] mobileWater, Func<int, double> gain)
    {
        foreach (int slot in slots)
        {
            edges.Dispersion[slot] = 0.5 * Math.Abs(edges.Flow[slot]);
        }

        foreach (FissureContact contact in state.Exchanges.Fissures)
        {
            edges.Dispersion[pattern.Slot(contact.Matrix, contact.Fissures)] += contact.Volume * contact.Transfer.Exchange;
            edges.Dispersion[pattern.Slot(contact.Fissures, contact.Matrix)] += contact.Volume * contact.Transfer.Exchange;
        }

        foreach (WallNode wall in layers.Walls)
        {
            double spreading = 2 * wall.Shares.Sum(SpreadingAcross) / wall.Depth;
            Set(edges.Dispersion, wall.Rock, wall.Fracture, Math.Max(edges.Dispersion[pattern.Slot(wall.Rock, wall.Fracture)], spreading));
            if (edges.Diffusion.Length > 0)
            {
                SetLayers(wall, mobileWater, gain);
            }
        }
    }

    /// <summary>Area·n·(θ·D)·n, of mechanical dispersion. A barrier passes none (m⁴/s).</summary>
    private double SpreadingAcross(WallShare wall)
    {
        Material rock = state.Materials[state.Graph.CellMaterials[wall.Cell]];
        return wall.Openness * wall.Area * wall.Normal.Dot(rock.Dispersion(step.CellFlux[wall.Cell]) * wall.Normal);
    }

    /// <summary>The water that flows through a node flushes all its layers alike.</summary>
    private void SetLayers(WallNode wall, double[] mobileWater, Func<int, double> gain)
    {
        ControlVolumes graph = state.Graph;
        double water = 0;
        for (int part = graph.PartStart[wall.Rock]; part < graph.PartStart[wall.Rock + 1]; part++)
        {
            water += mobileWater[part] * graph.Parts[part].Volume / graph.VolumeOf(wall.Rock);
        }

        double flushing = 0;
        for (int slot = pattern.RowStart[wall.Rock]; slot < pattern.RowStart[wall.Rock + 1] && pattern.Columns[slot] < graph.NodeCount; slot++)
        {
            flushing += Math.Max(0.5 * Math.Abs(edges.Flow[slot]), edges.Dispersion[slot]);
        }

        foreach ((int node, double share, double coupling) in wall.Layers)
        {
            Set(edges.Diffusion, node, wall.Fracture, water * coupling);
            if (node != wall.Rock)
            {
                double inflow = gain(node);
                edges.Flow[pattern.Slot(wall.Rock, node)] = inflow;
                edges.Flow[pattern.Slot(node, wall.Rock)] = -inflow;
                Set(edges.Dispersion, node, wall.Rock, (0.5 * Math.Abs(inflow)) + (share * flushing));
            }
        }
    }

    private void Set(double[] bySlot, int first, int second, double value)
    {
        bySlot[pattern.Slot(first, second)] = value;
        bySlot[pattern.Slot(second, first)] = value;
    }
}
