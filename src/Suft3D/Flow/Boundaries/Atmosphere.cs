using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>
/// The ground surface under rain and potential evaporation (m/s, per area in plan). A node takes both in full while its pressure
/// head lies between the limits. At the upper one the excess runs off, and at the lower one evaporation is what the soil can give.
/// </summary>
internal sealed record Atmosphere(
    string Name,
    NodeAreas Surface,
    TimeSeries Rain,
    TimeSeries Evaporation,
    double MostPonding,
    double LeastPressureHead
) : Boundary(Name)
{
    public override IEnumerable<TimeSeries> Forcing => [Rain, Evaporation];

    public override TimeSeries Supply => Rain;

    public override bool Evaporates => Evaporation.Highest > 0;

    public override IEnumerable<(int First, int Second)> Contacts => Surface.Contacts;

    public override Boundary Within(Func<int, bool> keeps) => this with { Surface = Surface.Within(keeps) };

    public override BoundaryTerm Attach(FlowEquations equations)
    {
        int count = Surface.Nodes.Length;
        for (int k = 0; k < count && MostPonding > 0; k++)
        {
            equations.State.Storage.AddOpenWater(Surface.Nodes[k], Surface.Areas[k]);
        }

        return new Term(
            this,
            equations,
            new Port(Name, Surface.Nodes)
            {
                HasEvaporation = true,
                HasRunoff = true,
                Lines = ("infiltration", "exfiltration", "evaporation"),
            }
        );
    }

    private sealed class Term(Atmosphere boundary, FlowEquations equations, Port port)
        : OverflowTerm(equations, port, boundary.Surface, boundary.Rain.Highest / Depth, boundary.MostPonding)
    {
        /// <summary>These never flood, since their excess goes on to another node.</summary>
        private readonly HashSet<int> spilling = [.. boundary.Contacts.Select(contact => contact.First)];
        private readonly double wettest = boundary.MostPonding,
            driest = boundary.LeastPressureHead;
        private double rain,
            evaporation;

        public override double FinalFlow => Sums.Of(Port.Inflow) - Sums.OfPositive(Port.Evaporation);

        public override void Begin(Period period)
        {
            rain = RateOf(boundary.Rain, period);
            evaporation = RateOf(boundary.Evaporation, period);
            Capture(State.PressureHead);
        }

        public override void AddInflow()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                // Soil that is drier than the limit, through roots or from the start, gives nothing.
                Port.Inflow[k] = rain * boundary.Surface.Areas[k];
                Port.Evaporation[k] = State.PressureHead[Port.Nodes[k]] < driest ? LeastEvaporation(k) : evaporation * boundary.Surface.Areas[k];
                Equations.AddInflow(Port.Nodes[k], Port.Inflow[k] - Port.Evaporation[k]);
            }
        }

        public override bool Capture(double[] previousHeads)
        {
            bool changed = false;
            foreach (int node in Port.Nodes)
            {
                double head = State.PressureHead[node];
                changed |=
                    HoldIf(head > wettest && !spilling.Contains(node), node, wettest) || HoldIf(evaporation > 0 && head < driest != previousHeads[node] < driest, node, driest);
            }

            return changed;
        }

        public override bool Release()
        {
            bool changed = false;
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                int node = Port.Nodes[k];
                (double holdingInflow, double noise) = (HoldingInflow(node), ReleaseMargin(node));
                if (State.PressureHead[node] == wettest)
                {
                    changed |= FreeIf(holdingInflow > noise, node);
                }
                else if (FreeIf(holdingInflow > Port.Evaporation[k] - LeastEvaporation(k) + noise, node))
                {
                    State.Set(node, Math.BitDecrement(driest));
                    changed = true;
                }
                else
                {
                    changed |= FreeIf(holdingInflow < -noise, node);
                }
            }

            return changed;
        }

        public override void Finish()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                double holdingInflow = HoldingInflow(Port.Nodes[k]);
                bool isFlooded = State.PressureHead[Port.Nodes[k]] >= wettest;
                Port.Runoff[k] = isFlooded ? Math.Clamp(-holdingInflow, 0, Port.Inflow[k]) : 0;
                Port.Inflow[k] += isFlooded ? holdingInflow : 0;
                Port.Evaporation[k] -= isFlooded ? 0 : holdingInflow;
            }
        }

        /// <summary>Where seepage turns to infiltration, only their difference is left in the mean. The rest of the rain has run off.</summary>
        public override void Blend()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                double entering = double.Lerp(Math.Max(Port.Inflow[k], 0), Math.Max(Last.Inflow[k], 0), Equations.LastStepShare);
                double net = double.Lerp(Port.Inflow[k], Last.Inflow[k], Equations.LastStepShare);
                Port.Runoff[k] += (entering - Math.Max(net, 0)) / (1 - Equations.LastStepShare);
            }

            base.Blend();
        }

        /// <summary>That which makes the step's mean zero, or the last step's evaporation would dry a node past the limit.</summary>
        private double LeastEvaporation(int k) => FinalForMean(0, Last.Evaporation[k]);
    }
}
