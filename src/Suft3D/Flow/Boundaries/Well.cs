using Suft3D.Discretization.Wells;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>
/// A well or point source. Its rate (m³/s, positive in) goes into its bore, which is a node of the graph. Its screen lies on vertices.
/// When the level there reaches the foot of the screen, pumping is cut back.
/// </summary>
internal sealed record Well(string Name, Screen Screen, TimeSeries Rate, double Radius = 0) : Boundary(Name)
{
    /// <summary>The time from which the bore exists (s).</summary>
    public double Drilled { get; init; } = double.NegativeInfinity;

    /// <summary>The time from which it no longer does (s).</summary>
    public double Sealed { get; init; } = double.PositiveInfinity;

    /// <summary>The nodes of pipes that open into its bore.</summary>
    public int[] Adits { get; init; } = [];

    public override IEnumerable<TimeSeries> Forcing => [Rate];

    public override IEnumerable<double> Changes => base.Changes.Concat(((double[])[Drilled, Sealed]).Where(double.IsFinite));

    public override TimeSeries Supply => Rate;

    /// <summary>The water that enters a bore from the ground and leaves to it again (m³/s).</summary>
    public static double ThroughFlow(FlowStep step, int bore)
    {
        double entering = 0;
        double leaving = 0;
        for (int slot = step.Pattern.RowStart[bore]; slot < step.Pattern.RowStart[bore + 1]; slot++)
        {
            entering += Math.Max(-step.FinalFlow(slot), 0);
            leaving += Math.Max(step.FinalFlow(slot), 0);
        }

        return Math.Min(entering, leaving);
    }

    /// <summary>Steps land on both times, so a step is wholly inside them or wholly outside.</summary>
    public bool IsOpenDuring(Period period) => period.Start >= Drilled && period.Start < Sealed;

    /// <summary>A well is whole on one rank already.</summary>
    public override Boundary Within(Func<int, bool> keeps) => this;

    public override BoundaryTerm Attach(FlowEquations equations)
    {
        if (!Screen.IsHere)
        {
            return new EmptyTerm(equations, new Port(Name, []));
        }

        int well = equations.Terms.OfType<Term>().Count();
        int bore = equations.State.Graph.NodeOfBore(well);
        if (Radius > 0)
        {
            equations.State.Storage.AddOpenWater(bore, Math.PI * Radius * Radius);
        }

        return new Term(this, equations, well, bore);
    }

    private sealed class EmptyTerm(FlowEquations equations, Port port) : BoundaryTerm(equations, port);

    private sealed class Term(Well well, FlowEquations equations, int number, int bore) : BoundaryTerm(equations, new Port(well.Name, [bore]))
    {
        /// <summary>A well that gives less than this share of its rate has run dry.</summary>
        private const double FullRate = 0.999;

        /// <summary>Flow along an idle bore is worth a notice at this share of all that crosses the boundaries.</summary>
        private const double NotableCrossFlow = 0.01;

        private readonly Inlet[] inlets = equations.State.Graph.Bores[number].Inlets;
        private readonly BoreFlushing flushing = new(equations.State, number);
        private double rate;
        private bool hasRunDry;
        private bool hasCrossFlow;

        private bool IsOpen => Equations.Wells.IsOpen[number];

        public override void Begin(Period period)
        {
            Equations.Wells.IsOpen[number] = well.IsOpenDuring(period);
            rate = IsOpen ? RateOf(well.Rate, period) : 0;
            if (IsOpen)
            {
                FreeIf(State.PressureHead[bore] != 0 || Equations.Wells.IsConfined[number], bore);
                Capture(State.PressureHead);
            }
            else
            {
                Hold(bore, State.PressureHead[bore]);
            }
        }

        public override void AddInflow()
        {
            Port.Inflow[0] = rate;
            Equations.AddInflow(bore, rate);
        }

        public override bool Capture(double[] previousHeads) => HoldIf(!Equations.Wells.IsConfined[number] && State.PressureHead[bore] < 0, bore, 0);

        public override bool Release() => FreeIf(IsOpen && HoldingInflow(bore) < -ReleaseMargin(bore), bore);

        public override void Route(List<Diversion> diversions)
        {
            if (IsOpen)
            {
                PassOnResidual();
                flushing.Divert(Equations.EdgeFlow, diversions);
            }
        }

        public override void Report(FlowStep step, Action<string> notify)
        {
            if (!hasRunDry && rate < 0 && Port.Inflow[0] > FullRate * rate)
            {
                hasRunDry = true;
                notify($"the well '{well.Name}' has run dry, and gives only what flows into it");
            }

            if (!hasCrossFlow && IsOpen && rate == 0 && flushing.CrossFlow > 1e6 * Equations.Noise(bore) && flushing.CrossFlow > NotableCrossFlow * step.Throughput)
            {
                hasCrossFlow = true;
                notify(
                    $"water passes along the idle bore of the well '{well.Name}', from one level of its screen to another (see '{well.Name}.through_flow'). "
                        + "If the bore does not exist all the time, give it 'drilled' or 'sealed'"
                );
            }
        }

        /// <summary>A bore holds too little water to carry a residual, so the busiest inlet takes it into the ground, or to the boundary that holds that.</summary>
        private void PassOnResidual()
        {
            SparsePattern pattern = State.Graph.Pattern;
            int busiest = inlets[0].Node;
            foreach (Inlet inlet in inlets)
            {
                double flow = Equations.EdgeFlow[pattern.Slot(bore, inlet.Node)];
                busiest = Math.Abs(flow) > Math.Abs(Equations.EdgeFlow[pattern.Slot(bore, busiest)]) ? inlet.Node : busiest;
            }

            if (State.IsFree(bore) && Equations.InverseTimeStep > 0)
            {
                pattern.AddFlow(Equations.EdgeFlow, busiest, bore, Equations.Residual[bore]);
                Equations.Residual[busiest] += Equations.Residual[bore];
                Equations.Residual[bore] = 0;
            }
        }
    }
}
