using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>Feddes' stress function. Roots take nothing when wetter than the first head or drier than the last, and all between the middle two (m).</summary>
internal sealed record FeddesLimits(double Waterlogged, double Wet, double Dry, double Wilting)
{
    /// <summary>If given, stress sets in at another head under a low demand. Between the two demands it is linear in the demand (m, and m/s).</summary>
    public (double Dry, double Low, double High)? ByDemand { get; init; }

    /// <summary>The limits under a potential transpiration.</summary>
    public FeddesLimits Under(double demand) =>
        ByDemand is var (dry, low, high) ? this with { Dry = double.Lerp(dry, Dry, Math.Clamp((demand - low) / (high - low), 0, 1)) } : this;

    /// <summary>The share of potential uptake, and its slope in pressure head.</summary>
    public (double Share, double Slope) At(double head) =>
        head >= Waterlogged || head <= Wilting ? (0, 0)
        : head > Wet ? ((Waterlogged - head) / (Waterlogged - Wet), -1 / (Waterlogged - Wet))
        : head < Dry ? ((head - Wilting) / (Dry - Wilting), 1 / (Dry - Wilting))
        : (1, 0);
}

/// <summary>Roots in some cells. Potential transpiration is a flux (m/s) over <paramref name="Canopy"/>'s areas.</summary>
internal sealed record RootUptake(string Name, NodeAreas Canopy, TimeSeries Transpiration, FeddesLimits Limits, bool TakesSolute) : Boundary(Name)
{
    public override IEnumerable<TimeSeries> Forcing => [Transpiration];

    public override bool Evaporates => !TakesSolute;

    /// <summary>Shares the plan area of the cells' ground surface among their nodes, by volume.</summary>
    public static NodeAreas CanopyOf(Mesh mesh, int[] cells)
    {
        HashSet<int> zone = [.. cells];
        double area = NodeAreas.InPlan(mesh, [.. mesh.Groups[Mesh.Boundary].Faces.Where(face => zone.Contains(face.Cell))]).Total(mesh);
        if (area <= 0)
        {
            throw new ModelException("the root zone does not reach the top of the mesh");
        }

        var integrals = new CellIntegrals(mesh);
        var volumes = NodeAreas.Sum(
            cells.SelectMany(cell =>
            {
                integrals.Load(cell);
                return mesh.NodesOf(cell).ToArray().Zip(integrals.Volumes.ToArray().Select(volume => volume / mesh.ShareOf(cell)));
            })
        );
        double total = volumes.Total(mesh);
        return volumes with { Areas = Array.ConvertAll(volumes.Areas, volume => area * volume / total) };
    }

    /// <summary>Shares the plan area of each face of the ground surface among the nodes under it, as the roots are spread in their control volumes.</summary>
    /// <param name="mesh">The ground.</param>
    /// <param name="faces">Each with the share of it that has these roots.</param>
    /// <param name="rootsAbove">The roots from the surface down to a depth, in any unit.</param>
    public static NodeAreas CanopyOf(Mesh mesh, IEnumerable<(Face Face, double Share)> faces, Func<double, double> rootsAbove)
    {
        const double Rounding = 1e-9;
        List<(int Node, double Area)> areas = [];
        double answeredFor = 0;
        foreach ((Face face, double share) in faces)
        {
            Vector3D centre = mesh.Centre(mesh.NodesOf(face));
            List<VerticalStretch> line = mesh.Verticals.At(centre);
            double ground = line[0].TopLevel;
            double all = rootsAbove(ground - line[^1].FootLevel);
            double area = share * NodeAreas.InPlan(mesh, [face]).Areas.Sum();
            answeredFor += mesh.Subdomain.Owns(centre) ? area : 0;
            areas.AddRange(
                from stretch in all > 0 || !mesh.Subdomain.Owns(centre) ? line : throw new ModelException("its roots all lie under the base of the mesh")
                from half in ((NodeShares End, double Top, double Foot)[])[(stretch.Top, stretch.TopLevel, stretch.MiddleLevel), (stretch.Foot, stretch.MiddleLevel, stretch.FootLevel)]
                let roots = rootsAbove(ground - half.Foot) - rootsAbove(ground - half.Top)
                where roots > 0
                from corner in half.End.Nodes.Zip(half.End.Weights)
                select (corner.First, area * corner.Second * roots / all)
            );
        }

        var canopy = NodeAreas.Sum(areas);
        mesh.Subdomain.Decomposer?.Widen(Math.Abs((canopy.Total(mesh) / mesh.Ranks.Sum(answeredFor)) - 1) > Rounding, "a vertical through the roots");
        return canopy;
    }

    public override Boundary Within(Func<int, bool> keeps) => this with { Canopy = Canopy.Within(keeps) };

    public override BoundaryTerm Attach(FlowEquations equations) =>
        new Term(
            this,
            equations,
            new Port(Name, Canopy.Nodes)
            {
                HasEvaporation = !TakesSolute,
                Lines = ("in", TakesSolute ? "transpiration" : "out", "transpiration"),
            }
        );

    private sealed class Term(RootUptake roots, FlowEquations equations, Port port) : BoundaryTerm(equations, port)
    {
        /// <summary>Uptake fades to nothing as θ - θr falls from the first of these to the second, whatever Feddes' heads allow.</summary>
        private const double ScarceWater = 1e-5;
        private const double LastWater = 1e-6;

        /// <summary>A step's mean uptake is at most this multiple of its final one, or the last step's would dry the soil past wilting.</summary>
        private const double MostLag = 2;

        private FeddesLimits limits = roots.Limits;
        private double transpiration;
        private double finalUptake;

        public override double FinalFlow => 0 - finalUptake;

        public override void Begin(Period period)
        {
            transpiration = RateOf(roots.Transpiration, period);
            limits = roots.Limits.Under(transpiration);
        }

        public override void AddInflow()
        {
            finalUptake = 0;
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                (double stress, double stressSlope) = limits.At(State.PressureHead[Port.Nodes[k]]);
                (double available, double availableSlope) = Availability(Port.Nodes[k]);
                double potential = transpiration * roots.Canopy.Areas[k];
                double uptake = potential * stress * available;
                double slope = potential * ((stressSlope * available) + (stress * availableSlope));
                finalUptake += uptake;
                double most = FinalForMean(MostLag * uptake, roots.TakesSolute ? -Last.Inflow[k] : Last.Evaporation[k]);
                if (most < uptake)
                {
                    uptake = most;
                    slope = FinalForMean(MostLag * slope, 0);
                }

                // The waterlogged side's slope would make the Jacobian indefinite, so it is left to iteration.
                Equations.AddInflow(Port.Nodes[k], -uptake, Math.Max(slope, 0));
                if (roots.TakesSolute)
                {
                    Port.Inflow[k] = -uptake;
                }
                else
                {
                    Port.Evaporation[k] = uptake;
                }
            }
        }

        /// <summary>The share of the uptake that a node has water for, and its slope in pressure head.</summary>
        private (double Share, double Slope) Availability(int node)
        {
            double volume = State.Graph.VolumeOf(node);
            double share = State.DrainsAt(node) ? ((State.Storage.Stored[node] / volume) - LastWater) / (ScarceWater - LastWater) : 1;
            return share is > 0 and < 1 ? (share, State.Storage.Capacity[node] / volume / (ScarceWater - LastWater)) : (Math.Clamp(share, 0, 1), 0);
        }
    }
}
