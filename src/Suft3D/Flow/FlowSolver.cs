using Suft3D.Decomposition;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Steps the flow through time, and describes each step in one <see cref="FlowStep"/>.</summary>
internal sealed class FlowSolver
{
    private const int UsualIterations = 16;

    /// <summary>Where water is incompressible a shorter step is no easier, so each failure, up to this many, doubles the iterations.</summary>
    private const int MostDoublings = 4;

    /// <summary>A stalled solution is near its goal if its residuals are under this share of the flows. Each failure of the step multiplies that by the second.</summary>
    private const double StalledImbalance = 2e-3;
    private const double ImbalanceGrowth = 4;

    /// <summary>It is also near if they are under this multiple of the flows' tolerance, which is less than the step's own error may be.</summary>
    private const double StalledErrors = 3;

    /// <summary>A first trial that stalls under this share is circling, not following a front, and a shorter step is the quicker way on.</summary>
    private const double CirclingImbalance = 0.1;

    private readonly FlowProblem problem;
    private readonly FlowSettings settings;
    private readonly WorkTeam team;
    private readonly Action<string> notify;
    private readonly FlowEquations equations;
    private readonly NonlinearSolver solver;
    private readonly FlowSnapshot snapshot;
    private readonly WaterLedger ledger;
    private readonly CellFlows cells;
    private readonly StepLength length;
    private readonly double[] finalFlows;
    private Stepping? stepping;
    private Bdf2Weights weights;
    private Coupling? coupling;
    private List<Diversion> trialDiversions = [];
    private long steps;

    public FlowSolver(
        FlowState state,
        FlowProblem problem,
        FlowSettings settings,
        WorkTeam team,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        State = state;
        this.problem = problem;
        this.settings = settings;
        this.team = team;
        this.notify = notify;
        length = new StepLength(settings.LongestStep);
        equations = new FlowEquations(state, problem.Boundaries, team);
        solver = new NonlinearSolver(equations, settings.Scheme, team) { Cancellation = cancellation };
        snapshot = new FlowSnapshot(state, team);
        Step = new FlowStep(state.Graph.Pattern, [.. equations.Terms.Select(term => term.Port)]);
        Step.EdgeFlow = problem.IsSteady ? equations.EdgeFlow : new double[equations.EdgeFlow.Length];
        finalFlows = new double[Step.Ports.Count];
        cells = new CellFlows(state, Step, team);
        ledger = new WaterLedger(equations, Step, snapshot, solver.Convergence, team);
        Budget = new WaterBudget(state, Step, problem.IsSteady);
        ThickCells = new ThickCellCheck(state);
    }

    public FlowState State { get; }

    public FlowStep Step { get; }

    public WaterBudget Budget { get; }

    public ThickCellCheck ThickCells { get; }

    /// <summary>How far the water balance may be off at the next stop, as a share of the water that has moved. Null if it need not close there.</summary>
    public double? BalanceTolerance { get; set; }

    /// <summary>The longest step that it would try next (s).</summary>
    public double WantedStep => stepping is null ? double.PositiveInfinity : length.Wanted;

    public long Steps => steps;

    public long NonlinearIterations => solver.Iterations;

    public long LinearIterations => solver.LinearIterations;

    /// <summary>Finds the state and the flows at time 0.</summary>
    public void Start(Action<SteadyProgress>? onSteadyProgress = null)
    {
        solver.OnIteration = onSteadyProgress;
        InitialState.Set(equations, problem);
        snapshot.Take();
        ledger.Open();
        if (problem.IsSteady || problem.Initial is null)
        {
            FindSteadyState(hasGuess: problem.Initial is not null);
            InitialState.LevelBores(equations, onlyClosed: true);
            snapshot.Take();
            ledger.Open();
        }
        else
        {
            // The flows at time 0 are those of the initial heads. Boundaries move heads only in the first step, where the water for it is booked.
            equations.Terms.ForEach(term => term.Begin(Period.AtStart));
            int[] holders = [.. State.Holder];
            snapshot.Restore();
            holders.CopyTo(State.Holder, 0);
            equations.Thaw();
            equations.Evaluate(solver.All);
            Route();
            Publish();
            snapshot.Restore();
        }

        Budget.Open();
        PrepareToStep();
    }

    /// <summary>From now on each step is taken together with a partner.</summary>
    public void Couple(IFlowPartner partner) => coupling = new Coupling(partner, Step);

    /// <summary>Fills in the step's flows by cell, which only transport and output need.</summary>
    public void DescribeCells(bool withCorners = false) => cells.Update(withCorners);

    /// <inheritdoc cref="CellFlows.Tabulate"/>
    public void TabulateCells() => cells.Tabulate();

    public void Sync(SavedState saved)
    {
        double[]? storedEarlier = FlowMigration.IsNeeded(saved) ? FlowMigration.Rewrite(saved, State, team) : null;
        State.Sync(saved);
        Step.Sync(saved, State.Graph);
        equations.Terms.ForEach(term => term.Port.Sync(saved, State.Halo.Layout));
        if (saved.IsRestoring)
        {
            PrepareToStep();
        }

        saved.Sync("flow.steps", ref steps);
        length.Sync(saved);
        solver.Sync(saved);
        stepping?.Control.Sync(saved);
        stepping?.History.Sync(saved);
        stepping?.Predictor.Sync(saved);
        ledger.Sync(saved);
        Budget.Sync(saved);
        ThickCells.Sync(saved);
        if (storedEarlier is not null && problem.IsSteady)
        {
            FindSteadyState(hasGuess: true);
            Budget.Rebase(storedEarlier);
        }
        else if (storedEarlier is not null)
        {
            ledger.Rebase(storedEarlier);
        }
    }

    /// <summary>Takes one step within the time between two stops. If it throws or returns false, nothing has changed.</summary>
    /// <param name="between">That time.</param>
    /// <param name="inOneStep">Whether to give up unless the first trial spans it and is accepted.</param>
    public bool Advance(Period between, bool inOneStep = false)
    {
        Period? taken = null;
        try
        {
            taken = stepping is null ? between with { Start = Step.Period.End } : TakeStep(between, stepping, inOneStep);
        }
        finally
        {
            if (taken is null)
            {
                snapshot.Restore();
                stepping!.History.RestorePorts();
                coupling?.Abandon();
            }
        }

        if (taken is not null)
        {
            Step.Period = taken.Value;
            steps++;
            Budget.Book(equations);
        }

        return taken is not null;
    }

    private void PrepareToStep()
    {
        // From here on a run is interrupted only between steps, where its state can be saved.
        solver.Cancellation = default;
        solver.OnIteration = null;
        snapshot.Take();
        if (!problem.IsSteady)
        {
            var history = new FlowHistory(equations, Step, problem.Boundaries, team);
            stepping = new(history, new(State, snapshot, team), new(State, snapshot, Step.EdgeFlow, settings, problem.Boundaries.Any(boundary => boundary.Evaporates), team));
        }
    }

    private void FindSteadyState(bool hasGuess)
    {
        if (!new SteadyState(equations, solver, snapshot, problem.IsSteady ? Period.AtStart : Period.BeforeStart).Find(hasGuess))
        {
            throw Failure("no steady state was found");
        }

        Route();
        ledger.PassOnResiduals();
        Publish();
        Report();
    }

    private Period? TakeStep(Period between, Stepping stepping, bool inOneStep)
    {
        if (State.Drains)
        {
            equations.UpdateProfiles();
            ledger.Rebase(snapshot.Stored);
            snapshot.Take();
        }

        stepping.History.ForgetIfForcingChanges(between);
        length.Begin(between, Step.Period.End, settings.IsSecondOrder && stepping.History.IsFresh);
        coupling?.Begin();
        while (!inOneStep || length.Next() == between)
        {
            Period period = length.Next();
            long before = solver.Iterations;
            if (Try(period, between, stepping) is not { } room)
            {
                if (!length.ShortenAfterFailure(period))
                {
                    throw Failure("the flow equations could not be solved, even with very short steps");
                }

                snapshot.Restore();
                continue;
            }

            if (length.ShortenForAccuracy(period, room))
            {
                snapshot.Restore();
                continue;
            }

            // Iterations that stalled would have done so in a shorter step too.
            length.Accept(period, room, effort: equations.IsFrozen ? 0 : (double)(solver.Iterations - before) / UsualIterations);
            Commit(period, stepping);
            return period;
        }

        return null;
    }

    /// <summary>Returns the factor by which a step could have been longer, or null if it could not be solved.</summary>
    private double? Try(Period period, Period between, Stepping stepping)
    {
        coupling?.Partner.Predict(period);
        bool closes = period.End == between.End && BalanceTolerance is not null;

        // Where trials have been failing, the last step is no guide to this one.
        weights = stepping.History.Weigh(period.Length, settings.IsSecondOrder && !length.IsStalling);
        if (!Solve(period, closes, stepping, predicts: State.Drains && weights.Last > 0 && !length.IsStalling))
        {
            return null;
        }

        var last = new EdgeTrends(coupling?.EdgeFlow ?? Step.EdgeFlow, Step.FlowSlope, Step.Lag);
        double room = stepping.Control.Judge(last, equations.EdgeFlow, weights, between.Length, solver.Convergence.Norms.Noise);
        bool mustAccept = length.IsShortest(period);
        return coupling is null || (room < StepLength.RejectBelow && !mustAccept) ? room : Agree(coupling, period, closes, stepping, room);
    }

    private double? Agree(Coupling with, Period period, bool closes, Stepping stepping, double room)
    {
        return with.Iterate(period, length.IsShortest(period), Show, () => Solve(period, closes, stepping, predicts: false)) is { } shared ? Math.Min(room, shared) : null;

        void Show()
        {
            Publish();
            ledger.Preview();
        }
    }

    /// <summary>Solves a step's equations. Nothing outside the flow's own state changes until <see cref="Commit"/>.</summary>
    private bool Solve(Period period, bool closes, Stepping stepping, bool predicts)
    {
        ledger.Begin(weights, stepping.History.NetInflow, closes);
        equations.LastStepShare = weights.OfLast;
        equations.RateTime = period.Start + weights.RateTime;
        solver.Convergence.StepTolerance = stepping.Control.FlowError;
        solver.Convergence.BalanceTolerance = BalanceTolerance ?? Convergence.TightBalance;
        solver.Convergence.MovedBefore = closes ? Budget.Moved : null;
        foreach (BoundaryTerm term in equations.Terms)
        {
            term.Begin(period);
        }

        if (predicts)
        {
            stepping.Predictor.Predict(period.Length);
            foreach (BoundaryTerm term in equations.Terms)
            {
                term.Capture(snapshot.PressureHead);
            }
        }

        double afterFailures = length.IsStalling ? StalledImbalance * Math.Pow(ImbalanceGrowth, length.Failures) : 0;
        double stalled = State.Drains ? Math.Max(afterFailures, StalledErrors * stepping.Control.FlowError) : 0;
        bool isSolved = solver.Solve(UsualIterations << Math.Min(length.Failures, MostDoublings), Math.Max(stalled, length.Failures == 0 ? CirclingImbalance : 0));
        if (!isSolved && solver.Imbalance < stalled)
        {
            isSolved = solver.FinishWithFrozenConductances(UsualIterations);
        }

        if (isSolved)
        {
            Route();
            ledger.PassOnResiduals();
        }

        return isSolved;
    }

    private void Commit(Period period, Stepping stepping)
    {
        if (coupling is null)
        {
            Step.Revision += State.Ranks.Any(!State.PressureHead.AsSpan().SequenceEqual(snapshot.PressureHead)) ? 1 : 0;
            FinishPorts();
        }

        coupling?.Partner.Commit(period);
        Report();
        stepping.History.Accept(weights);
        ThickCells.Inspect(Step, snapshot.PressureHead);
        ledger.Close(period.Length);
        stepping.Control.Accept(weights);
        stepping.Predictor.Accept(period.Length);
        snapshot.Take();
    }

    private void Route()
    {
        trialDiversions.Clear();
        foreach (BoundaryTerm term in equations.Terms)
        {
            term.Route(trialDiversions);
        }

        State.Graph.MirrorIntoGhosts(equations.EdgeFlow);
    }

    /// <summary>Makes the flows of the solved equations the step's.</summary>
    private void Publish()
    {
        team.Copy(equations.EdgeFlow, Step.EdgeFlow);
        FinishPorts();
    }

    private void FinishPorts()
    {
        (Step.Diversions, trialDiversions) = (trialDiversions, Step.Diversions);
        for (int port = 0; port < finalFlows.Length; port++)
        {
            equations.Terms[port].Finish();
            finalFlows[port] = equations.Terms[port].FinalFlow;
        }

        State.Ranks.Reduce(finalFlows, Reduction.Sum);
        for (int port = 0; port < finalFlows.Length; port++)
        {
            Step.Ports[port].FinalFlow = finalFlows[port];
        }
    }

    private void Report()
    {
        double throughput = 0;
        foreach (BoundaryTerm term in equations.Terms)
        {
            throughput += 0.5 * Sums.OfMagnitudes(term.Port.Inflow);
        }

        Step.Throughput = State.Ranks.Sum(throughput);
        foreach (BoundaryTerm term in equations.Terms)
        {
            term.Report(Step, notify);
        }
    }

    private RunFailure Failure(string cause) => new(cause, solver.Convergence.Norms.WorstNode, FailureAdvice.For(State, Step));

    /// <summary>What only transient flow has.</summary>
    private sealed record Stepping(FlowHistory History, HeadPredictor Predictor, StepControl Control);
}
