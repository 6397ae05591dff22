using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.Meshes;

namespace Suft3D.Flow;

/// <summary>Finds a steady state under the forcing of a period, by continuation in conductivity or, failing that, in time.</summary>
internal sealed class SteadyState(FlowEquations equations, NonlinearSolver solver, FlowSnapshot snapshot, Period period)
{
    /// <summary>An added conductivity under this no longer matters, and gives way to none.</summary>
    private const double LeastAddedConductivity = 1e-9;

    /// <summary>The first stage divides ε = 1 by this. If it fails, it is tried again from an ε that is larger by the second factor.</summary>
    private const double FirstRatio = 10;
    private const double Retreat = 100;

    private const int MostStageFailures = 12;
    private const int EasyStageIterations = 4;
    private const int StageIterations = 12;
    private const int FinalIterations = 40;

    /// <summary>On a large mesh some node is always slow. A stage whose iterations end with this imbalance is a good enough guess for the next.</summary>
    private const double CloseImbalance = 3e-3;

    /// <summary>Iterations that end with this imbalance may be circling near the solution.</summary>
    private const double CirclingImbalance = 0.05;

    /// <summary>A node needs wetting for the next stage only if ε has carried this share of its drainage.</summary>
    private const double NotableShare = 0.02;

    /// <summary>The kr from which ground drains to its steady state in a few iterations.</summary>
    private const double MoistConductivity = 0.1;

    /// <summary>Pseudo-time steps (s): the first, one after which a steady state is worth a try, and those that end the search.</summary>
    private const double FirstStep = 1e5;
    private const double PromisingStep = 1e7;
    private const double EndlessStep = 1e11;
    private const double LongestStep = 1e17;
    private const double ShortestStep = 1e-2;

    private const int MostSteps = 600;
    private const int StepIterations = 25;
    private const int SettledIterations = 2;
    private const int EndlessStepIterations = 60;
    private const double CutAfterFailure = 5;

    /// <summary>Two nodes have all but one head if their tie is this many times the couplings of the ground.</summary>
    private const double Rigid = 50;

    private readonly FlowState state = equations.State;

    /// <summary>By node: the kr that would carry the last stage's downward flow under gravity alone.</summary>
    private readonly double[] drainage = new double[equations.Residual.Length];

    private readonly Tie[] rigidTies = Array.FindAll(
        equations.State.Exchanges.Ties,
        tie => tie.Conductance > Rigid * equations.State.Graph.CouplingOf(equations.State.Graph.ContinuumOf(tie.First) == Continuum.Fracture ? tie.Second : tie.First)
    );

    /// <summary>Starts from the present heads if <paramref name="hasGuess"/>, and otherwise from water at rest.</summary>
    public bool Find(bool hasGuess)
    {
        solver.Convergence.MovedBefore = 0;
        Begin();
        if (!hasGuess)
        {
            GuessRest();
        }

        snapshot.Take();
        if ((hasGuess || !state.Drains) && Try(double.PositiveInfinity, StageIterations))
        {
            return true;
        }

        bool isFound = state.Drains && ContinueInConductivity();
        equations.AddedConductivity = 0;
        return isFound || ContinueInTime();
    }

    /// <summary>
    /// Adds ε to every kr, which makes the equations nearly linear, and takes it away in stages.
    /// Each stage starts from the last one's rough solution, and an easy stage lets the next go further.
    /// </summary>
    private bool ContinueInConductivity()
    {
        double reached = 1;
        double ratio = FirstRatio;
        bool hasStarted = false;
        for (int failures = 0; failures < MostStageFailures;)
        {
            double added = reached / ratio;
            equations.AddedConductivity = added < LeastAddedConductivity ? 0 : added;
            long before = solver.Iterations;
            if (!TryStage(hasStarted ? Math.Min(reached, MoistConductivity) : 0))
            {
                failures++;
                reached *= hasStarted ? 1 : Retreat;
                ratio = hasStarted ? Math.Sqrt(ratio) : ratio;
                continue;
            }

            if (equations.AddedConductivity == 0)
            {
                return true;
            }

            long used = solver.Iterations - before;
            hasStarted = true;
            MeasureDrainage();
            reached = added;
            ratio *=
                used == 0 ? ratio
                : used <= EasyStageIterations ? 2
                : 1;
        }

        return false;
    }

    /// <summary>Tries from the present heads, and then from wet ground: that drains at once, whereas a front crosses one node an iteration.</summary>
    private bool TryStage(double wetConductivity)
    {
        int iterations = equations.AddedConductivity > 0 ? StageIterations : FinalIterations;
        PredictDrainage();
        if (Try(double.PositiveInfinity, iterations))
        {
            return true;
        }

        Wet(wetConductivity);
        return wetConductivity > 0 && Try(double.PositiveInfinity, iterations);
    }

    private void MeasureDrainage()
    {
        for (int node = 0; node < drainage.Length; node++)
        {
            VerticalEdge below = state.Graph.Below[node];
            double capacity = 0;
            double flow = 0;
            foreach (Link link in state.Graph.SteepLinks[node])
            {
                capacity += state.Graph.NeighbourOf(link) == below.Neighbour ? link.Coupling * below.Height : 0;
                flow = state.Graph.NeighbourOf(link) == below.Neighbour ? equations.EdgeFlow[link.Slot] : flow;
            }

            // The node over a water table stays hydrostatic.
            drainage[node] = capacity > 0 && state.PressureHead[below.Neighbour] < 0 ? Math.Min(flow / capacity, MoistConductivity) : 0;
            drainage[node] = equations.AddedConductivity > NotableShare * drainage[node] ? drainage[node] : 0;
        }
    }

    /// <summary>Wets each node until its own kr carries what ε no longer can. Newton's method would overshoot that from the dry side.</summary>
    private void PredictDrainage()
    {
        for (int node = 0; node < drainage.Length; node++)
        {
            double needed = drainage[node] - equations.AddedConductivity;
            if (needed > 0 && state.IsFree(node) && state.Laws[state.Graph.PartsOf(node)[0].Material] is { Law.Drains: true } law)
            {
                state.Set(node, Math.Max(state.PressureHead[node], law.HeadAtConductivity(needed)));
            }
        }

        LevelTies();
    }

    /// <summary>Pseudo-transient continuation: time steps that grow until storage no longer matters.</summary>
    private bool ContinueInTime()
    {
        Wet(MoistConductivity);
        snapshot.Take();
        double step = FirstStep;
        for (int attempt = 0; attempt < MostSteps && step > ShortestStep && step < LongestStep; attempt++)
        {
            long before = solver.Iterations;
            if (!Try(step, StepIterations))
            {
                step /= CutAfterFailure;
                continue;
            }

            long used = solver.Iterations - before;
            bool isSettled = step > EndlessStep || (used <= SettledIterations && step > PromisingStep);
            if (isSettled && Try(double.PositiveInfinity, step > EndlessStep ? EndlessStepIterations : StageIterations))
            {
                return true;
            }

            step *= Growth(used);
        }

        return false;
    }

    /// <summary>The fewer iterations a pseudo-time step took, the longer the next may be.</summary>
    private static double Growth(long iterations) =>
        iterations switch
        {
            <= 8 => 10,
            <= 15 => 3,
            _ => 1.5,
        };

    private void Begin() => equations.Terms.ForEach(term => term.Begin(period));

    /// <summary>Keeps the solution if there is one, and otherwise goes back to the last.</summary>
    private bool Try(double stepLength, int iterations)
    {
        equations.InverseTimeStep = 1 / stepLength;
        equations.UpdateProfiles();
        state.Storage.Stored.CopyTo(equations.StoredBefore, 0);
        Begin();
        bool solved = solver.Solve(iterations) || (equations.AddedConductivity > 0 ? solver.Imbalance < CloseImbalance : LeaveCircle(iterations));
        if (solved)
        {
            snapshot.Take();
        }
        else
        {
            snapshot.Restore();
        }

        return solved;
    }

    /// <summary>Frozen conductances carry a node away from saturation, where Newton's method circles. That is only a guess, which it must then finish.</summary>
    private bool LeaveCircle(int iterations) =>
        state.Drains && solver.Imbalance < CirclingImbalance && solver.FinishWithFrozenConductances(StageIterations) && solver.Solve(iterations);

    /// <summary>Water at rest, at the mean head of the ground that boundaries hold, or else where rivers and springs flow, or else at the foot of the mesh.</summary>
    private void GuessRest()
    {
        double held = state.Halo.Sum(node => IsHeld(node) ? 1 : 0);
        double connected = state.Ranks.Max(equations.Terms.Max(term => term.ConnectedHead) ?? double.NegativeInfinity);
        double level = held > 0 ? state.Halo.Sum(node => IsHeld(node) ? state.Head[node] : 0) / held
            : double.IsFinite(connected) ? connected
            : 0;
        for (int node = 0; node < state.Head.Length; node++)
        {
            state.Set(node, state.IsFree(node) ? level - state.Elevation[node] : state.PressureHead[node]);
        }

        bool IsHeld(int node) => !state.IsFree(node) && state.Graph.ContinuumOf(node) != Continuum.Bore;
    }

    /// <summary>Raises every free node to at least the pressure head that gives a kr.</summary>
    private void Wet(double conductivity)
    {
        double[] moist = Array.ConvertAll(state.Laws, table =>
            table.Law.Drains && conductivity > 0 ? table.HeadAtConductivity(conductivity) : double.NegativeInfinity
        );
        for (int node = 0; node < state.Head.Length; node++)
        {
            if (state.IsFree(node) && state.DrainsAt(node))
            {
                state.Set(node, Math.Max(state.PressureHead[node], moist[state.Graph.PartsOf(node)[0].Material]));
            }
        }

        LevelTies();
    }

    /// <summary>A guess that wets tied nodes unequally would send far more between them than flows anywhere. It takes two passes to cross a fracture.</summary>
    private void LevelTies()
    {
        foreach (Tie tie in rigidTies.Concat(rigidTies))
        {
            Raise(tie.First, state.PressureHead[tie.Second]);
            Raise(tie.Second, state.PressureHead[tie.First]);
        }

        void Raise(int node, double head)
        {
            if (state.IsFree(node) && head > state.PressureHead[node])
            {
                state.Set(node, head);
            }
        }
    }
}
