using Suft3D.Discretization;
using Suft3D.Forcing;

namespace Suft3D.Flow;

/// <summary>Finds a steady state by pseudo-transient continuation: time steps that grow until storage no longer matters.</summary>
internal static class SteadyState
{
    private const double FirstStep = 1e5,
        EndlessStep = 1e11,
        ShortestStep = 1e-2;
    private const int MostSteps = 600;

    /// <summary>Solves under the forcing that holds before time 0, or at it.</summary>
    public static bool Find(FlowEquations equations, NonlinearSolver solver, FlowSnapshot snapshot, Period period, bool hasGuess)
    {
        FlowState state = equations.State;
        Begin();
        if (!hasGuess)
        {
            Guess(state);
        }

        snapshot.Update();
        if (Try(double.PositiveInfinity, 8))
        {
            return true;
        }

        if (!hasGuess)
        {
            // Wet ground drains in a few long steps, whereas a front crosses dry ground one node an iteration.
            Wet(state);
            snapshot.Update();
        }

        double step = FirstStep;
        for (int attempt = 0; attempt < MostSteps && step > ShortestStep && step < 1e6 * EndlessStep; attempt++)
        {
            long before = solver.Iterations;
            if (!Try(step, 25))
            {
                step /= 5;
                continue;
            }

            long used = solver.Iterations - before;
            if ((step > EndlessStep || (used <= 2 && step > 100 * FirstStep)) && Try(double.PositiveInfinity, step > EndlessStep ? 60 : 12))
            {
                return true;
            }

            step *=
                used <= 8 ? 10
                : used <= 15 ? 3
                : 1.5;
        }

        return false;

        void Begin() => equations.Terms.ForEach(term => term.Begin(period));

        bool Try(double length, int iterations)
        {
            equations.InverseTimeStep = 1 / length;
            state.Storage.Stored.CopyTo(equations.StoredBefore, 0);
            Begin();
            bool solved = solver.Solve(iterations);
            (solved ? snapshot.Take : (Action)snapshot.Restore)();
            return solved;
        }
    }

    /// <summary>Water at rest, at the mean head of the nodes that boundaries hold, or else at the foot of the mesh.</summary>
    private static void Guess(FlowState state)
    {
        double level = Enumerable
            .Range(0, state.Head.Length)
            .Where(node => !state.IsFree(node) && state.Graph.ContinuumOf(node) == Continuum.Ground)
            .Select(node => state.Head[node])
            .DefaultIfEmpty()
            .Average();
        for (int node = 0; node < state.Head.Length; node++)
        {
            state.Set(node, state.IsFree(node) ? level - state.Elevation[node] : state.PressureHead[node]);
        }
    }

    private static void Wet(FlowState state)
    {
        double[] moist = Array.ConvertAll(state.Laws, table => table.Law.Drains ? table.HeadAtConductivity(0.1) : double.NegativeInfinity);
        for (int node = 0; node < state.Graph.MeshNodeCount; node++)
        {
            if (state.IsFree(node))
            {
                state.Set(node, Math.Max(state.PressureHead[node], moist[state.Graph.PartsOf(node)[0].Material]));
            }
        }
    }
}
