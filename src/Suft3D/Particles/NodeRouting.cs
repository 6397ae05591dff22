using System.Runtime.InteropServices;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>
/// Sends a particle that has come to a node on along one of the ways by which that node's water leaves, in proportion to their flows.
/// This one rule serves boundaries, wells, storage and the mismatch between cells, so particles spread just as the water does.
/// </summary>
internal sealed class NodeRouting(CellWater water, FlowStep step, WorkTeam team)
{
    private const int MostHops = 1000;

    private readonly CellGeometry geometry = water.Geometry;
    private readonly ILookup<int, (int Port, int Place)> ports = step
        .Ports.SelectMany((port, index) => port.Nodes.Select((node, place) => (node, Outlet: (index, place))))
        .ToLookup(entry => entry.node, entry => entry.Outlet);

    private enum Way
    {
        None,
        Port,
        Node,
        Side,
        Inside,
        Bypass,
        Detour,
    }

    /// <summary>All that leaves each node (m³/s).</summary>
    public double[] Outflow { get; } = new double[step.Pattern.Size];

    public void Follow() => team.For(Outflow.Length, this, static (self, batch) =>
        {
            for (int node = batch.From; node < batch.To; node++)
            {
                self.Choose(node, double.PositiveInfinity, out self.Outflow[node]);
            }
        });

    /// <summary>A bore holds water, so a particle waits there. Any other node passes it on at once.</summary>
    public void Arrive(ref Particle particle, int node)
    {
        if (IsBore(node))
        {
            particle.Cell = ~node;
        }
        else
        {
            Leave(ref particle, node);
        }
    }

    public void Leave(ref Particle particle, int node)
    {
        for (int hop = 0; ; hop++)
        {
            (Way way, int first, int second) = hop < MostHops ? Choose(node, particle.Random.Uniform() * Outflow[node], out _) : default;
            switch (way)
            {
                case Way.Port:
                    particle.Exit = first;
                    return;
                case Way.Node:
                    Arrive(ref particle, first);
                    return;
                case Way.Side:
                    geometry.PutOnSide(ref particle, first, second);
                    return;
                case Way.Inside:
                    geometry.PutInCell(ref particle, first, second);
                    return;
                case Way.Bypass:
                    node = Corner(first, water.Bypass, 1, ref particle.Random);
                    break;
                case Way.Detour:
                    node = first;
                    break;
                default:
                    // Where all the water evaporates, the particle stays beside the node.
                    int cell = geometry.Mesh.CellsAround(node)[particle.Random.Below(geometry.Mesh.CellsAround(node).Length)];
                    geometry.PutInCell(ref particle, cell, geometry.CornerStart[cell] + geometry.Mesh.NodesOf(cell).IndexOf(node));
                    return;
            }
        }
    }

    /// <summary>The node of one of a cell's corners, in proportion to those of its values that have a sign.</summary>
    public int Corner(int cell, double[] byCorner, int sign, ref RandomStream random)
    {
        (double total, int chosen) = (0, geometry.CornerStart[cell]);
        for (int corner = chosen; corner < geometry.CornerStart[cell + 1]; corner++)
        {
            if (sign * byCorner[corner] is > 0 and double rate && random.Uniform() * (total += rate) < rate)
            {
                chosen = corner;
            }
        }

        return geometry.Corners[chosen].Node;
    }

    private bool IsBore(int node) => water.State.Graph.ContinuumOf(node) == Continuum.Bore;

    /// <summary>Adds up the node's outflows, and stops at the one that takes the sum past <paramref name="drop"/>.</summary>
    private (Way Way, int First, int Second) Choose(int node, double drop, out double sum)
    {
        sum = 0;
        foreach ((int port, int place) in water.Pores.Graph.Outflow[node] > 0 ? ports[node] : [])
        {
            if ((sum += Math.Max(-step.Ports[port].Inflow[place], 0)) > drop)
            {
                return (Way.Port, port, 0);
            }
        }

        // A row's edges to bores are its last.
        int[] rowStart = step.Pattern.RowStart;
        for (int slot = rowStart[node + 1] - 1; slot >= rowStart[node] && (IsBore(node) || IsBore(step.Pattern.Columns[slot])); slot--)
        {
            if ((sum += Math.Max(step.EdgeFlow[slot], 0)) > drop)
            {
                return (Way.Node, step.Pattern.Columns[slot], 0);
            }
        }

        for (int slot = rowStart[node]; slot < rowStart[node + 1] && water.Exchange.Length > 0; slot++)
        {
            if ((sum += Math.Max(water.Exchange[slot], 0)) > drop)
            {
                return (Way.Detour, step.Pattern.Columns[slot], 0);
            }
        }

        foreach ((int to, double rate) in CollectionsMarshal.AsSpan(water.Detours.Count > 0 ? water.Detours.GetValueOrDefault(node) : null))
        {
            if ((sum += rate) > drop)
            {
                return (Way.Detour, to, 0);
            }
        }

        foreach (int cell in water.State.Graph.CellsAround(node))
        {
            int own = geometry.Mesh.NodesOf(cell).IndexOf(node),
                corner = geometry.CornerStart[cell] + own;
            if ((sum += double.MaxNative(water.Intake[corner], 0)) > drop)
            {
                return (Way.Inside, cell, corner);
            }

            if ((sum += double.MaxNative(-water.Bypass[corner], 0)) > drop)
            {
                return (Way.Bypass, cell, 0);
            }

            for (int side = geometry.SideStart[cell]; side < geometry.SideStart[cell + 1]; side++)
            {
                if (
                    water.Outflow[side] < 0
                    && geometry.Sides[side].Wall < 0
                    && geometry.CornersOf(side) is var corners
                    && corners.IndexOf(own) is >= 0 and int place
                )
                {
                    (double arriving, double leaving) = water.Through(side);
                    if ((sum -= double.MaxNative(1 - (arriving / leaving), 0) * water.Outflow[side] / corners.Length) > drop)
                    {
                        return (Way.Side, side, place);
                    }
                }
            }
        }

        return default;
    }
}
