using System.Runtime.CompilerServices;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Meshes;

namespace Suft3D.Transport;

/// <summary>The ways in which a solute enters: with water, by release, and at fixed concentrations. Roots may take it up.</summary>
internal sealed class SoluteSources
{
    private readonly TransportGraph graph;
    private readonly TimeSeries[] inflow;
    private readonly double[] changes;
    private readonly (Release Release, NodeShares Place)[] releases;
    private readonly (int Port, double Limit)[] roots;

    /// <summary>By node: the sum of <see cref="Uptake"/>. Empty if roots take none.</summary>
    private readonly double[] takenUp;

    public SoluteSources(Solute solute, TransportGraph graph)
    {
        this.graph = graph;
        List<Port> ports = [.. graph.Ports];
        Rate = new double[graph.NodeCount];
        Released = new double[graph.NodeCount];
        roots = [.. solute.Uptake.Select(uptake => (ports.FindIndex(port => port.Name == uptake.Key), uptake.Value))];
        takenUp = new double[roots.Length > 0 ? graph.NodeCount : 0];
        changes = [.. solute.Changes.Where(time => time > 0).Append(0).Order()];

        // Water that enters through a fixed boundary has that boundary's concentration.
        inflow =
        [
            .. ports.Select(port =>
                solute.Fixed.LastOrDefault(condition => condition.Boundary == port.Name)?.Value
                ?? solute.Inflow.GetValueOrDefault(port.Name, TimeSeries.Zero)
            ),
        ];
        releases =
        [
            .. solute.Releases.Select(release =>
                (release, release.Place?.Within(graph.Halo.Owns) ?? new NodeShares(ports.Single(port => port.Name == release.Well).Nodes, [1]))
            ),
        ];
        Fixed =
        [
            .. solute
                .Fixed.SelectMany(condition =>
                    condition.Nodes.Where(graph.Halo.Owns).Select(node => (Node: node, condition.Value, ports.FindIndex(port => port.Name == condition.Boundary)))
                )
                .Reverse()
                .DistinctBy(entry => entry.Node),
        ];
    }

    /// <summary>The mass that enters each node, as last set (kg/s).</summary>
    public double[] Rate { get; }

    /// <summary>The part of <see cref="Rate"/> that comes with no water.</summary>
    public double[] Released { get; }

    /// <summary>Each fixed node, with its value and the port whose budget it joins. A later condition overrides an earlier one.</summary>
    public (int Node, TimeSeries Value, int Port)[] Fixed { get; }

    public IReadOnlyList<(Release Release, NodeShares Place)> Releases => releases;

    /// <summary>The part of the transpired water that takes the solute along, in the step under way (m³/s).</summary>
    public List<(int Port, int Node, double Water)> Uptake { get; } = [];

    /// <summary>The water that leaves a node through ports with this solute (m³/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OutflowAt(int node) => takenUp.Length > 0 ? graph.Outflow[node] + takenUp[node] : graph.Outflow[node];

    public TimeSeries InflowAt(int port) => inflow[port];

    /// <summary>When the sources last changed before a period, or else time 0.</summary>
    public double LastChange(Period period) => changes[Array.BinarySearch(changes, period.Middle) is var found && found >= 0 ? found : ~found - 1];

    /// <summary>Widens the plume's bounds and extent for what enters during a period. Returns the rate of release (kg/s).</summary>
    public double Announce(Plume plume, Period period)
    {
        SetUptake(plume.Now.Concentration);
        for (int index = 0; index < inflow.Length; index++)
        {
            Port port = graph.Ports[index];
            (double first, double last) = (inflow[index].At(period.Start, period), inflow[index].AtEnd(period));
            for (int k = 0; k < port.Nodes.Length; k++)
            {
                if (port.Inflow[k] > 0)
                {
                    Announce(plume, port.Nodes[k], first, last);
                }
            }
        }

        foreach ((int node, TimeSeries value, _) in Fixed)
        {
            Announce(plume, node, value.At(period.Start, period), value.AtEnd(period));
        }

        plume.ShareRange();
        double released = 0;
        foreach ((Release release, NodeShares place) in releases)
        {
            released += release.RateIn(period);
            foreach (int node in release.RateIn(period) > 0 ? place.Nodes : [])
            {
                plume.Extent.Include(node);
            }
        }

        return released;
    }

    /// <summary>Sets <see cref="Rate"/> for a time within a period.</summary>
    public void SetRates(double time, Period period)
    {
        for (int index = 0; index < inflow.Length; index++)
        {
            Clear(graph.Ports[index].Nodes);
        }

        foreach ((_, NodeShares place) in releases)
        {
            Clear(place.Nodes);
        }

        for (int index = 0; index < inflow.Length; index++)
        {
            Port port = graph.Ports[index];
            double concentration = inflow[index].At(time, period);
            for (int k = 0; k < port.Nodes.Length && concentration != 0; k++)
            {
                Rate[port.Nodes[k]] += Math.Max(port.Inflow[k], 0) * concentration;
            }
        }

        foreach ((Release release, NodeShares place) in releases)
        {
            double rate = release.RateIn(period);
            for (int k = 0; k < place.Nodes.Length; k++)
            {
                Rate[place.Nodes[k]] += place.Weights[k] * rate;
                Released[place.Nodes[k]] += place.Weights[k] * rate;
            }
        }
    }

    /// <summary>Makes the instantaneous releases that fall due after one time and up to another.</summary>
    public void ReleaseDue(Plume plume, Period due, double now)
    {
        foreach ((Release release, NodeShares place) in releases)
        {
            for (int k = 0; k < place.Nodes.Length && release.FallsDue(due); k++)
            {
                plume.Add(place.Nodes[k], place.Weights[k] * release.Mass, now);
            }
        }

        plume.ShareRange();
        plume.Budget.Share();
    }

    private static void Announce(Plume plume, int node, double first, double last)
    {
        plume.Admit(first);
        plume.Admit(last);
        if (first != 0 || last != 0)
        {
            plume.Extent.Include(node);
        }
    }

    /// <summary>Roots take up min(C, limit). The share of C that this is comes from the start of the step.</summary>
    private void SetUptake(double[] concentration)
    {
        Uptake.Clear();
        Array.Clear(takenUp);
        foreach ((int port, double limit) in roots)
        {
            foreach ((int node, double transpired) in graph.Ports[port].Nodes.Zip(graph.Ports[port].Evaporation))
            {
                double water = Math.Max(transpired, 0) * (concentration[node] > limit ? limit / concentration[node] : 1);
                Uptake.Add((port, node, water));
                takenUp[node] += water;
            }
        }
    }

    private void Clear(int[] nodes)
    {
        foreach (int node in nodes)
        {
            Rate[node] = 0;
            Released[node] = 0;
        }
    }
}
