using Suft3D.Discretization;
using Suft3D.Discretization.Wells;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>
/// Sends passing groundwater through a bore. An open bore draws in a strip of the flow twice as wide as itself (Drost and others 1968),
/// which is too narrow for the heads to show. So that water is diverted afterwards, from the screen's node through the bore to the
/// nodes downstream. Every node's balance stays as it was.
/// </summary>
internal sealed class BoreFlushing
{
    /// <summary>A well that is given no radius has no volume to flush, so any small flow will do. It gets that of this radius (m).</summary>
    private const double NominalRadius = 0.05;

    private readonly FlowState state;
    private readonly ControlVolumes graph;
    private readonly Bore bore;
    private readonly int boreNode;
    private readonly double radius;
    private readonly CellIntegrals integrals;
    private readonly Inlet[] screen;
    private readonly Dictionary<int, int> placeOf;
    private readonly int[][] beside;
    private readonly List<int[]> ties;
    private readonly double[] passing;

    public BoreFlushing(FlowState state, int well)
    {
        this.state = state;
        graph = state.Graph;
        bore = graph.Bores[well];
        boreNode = graph.NodeOfBore(well);
        radius = bore.Radius > 0 ? bore.Radius : NominalRadius;
        integrals = new CellIntegrals(graph.Mesh);
        screen = [.. bore.Inlets.Where(inlet => bore.Screen.Shares.Nodes.Contains(inlet.Node))];
        placeOf = screen.Index().ToDictionary(inlet => inlet.Item.Node, inlet => inlet.Index);
        beside = Array.ConvertAll(screen, inlet => Beside(inlet.Node).Except(bore.Screen.Shares.Nodes).ToArray());
        ties = bore.Inlets.Length == screen.Length ? FindTies() : [];
        passing = new double[screen.Length];
    }

    /// <summary>The flow that enters at some levels of the screen and leaves at others, as of the last call (m³/s).</summary>
    public double CrossFlow { get; private set; }

    public void Divert(double[] edgeFlow, List<Diversion> diversions)
    {
        foreach (int[] tie in ties)
        {
            CancelShortCircuit(tie, edgeFlow, diversions);
        }

        CrossFlow = ThroughFlow(edgeFlow, ofScreen: true);
        double total = 0;
        for (int place = 0; place < screen.Length; place++)
        {
            passing[place] = beside[place].Length > 0 ? Passing(screen[place], edgeFlow[graph.Pattern.Slot(boreNode, screen[place].Node)]) : 0;
            total += passing[place];
        }

        foreach (int[] tie in ties)
        {
            MoveDownstream(tie, edgeFlow);
        }

        // The further inlets of a wide bore already carry some of it, or all.
        double missing = total > 0 ? 1 - (ThroughFlow(edgeFlow, ofScreen: false) / total) : 0;
        for (int place = 0; place < screen.Length; place++)
        {
            if (missing * passing[place] > 0)
            {
                Divert(place, missing * passing[place], edgeFlow, diversions);
            }
        }
    }

    private IEnumerable<int> Beside(int node) =>
        graph
            .Pattern.Neighbours(node)
            .ToArray()
            .Intersect(bore.Neighbours)
            .Where(other => graph.AreInOneContinuum(node, other) && !(graph.Mesh.Nodes[other] - graph.Mesh.Nodes[node]).IsSteep);

    /// <summary>The groups of nodes that share one level of a screen midway between them. In each, a node is next to an earlier one.</summary>
    private List<int[]> FindTies()
    {
        var groups = new List<int[]>();
        HashSet<int> left = [.. screen.Select(inlet => inlet.Node)];
        foreach (Inlet inlet in screen.Where(inlet => left.Remove(inlet.Node)))
        {
            List<int> group = [inlet.Node];
            for (int next = 0; next < group.Count; next++)
            {
                Vector3D place = graph.Mesh.Nodes[group[next]];
                double level = 0.5 * Math.Max(inlet.Top - inlet.Foot, graph.Mesh.Tolerance);
                group.AddRange([.. Beside(group[next]).Where(other => Math.Abs(graph.Mesh.Nodes[other].Z - place.Z) < level && left.Remove(other))]);
            }

            groups.Add([.. group]);
        }

        return groups.FindAll(group => group.Length > 1);
    }

    /// <summary>A bore midway between nodes joins them, and would carry a whole cell's width of the flow. That goes back to the ground's edges.</summary>
    private void CancelShortCircuit(int[] tie, double[] edgeFlow, List<Diversion> diversions)
    {
        double mean = 0;
        foreach (int node in tie)
        {
            mean += edgeFlow[graph.Pattern.Slot(node, boreNode)] / tie.Length;
        }

        for (int place = tie.Length - 1; place > 0; place--)
        {
            int earlier = 0;
            while (!graph.Pattern.Neighbours(tie[place]).Contains(tie[earlier]))
            {
                earlier++;
            }

            Circulate(new Diversion(tie[place], tie[earlier], mean - edgeFlow[graph.Pattern.Slot(tie[place], boreNode)]), edgeFlow, diversions);
        }
    }

    /// <summary>A tie's upstream nodes have nowhere to return water but to the bore's own nodes, so its downstream nodes take their share.</summary>
    private void MoveDownstream(int[] tie, double[] edgeFlow)
    {
        double rate = 0;
        double outflow = 0;
        foreach (int node in tie)
        {
            rate += passing[placeOf[node]];
            outflow += Outflow(placeOf[node], edgeFlow);
        }

        foreach (int node in tie)
        {
            passing[placeOf[node]] = outflow > 0 ? rate * Outflow(placeOf[node], edgeFlow) / outflow : 0;
        }
    }

    /// <summary>The lesser of what enters and what leaves, through the screen's own nodes or through the others (m³/s).</summary>
    private double ThroughFlow(double[] edgeFlow, bool ofScreen)
    {
        double entering = 0;
        double leaving = 0;
        foreach (Inlet inlet in bore.Inlets)
        {
            double outflow = bore.Screen.Shares.Nodes.AsSpan().Contains(inlet.Node) == ofScreen ? edgeFlow[graph.Pattern.Slot(boreNode, inlet.Node)] : 0;
            entering += Math.Max(-outflow, 0);
            leaving += Math.Max(outflow, 0);
        }

        return Math.Min(entering, leaving);
    }

    /// <summary>
    /// What passes through one stretch of screen: 4·r·q·L·(√(1 - a²) - a·acos a), with a = |Q|/(4π·r·q·L). It is nothing once the stretch's
    /// own rate Q makes the flow go the same way all round the wall.
    /// </summary>
    private double Passing(in Inlet inlet, double rate)
    {
        Mesh mesh = graph.Mesh;
        Vector3D flux = default;
        double volume = 0;
        foreach (int cell in mesh.CellsAround(inlet.Node))
        {
            integrals.Load(cell);
            double share = integrals.Volumes[mesh.NodesOf(cell).IndexOf(inlet.Node)];
            flux += share * CellFlows.FluxIn(state, cell, integrals, []);
            volume += share;
        }

        // The mean flux already counts only the wet part of the node. A screen above the water takes none of it.
        bool isWet = !state.DrainsAt(inlet.Node) || state.Head[boreNode] > inlet.Foot - state.Datum;
        double length = bore.Screen.Length > 0 ? inlet.Length : 2 * radius / screen.Length;
        double idle = isWet ? 4 * radius * length * flux.HorizontalLength / volume : 0;
        double a = Math.Abs(rate) / (Math.PI * idle);
        return a < 1 ? idle * (Math.Sqrt(1 - (a * a)) - (a * Math.Acos(a))) : 0;
    }

    private void Divert(int place, double rate, double[] edgeFlow, List<Diversion> diversions)
    {
        int node = screen[place].Node;
        double outflow = Outflow(place, edgeFlow);

        // What the well injects goes downstream too, or the bore would draw it back in.
        double share = Math.Min((rate + Math.Max(edgeFlow[graph.Pattern.Slot(boreNode, node)], 0)) / outflow, 1);
        foreach (int other in beside[place])
        {
            if (Downstream(node, other, edgeFlow) is > 0 and double flow)
            {
                Circulate(new Diversion(node, other, share * flow), edgeFlow, diversions);
            }
        }
    }

    /// <summary>The flow from a node of the screen to the ground downstream of it (m³/s).</summary>
    private double Outflow(int place, double[] edgeFlow)
    {
        double outflow = 0;
        foreach (int other in beside[place])
        {
            outflow += Downstream(screen[place].Node, other, edgeFlow);
        }

        return outflow;
    }

    private double Downstream(int node, int other, double[] edgeFlow) =>
        state.Head[other] < state.Head[node] ? Math.Max(edgeFlow[graph.Pattern.Slot(node, other)], 0) : 0;

    private void Circulate(Diversion diversion, double[] edgeFlow, List<Diversion> diversions)
    {
        graph.Pattern.AddFlow(edgeFlow, diversion.From, boreNode, diversion.Rate);
        graph.Pattern.AddFlow(edgeFlow, boreNode, diversion.To, diversion.Rate);
        graph.Pattern.AddFlow(edgeFlow, diversion.To, diversion.From, diversion.Rate);
        diversions.Add(diversion);
    }
}
