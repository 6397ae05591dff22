using Suft3D.Forcing;

namespace Suft3D.Flow;

/// <summary>A named way for water to enter or leave: a boundary condition, a root zone or a well.</summary>
internal abstract record Boundary(string Name)
{
    /// <summary>The values in time that it follows. Steps land on their changes.</summary>
    public virtual IEnumerable<TimeSeries> Forcing => [];

    /// <summary>The times at which it changes.</summary>
    public virtual IEnumerable<double> Changes => Forcing.SelectMany(series => series.Times);

    /// <summary>What its inflow goes with, if that is known before the run.</summary>
    public virtual TimeSeries? Supply => null;

    /// <summary>Whether water may leave through it without its solute.</summary>
    public virtual bool Evaporates => false;

    /// <summary>The pairs of nodes between which it moves water.</summary>
    public virtual IEnumerable<(int First, int Second)> Contacts => [];

    /// <summary>The part of it that lies on some nodes. Those that it joins must be kept or dropped together.</summary>
    public abstract Boundary Within(Func<int, bool> keeps);

    /// <summary>Its part in one run's equations.</summary>
    public abstract BoundaryTerm Attach(FlowEquations equations);
}

/// <summary>
/// A boundary's part in the equations. It may add inflow to nodes, and it may hold their pressure heads.
/// It keeps no state of its own: which nodes it holds, and at what head, is in the <see cref="FlowState"/>.
/// </summary>
internal abstract class BoundaryTerm(FlowEquations equations, Port port)
{
    public Port Port { get; } = port;

    /// <summary>The mean flows of the last step, of which <see cref="FlowEquations.LastStepShare"/> goes on in this one.</summary>
    public Port Last { get; } = port.Blank();

    /// <summary>The net inflow at the present heads, once <see cref="Finish"/> has been called (m³/s).</summary>
    public virtual double FinalFlow => Port.NetInflow;

    /// <summary>The nodes to which <see cref="AddInflow"/> adds.</summary>
    public virtual IEnumerable<int> InflowNodes => Port.Nodes;

    /// <summary>A head above the datum at which its flow answers to the head, if it has one. A steady state can be sought from there.</summary>
    public virtual double? ConnectedHead => null;

    protected FlowEquations Equations { get; } = equations;

    protected FlowState State => Equations.State;

    private int Number { get; } = equations.Terms.Count;

    /// <summary>Takes up the forcing of a new step.</summary>
    public virtual void Begin(Period period) { }

    /// <summary>Adds its flows at the present heads to the equations, and records them in <see cref="Port"/>.</summary>
    public virtual void AddInflow() => Array.Clear(Port.Inflow);

    /// <summary>Holds the free nodes that an iteration has carried past a limit. Returns whether there were any.</summary>
    public virtual bool Capture(double[] previousHeads) => false;

    /// <summary>Frees the held nodes that need flow the wrong way. Returns whether there were any.</summary>
    public virtual bool Release() => false;

    /// <summary>Reroutes water among <see cref="FlowEquations.EdgeFlow"/> once the equations are solved, keeping every node's balance.</summary>
    public virtual void Route(List<Diversion> diversions) { }

    /// <summary>Completes <see cref="Port"/> once the step has converged.</summary>
    public virtual void Finish()
    {
        for (int k = 0; k < Port.Nodes.Length; k++)
        {
            Port.Inflow[k] += HoldingInflow(Port.Nodes[k]);
        }
    }

    /// <summary>Turns the finished port's flows into the step's means.</summary>
    public virtual void Blend() => Port.Blend(Last, Equations.LastStepShare);

    /// <summary>Tells the user of anything in a finished step that they may not expect.</summary>
    public virtual void Report(FlowStep step, Action<string> notify) { }

    /// <summary>The value of a given rate that makes its volume over a step exact.</summary>
    protected double RateOf(TimeSeries rate, Period period) => rate.At(Equations.RateTime ?? period.Middle, period);

    /// <summary>The flow at the step's end that gives it a mean flow, after a last step with another (m³/s).</summary>
    protected double FinalForMean(double mean, double last) => (mean - (Equations.LastStepShare * last)) / (1 - Equations.LastStepShare);

    protected bool Holds(int node) => State.Holder[node] == Number;

    protected void Hold(int node, double pressureHead)
    {
        State.Holder[node] = Number;
        State.Set(node, pressureHead);
    }

    /// <summary>Holds a node if it is free and has passed a limit.</summary>
    protected bool HoldIf(bool hasPassed, int node, double limit)
    {
        if (hasPassed && State.IsFree(node))
        {
            Hold(node, limit);
            return true;
        }

        return false;
    }

    /// <summary>Frees a node if this boundary holds it and should not.</summary>
    protected bool FreeIf(bool shouldNotHold, int node)
    {
        if (shouldNotHold && Holds(node))
        {
            State.Holder[node] = FlowState.Free;
            return true;
        }

        return false;
    }

    /// <summary>The further inflow that keeps a node at its head, if this boundary holds it (m³/s).</summary>
    protected double HoldingInflow(int node) => Holds(node) ? Equations.Residual[node] : 0;

    /// <summary>A held node is freed only if its inflow is wrong by more than this, which rounding could not explain (m³/s).</summary>
    protected double ReleaseMargin(int node) => Convergence.NoiseMargin * Equations.Noise(node);
}
