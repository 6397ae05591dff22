using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization.Wells;

/// <summary>What the cells round one node say about a well there. It is needed before the graph is built, because it decides the well's edges.</summary>
internal sealed class NodeSurroundings
{
    private readonly Half upper = new();
    private readonly Half lower = new();
    private readonly double elevation;
    private readonly double fractureIntegral;

    public NodeSurroundings(Mesh mesh, Conductivities conductivities, int node)
    {
        elevation = mesh.Nodes[node].Z;
        var integrals = new CellIntegrals(mesh);
        Span<double> twoPoint = stackalloc double[ReferenceCell.MostPairs];
        foreach (int cell in mesh.CellsAround(node))
        {
            ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
            int own = nodes.IndexOf(node);
            integrals.Load(cell);
            ReadOnlySpan<double> couplings = integrals.Couple(conductivities[cell]);
            TwoPointCouplings.Split(mesh.Shapes[cell], integrals.Corners, couplings, twoPoint[..couplings.Length]);
            double noise = TwoPointCouplings.Noise(couplings);
            for (int other = 0; other < nodes.Length; other++)
            {
                if (other != own)
                {
                    int pair = ReferenceCell.PairOf(own, other);
                    Couplings[nodes[other]] = Couplings.GetValueOrDefault(nodes[other]) + couplings[pair];
                    TwoPoint[nodes[other]] = TwoPoint.GetValueOrDefault(nodes[other]) + (twoPoint[pair] > noise ? twoPoint[pair] : 0);
                    Vector3D edge = integrals.Corners[other] - integrals.Corners[own];
                    (edge.Z > 0 ? upper : lower).Consider(edge, mesh.Tolerance);
                }
            }

            if (cell < mesh.SolidCellCount)
            {
                (integrals.PlanAreas[own] < 0 ? upper : lower).Add(Math.Abs(integrals.PlanAreas[own]), conductivities[cell]);
            }
            else
            {
                fractureIntegral += integrals.Volumes[own] * PlanMetric.Conductivity(conductivities[cell]);
            }
        }
    }

    /// <summary>-∫∇Ni·K∇Nj, by neighbour (m²/s).</summary>
    public SortedDictionary<int, double> Couplings { get; } = [];

    /// <summary>The same without cross terms, so never negative.</summary>
    public SortedDictionary<int, double> TwoPoint { get; } = [];

    /// <summary>The foot of the node's control volume (m).</summary>
    public double Foot => elevation - (lower.Area > 0 ? lower.Height : 0);

    public double Top => elevation + (upper.Area > 0 ? upper.Height : 0);

    /// <summary>The transmissivity of the fractures that cross the node (m²/s).</summary>
    public double FractureTransmissivity => fractureIntegral / Math.Max(upper.Area, lower.Area);

    /// <summary>The mean horizontal conductivity between two heights (m/s), and the metric of the half that conducts more there.</summary>
    public (double Conductivity, PlanMetric Metric) Between(double foot, double top)
    {
        double upperShare = top > foot ? Math.Clamp((top - elevation) / (top - foot), 0, 1) : foot >= elevation ? 1 : 0;
        upperShare = lower.Area == 0 ? 1 : upper.Area == 0 ? 0 : upperShare;
        double fromUpper = upperShare == 0 ? 0 : upperShare * upper.Conductivity / upper.Area;
        double fromLower = upperShare == 1 ? 0 : (1 - upperShare) * lower.Conductivity / lower.Area;
        return (fromUpper + fromLower, PlanMetric.Of(fromUpper > fromLower ? upper.Tensor : lower.Tensor));
    }

    /// <summary>Sums over the cells above the node, or below it, weighted by plan area.</summary>
    private sealed class Half
    {
        private double steepest;

        public double Height { get; private set; }

        public double Area { get; private set; }

        public double Conductivity { get; private set; }

        public SymmetricTensor Tensor { get; private set; }

        public void Add(double area, in SymmetricTensor tensor)
        {
            Area += area;
            Conductivity += area * PlanMetric.Conductivity(tensor);
            Tensor += area * tensor;
        }

        /// <summary>The half reaches to the middle of its steepest edge.</summary>
        public void Consider(Vector3D edge, double tolerance)
        {
            double rise = Math.Abs(edge.Z);
            if (rise > tolerance && rise > steepest * edge.Length)
            {
                steepest = rise / edge.Length;
                Height = 0.5 * rise;
            }
        }
    }
}
