using System.Runtime.CompilerServices;
using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>The edges along which solute moves. By slot: water flow, and the couplings of dispersion (m³/s) and of diffusion (m).</summary>
internal sealed record TransportEdges(SparsePattern Pattern, double[] Flow, double[] Dispersion, double[] Diffusion);

/// <summary>
/// The water that carries solute during one flow step, as a graph that knows nothing of meshes. Water lies in compartments.
/// The first ones are the nodes' mobile water. The rest are stores, immobile or isolated, each tied to one node.
/// </summary>
/// <param name="edges">How the nodes are joined.</param>
/// <param name="storeStart">The first store of each node, as a compartment number.</param>
/// <param name="exchange">By compartment: a store's diffusive exchange with its node (m³/s).</param>
/// <param name="ports">Where water enters and leaves.</param>
/// <param name="mixedNodes">Nodes that are stirred tanks, as bores are. They have no gradient along an edge, and perhaps almost no water.</param>
internal sealed class TransportGraph(TransportEdges edges, int[] storeStart, double[] exchange, IReadOnlyList<Port> ports, int[] mixedNodes)
{
    public TransportEdges Edges { get; } = edges;

    public int[] StoreStart { get; } = storeStart;

    public double[] Exchange { get; } = exchange;

    public IReadOnlyList<Port> Ports { get; } = ports;

    public int[] MixedNodes { get; } = mixedNodes;

    /// <summary>By node: whether it is one of <see cref="MixedNodes"/>.</summary>
    public bool[] IsMixed { get; } = [.. Enumerable.Range(0, storeStart.Length - 1).Select(mixedNodes.ToHashSet().Contains)];

    /// <summary>Nodes that may hold almost no water, each after the host that takes its residual.</summary>
    public (int Node, int Host)[] ThinNodes { get; init; } = [];

    /// <summary>Where each node lies, if that is known. It only guides the linear solver.</summary>
    public Func<int, Vector3D>? PlaceOf { get; init; }

    /// <summary>Of its nodes. Only the rows of those that are owned are whole.</summary>
    public Halo Halo { get; init; } = new(storeStart.Length - 1);

    /// <summary>Of its compartments. Those that are not owned hold no mass.</summary>
    public Halo CompartmentHalo { get; init; } = new(exchange.Length);

    public Communicator Ranks => Halo.Ranks;

    public int NodeCount => StoreStart.Length - 1;

    public int CompartmentCount => Exchange.Length;

    public Period Period { get; set; }

    /// <summary>By compartment: a rate of decay that adds to every solute's own (1/s). Empty if there is none.</summary>
    public double[] Decay { get; init; } = [];

    /// <summary>The water in each compartment as <see cref="Period"/> starts (m³).</summary>
    public double[] WaterBefore { get; } = new double[exchange.Length];

    /// <summary>The rate at which each compartment gains water (m³/s).</summary>
    public double[] WaterGain { get; } = new double[exchange.Length];

    /// <summary>Whether all of <see cref="WaterGain"/> is zero.</summary>
    public bool WaterIsConstant { get; set; } = true;

    /// <summary>The water that leaves each node through ports and takes its solute along (m³/s).</summary>
    public double[] Outflow { get; } = new double[storeStart.Length - 1];

    /// <summary>The water that enters each node through ports (m³/s).</summary>
    public double[] Inflow { get; } = new double[storeStart.Length - 1];

    /// <summary>The water that leaves each node through ports and leaves its solute behind (m³/s).</summary>
    public double[] Evaporation { get; } = new double[storeStart.Length - 1];

    /// <summary>Whether any of <see cref="Evaporation"/> is above zero.</summary>
    public bool Evaporates { get; private set; }

    /// <summary>The water in a compartment, some time after <see cref="Period"/> starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Water(int compartment, double elapsed) => WaterBefore[compartment] + (elapsed * WaterGain.At(compartment));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Compartments CompartmentsOf(int node) => new(node, StoreStart.At(node), StoreStart[node + 1]);

    /// <summary>Call when the ports' rates have changed.</summary>
    public void ReadPorts()
    {
        Evaporates = false;
        for (int index = 0; index < Ports.Count; index++)
        {
            Evaporates |= Ports[index].Evaporation.AsSpan().ContainsAnyExcept(0);
            foreach (int node in Ports[index].Nodes)
            {
                Outflow[node] = Inflow[node] = Evaporation[node] = 0;
            }
        }

        Evaporates = Ranks.Any(Evaporates);
        for (int index = 0; index < Ports.Count; index++)
        {
            Port port = Ports[index];
            for (int k = 0; k < port.Nodes.Length; k++)
            {
                Outflow[port.Nodes[k]] += Math.Max(-port.Inflow[k], 0);
                Inflow[port.Nodes[k]] += Math.Max(port.Inflow[k], 0);
                Evaporation[port.Nodes[k]] += port.Evaporation.Length > 0 ? port.Evaporation[k] : 0;
            }
        }
    }
}
