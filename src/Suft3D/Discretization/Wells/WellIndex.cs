using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization.Wells;

/// <summary>
/// Connects a bore to the ground. A narrow bore has Thiem's conductance to each node of its screen, C = angle·T/ln(r_eq/r).
/// Between nodes, the ground's head is interpolated to the bore's axis, and r_eq is that of this head.
/// A bore wider than r_eq takes in the nodes inside it, and the edges that cross its wall are shortened to end there.
/// </summary>
internal sealed class WellIndex
{
    /// <summary>A node inside the bore is tied to it this many times more strongly than to all its neighbours.</summary>
    private const double Ideal = 100;

    /// <summary>A boundary that is straight to within this angle counts as straight.</summary>
    private const double Straight = 0.05;

    private readonly Mesh mesh;
    private readonly Conductivities conductivities;
    private readonly Screen screen;
    private readonly double radius;
    private readonly Vector3D centre;
    private readonly Dictionary<int, NodeSurroundings> surroundings = [];
    private readonly Dictionary<PlanMetric, (double Angle, double[]? Radii)> plans = [];
    private readonly Dictionary<(PlanMetric, double X, double Y), double?> columnRadii = [];
    private readonly Dictionary<int, Inlet> inlets = [];

    private WellIndex(Mesh mesh, Conductivities conductivities, Screen screen, double radius)
    {
        this.mesh = mesh;
        this.conductivities = conductivities;
        this.screen = screen;
        this.radius = radius;
        Vector3D first = mesh.Nodes[screen.Shares.Nodes[0]];
        centre = mesh.IsAxisymmetric
            ? first with { X = 0 }
            : first with
            {
                X = first.X + screen.Shares.Average(node => mesh.Nodes[node].X - first.X),
                Y = first.Y + screen.Shares.Average(node => mesh.Nodes[node].Y - first.Y),
            };
    }

    /// <summary>Whether the ground's flow converges on the bore, as it does not in a section, a column or at a point.</summary>
    private bool IsRadial =>
        radius > 0
        && screen.Length > 0
        && (mesh.Dimension == 3 || (mesh.IsAxisymmetric && screen.Foot.X <= Math.Max(mesh.Lowest.X, radius) + mesh.Tolerance));

    public static Bore Connect(Mesh mesh, Conductivities conductivities, Screen screen, double radius) =>
        new WellIndex(mesh, conductivities, screen, radius).Connect();

    private Bore Connect()
    {
        var inside = new Dictionary<int, double>();
        foreach ((int place, int node) in screen.Shares.Nodes.Index())
        {
            (double conductance, double equivalentRadius) = IsRadial ? Thiem(place) : (WithinCell(place), 0);
            Add(node, conductance, screen.Length * screen.Shares.Weights[place]);
            if (IsRadial && double.IsPositiveInfinity(conductance))
            {
                inside[node] = equivalentRadius;
            }
        }

        Widen(inside);
        IEnumerable<int> beside =
            from node in screen.Shares.Nodes
            from edge in Around(node).TwoPoint
            where edge.Value > 0 && !mesh.IsAxisymmetric && !(mesh.Nodes[edge.Key] - mesh.Nodes[node]).IsSteep
            select edge.Key;
        return new Bore(screen, radius, [.. inlets.Values.OrderBy(inlet => mesh.Nodes[inlet.Node].Z)], [.. inlets.Keys.Union(beside).Union(screen.Axis.Values.SelectMany(axis => axis.Nodes))]);
    }

    private NodeSurroundings Around(int node) =>
        surroundings.TryGetValue(node, out NodeSurroundings? known) ? known : surroundings[node] = new(mesh, conductivities, node);

    /// <summary>The part of the screen that lies within a node's control volume, or else the nearest point of it.</summary>
    private (double Foot, double Top) Stretch(int node)
    {
        double top = screen.Foot.Z + screen.Length;
        return (Math.Clamp(Around(node).Foot, screen.Foot.Z, top), Math.Clamp(Around(node).Top, screen.Foot.Z, top));
    }

    private PlanMetric MetricAt(int node)
    {
        (double foot, double top) = Stretch(node);
        return mesh.IsAxisymmetric ? new(1, 0) : Around(node).Between(foot, top).Metric;
    }

    private void Add(int node, double conductance, double length)
    {
        (double foot, double top) = Stretch(node);
        Inlet known = inlets.GetValueOrDefault(node, new Inlet(node, 0, foot, top, length) { Ground = screen.AxisBeside(mesh, node) });
        inlets[node] = known with { Conductance = Math.Min(known.Conductance + conductance, Ideal * Around(node).Couplings.Values.Sum(Math.Abs)) };
    }

    /// <summary>The conductance of one node of the screen, which is infinite if the bore is wider than its equivalent radius.</summary>
    private (double Conductance, double EquivalentRadius) Thiem(int place)
    {
        int node = screen.Shares.Nodes[place];
        PlanMetric metric = MetricAt(node);
        if (!plans.TryGetValue(metric, out (double Angle, double[]? Radii) plan))
        {
            plan.Angle = mesh.IsAxisymmetric ? 2 * Math.PI : AngleOfGround(metric);
            plan.Radii = mesh.IsAxisymmetric ? null : PlanPatch.EquivalentRadii(mesh, screen.Shares, centre, metric, plan.Angle);
            plans[metric] = plan;
        }

        (double foot, double top) = Stretch(node);
        double length = screen.Length * screen.Shares.Weights[place];
        double share = length / Math.Max(top - foot, length);
        double transmissivity = (length * Around(node).Between(foot, top).Conductivity) + (share * Around(node).FractureTransmissivity);
        double equivalentRadius = plan.Radii?[place] ?? RadiusFromOwnEquation(node, metric, plan.Angle * share);
        if (screen.Axis.TryGetValue(node, out NodeShares? axis))
        {
            equivalentRadius = MeanDistance(axis, metric, ColumnRadius(node, metric, plan.Angle) ?? equivalentRadius);
        }

        double logRatio = Math.Log(equivalentRadius / metric.MappedRadius(radius));
        return (logRatio > 0 ? plan.Angle * transmissivity / logRatio : double.PositiveInfinity, equivalentRadius);
    }

    /// <summary>The equivalent radius of a node's column, if that alone took the well's rate.</summary>
    private double? ColumnRadius(int node, PlanMetric metric, double angle)
    {
        Vector3D place = mesh.Nodes[node];
        if (!columnRadii.TryGetValue((metric, place.X, place.Y), out double? known))
        {
            known = PlanPatch.EquivalentRadii(mesh, NodeShares.Only(node), place, metric, angle)?[0];
            columnRadii[(metric, place.X, place.Y)] = known;
        }

        return known;
    }

    /// <summary>The equivalent radius of an interpolated head: ln r = ΣΣ wi·wj·ln dij, where a node's distance from itself is its own r_eq.</summary>
    private double MeanDistance(NodeShares axis, PlanMetric metric, double ownRadius) =>
        Math.Exp(axis.Average(first => axis.Average(second => Math.Log(Math.Max(metric.Map(mesh.Nodes[first] - mesh.Nodes[second]).Length, ownRadius)))));

    /// <summary>
    /// The conductance of a bore that has no drawdown of its own. Between nodes, the interpolated head misses the kink at the well by Q·(1 - Σw²)/ΣA,
    /// with A the couplings that carry the flow away. That is exact in one dimension.
    /// </summary>
    private double WithinCell(int place)
    {
        int node = screen.Shares.Nodes[place];
        if (!screen.Axis.TryGetValue(node, out NodeShares? axis))
        {
            return double.PositiveInfinity;
        }

        NodeSurroundings around = Around(node);
        double couplings = around.TwoPoint.Where(edge => screen.Length == 0 || (mesh.Nodes[edge.Key] - mesh.Nodes[node]).HorizontalLength > mesh.Tolerance).Sum(edge => edge.Value);
        double share = screen.Shares.Weights[place] * (screen.Length > 0 ? screen.Length / (around.Top - around.Foot) : 1);
        return Math.Min(share, 1) * couplings / (1 - axis.Weights.Sum(weight => weight * weight));
    }

    /// <summary>The angle round the well that the mesh fills, in the mapped plan. It is less than a full turn on a plane of symmetry.</summary>
    private double AngleOfGround(PlanMetric metric)
    {
        double[] bearings =
        [
            .. from node in screen.Shares.Nodes
            from neighbour in Around(node).Couplings.Keys
            let offset = metric.Map(mesh.Nodes[neighbour] - centre)
            where offset.Length > 100 * mesh.Tolerance
            let bearing = Math.Atan2(offset.Y, offset.X)
            orderby bearing
            select bearing,
        ];
        double gap = bearings.Zip([.. bearings[1..], bearings[0] + (2 * Math.PI)], (from, to) => to - from).Max();
        return (2 * Math.PI) - (gap > Math.PI - Straight ? gap : 0);
    }

    /// <summary>Asks that the exact head at the neighbours satisfy the node's own equation: Σ A·(ln ρ - ln r_eq) = angle·T.</summary>
    private double RadiusFromOwnEquation(int node, PlanMetric metric, double angle)
    {
        NodeSurroundings around = Around(node);
        double transmissivity = ((around.Top - around.Foot) * around.Between(around.Foot, around.Top).Conductivity) + around.FractureTransmissivity;
        double couplings = 0;
        double logDistances = 0;
        foreach ((int neighbour, double coupling) in around.Couplings)
        {
            // The screen's other nodes have the same head, and so do those in line with it.
            bool isOnAxis = (mesh.Nodes[neighbour] - mesh.Nodes[node]).HorizontalLength <= 100 * mesh.Tolerance;
            if (!isOnAxis && !screen.Shares.Nodes.Contains(neighbour))
            {
                couplings += coupling;
                logDistances += coupling * Math.Log(metric.Map(mesh.Nodes[neighbour] - centre).Length + mesh.Tolerance);
            }
        }

        return couplings > 0 ? Math.Exp((logDistances - (angle * transmissivity)) / couplings) : 0;
    }

    /// <summary>
    /// Ties in every node within the wall. Of an edge from such a node to one outside, the share θ = ln(ρ_out/r)/ln(ρ_out/ρ_in) of the
    /// resistance lies in the ground, so the outer node gains the conductance T·(1/θ - 1) to the bore.
    /// </summary>
    /// <param name="inside">The nodes known to be inside, each with its ρ.</param>
    private void Widen(Dictionary<int, double> inside)
    {
        var waiting = new Queue<int>(inside.Keys);
        while (waiting.TryDequeue(out int node))
        {
            PlanMetric metric = MetricAt(node);
            (double foot, double top) = Stretch(node);
            double screened = (top - foot) / (Around(node).Top - Around(node).Foot);
            foreach ((int neighbour, double coupling) in Around(node).TwoPoint)
            {
                Vector3D offset = mesh.Nodes[neighbour] - centre;
                double distance = metric.Distance(offset, radius);
                if (coupling == 0 || inside.ContainsKey(neighbour) || screen.Shares.Nodes.Contains(neighbour))
                {
                    continue;
                }

                if (offset.HorizontalLength > radius + mesh.Tolerance)
                {
                    double outside = Math.Log(distance / metric.MappedRadius(radius)) / Math.Log(distance / inside[node]);
                    AddIfAny(neighbour, outside is > 0 and < 1 ? screened * coupling * ((1 / outside) - 1) : 0);
                }
                else if (Stretch(neighbour) is var stretch && stretch.Top > stretch.Foot + mesh.Tolerance)
                {
                    inside[neighbour] = Math.Max(distance, inside[node] > 0 && offset.HorizontalLength <= mesh.Tolerance ? inside[node] : mesh.Tolerance);
                    Add(neighbour, double.PositiveInfinity, 0);
                    waiting.Enqueue(neighbour);
                }
            }
        }

        void AddIfAny(int node, double conductance)
        {
            if (conductance > 0)
            {
                Add(node, conductance, 0);
            }
        }
    }
}
