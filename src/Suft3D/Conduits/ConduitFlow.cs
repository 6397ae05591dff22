using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Conduits;

/// <summary>
/// Sets a conduit's flows from its inlets and lateral flows, by dQ/dx = q_in - q_out (Tinet et al. 2019, equation 1).
/// The conduit is full, so its areas hold and a change of discharge is felt everywhere at once.
/// </summary>
internal sealed class ConduitFlow(ConduitGrid grid, ConduitGraph graph)
{
    /// <summary>The share by which a flow may change within a step, over which its mean is used.</summary>
    private const double LargestChange = 0.01;

    private readonly Dictionary<string, Port> ports = graph.Graph.Ports.ToDictionary(port => port.Name);

    public TransportGraph Graph => graph.Graph;

    /// <summary>By node: the discharge of its zone there as the step ends (m³/s).</summary>
    public double[] Discharge { get; } = new double[grid.NodeCount];

    /// <summary>By port, since time 0 (m³).</summary>
    public double[] Entered { get; } = new double[graph.Graph.Ports.Count];

    public double[] Left { get; } = new double[graph.Graph.Ports.Count];

    public double BalanceError => Entered.Sum() is > 0 and double entered ? Math.Abs(entered - Left.Sum()) / entered : 0;

    public void Sync(SavedState saved)
    {
        double[] period = [Graph.Period.Start, Graph.Period.End];
        saved.Sync("conduit.period", period);
        saved.Sync("conduit.entered", Entered);
        saved.Sync("conduit.left", Left);
        if (saved.IsRestoring)
        {
            Follow(new Period(period[0], period[1]));
        }
    }

    public Period NextStep(Period between)
    {
        double change = 0;
        foreach (TimeSeries series in grid.Forcing)
        {
            change = Math.Max(change, Math.Abs(series.AtEnd(between) - series.At(between.Start, between)) / (series.Mean(between) + double.Epsilon));
        }

        return Period.Toward(between.End, Graph.Period.End, between.Length / Math.Max(Math.Ceiling(change / LargestChange), 1));
    }

    public void Follow(Period period)
    {
        Graph.Period = period;
        if (period.End == 0 || grid.Forcing.Length > 0)
        {
            Array.ForEach(grid.Zones, zone => Route(zone, period.Middle, period, setsCarrier: true));
            Array.ForEach(grid.Zones, zone => Route(zone, period.End, period, setsCarrier: false));
            Graph.ReadPorts();
        }
    }

    public void Book(double length)
    {
        for (int port = 0; port < Entered.Length; port++)
        {
            foreach (double inflow in Graph.Ports[port].Inflow)
            {
                (inflow > 0 ? Entered : Left)[port] += length * Math.Abs(inflow);
            }
        }
    }

    /// <summary>Sets <see cref="Discharge"/> along a zone, after the zones that feed it.</summary>
    private void Route(Zone zone, double time, Period period, bool setsCarrier)
    {
        (BranchGrid line, int place) = grid.Find(zone.Name);
        double discharge = zone.Inflow.At(time, period);
        if (setsCarrier)
        {
            ports[zone.Name].Inflow[0] = discharge;
        }

        foreach ((string feeder, double share) in zone.Feeds)
        {
            (BranchGrid upstream, int other) = grid.Find(feeder);
            double fed = share * Discharge[upstream.Outlet(other)];
            discharge += fed;
            if (setsCarrier)
            {
                // This much mixing makes the edge carry the upstream concentration alone: nothing disperses across a junction.
                SetEdge(upstream.Outlet(other), line.Node(0, place), fed, 0.5 * fed);
                ports[ConduitGraph.OutletName(feeder)].Inflow[0] = Math.Min(ports[ConduitGraph.OutletName(feeder)].Inflow[0] + fed, 0);
            }
        }

        Discharge[line.Node(0, place)] = discharge;
        for (int cell = 0; cell < line.ReachOfCell.Length; cell++)
        {
            (ZoneSection section, double length) = (
                line.Branch.Reaches[line.ReachOfCell[cell]].Zones[place],
                line.Distances[cell + 1] - line.Distances[cell]
            );
            double gain = length * (section.LateralInflow.At(time, period) - section.LateralOutflow.At(time, period)),
                middle = discharge + (0.5 * gain);
            Discharge[line.Node(cell + 1, place)] = discharge = Math.Max(discharge + gain, 0);
            if (setsCarrier)
            {
                SetEdge(
                    line.Node(cell, place),
                    line.Node(cell + 1, place),
                    middle,
                    ((section.Area * section.Dispersion) + (section.Dispersivity * middle)) / length
                );
            }
        }

        if (setsCarrier)
        {
            ports[ConduitGraph.OutletName(zone.Name)].Inflow[0] = -discharge;
            SetLateralFlows(zone, line, place, period);
        }
    }

    private void SetLateralFlows(Zone zone, BranchGrid line, int place, Period period)
    {
        foreach ((int index, Reach reach) in line.Branch.Reaches.Index())
        {
            double[] flows = ports.GetValueOrDefault(ConduitGraph.LateralName(zone.Name, index))?.Inflow ?? [];
            (int ends, double entering, double leaving) = (
                flows.Length / 2,
                reach.Zones[place].LateralInflow.Mean(period),
                reach.Zones[place].LateralOutflow.Mean(period)
            );
            for (int end = 0, first = ends > 0 ? Array.IndexOf(line.ReachOfCell, index) : 0; end < ends; end++)
            {
                double length = 0.5 * (line.Distances[first + Math.Min(end + 1, ends - 1)] - line.Distances[first + Math.Max(end - 1, 0)]);
                (flows[end], flows[ends + end]) = (length * entering, -length * leaving);
            }
        }
    }

    private void SetEdge(int from, int to, double flow, double mixing)
    {
        TransportEdges edges = Graph.Edges;
        (int down, int up) = (edges.Pattern.Slot(from, to), edges.Pattern.Slot(to, from));
        (edges.Flow[down], edges.Flow[up], edges.Dispersion[down], edges.Dispersion[up]) = (flow, -flow, mixing, mixing);
    }
}
