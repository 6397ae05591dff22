using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Solves one step's equations by Newton's or Picard's method, while boundaries take and free nodes.</summary>
internal sealed class NonlinearSolver
{
    /// <summary>Heads beyond this (m) mean that the model has no solution: water is forced where it cannot go.</summary>
    private const double AbsurdHead = 1e6;

    private const int MostHalvings = 4;

    /// <summary>A steady state has no earlier step, so its profiles follow the iterations, until they are held for the sake of convergence.</summary>
    private const int MostSteadyLags = 20;

    private readonly FlowEquations equations;
    private readonly NonlinearScheme scheme;
    private readonly WorkTeam team;
    private readonly LinearSolver linear;
    private readonly ActiveRegion region;
    private readonly double[] correction,
        previousHeads;
    private readonly double[] targets;
    private readonly bool isLinear;
    private long iterations;

    public NonlinearSolver(FlowEquations equations, NonlinearScheme scheme, WorkTeam team)
    {
        (this.equations, this.scheme, this.team) = (equations, scheme, team);
        linear = new LinearSolver(equations.Jacobian, team);
        Convergence = new Convergence(equations, team);
        region = new ActiveRegion(equations, Convergence, team);
        (correction, previousHeads) = (new double[equations.Residual.Length], new double[equations.Residual.Length]);
        targets = new double[correction.Length];
        isLinear = !equations.State.Drains;
    }

    public Convergence Convergence { get; }

    public NodeSet All => region.All;

    public long Iterations => iterations;

    public long LinearIterations => linear.Iterations;

    public CancellationToken Cancellation { get; set; }

    public Action<SteadyProgress>? OnIteration { get; set; }

    public void Sync(SavedState state)
    {
        state.Sync("flow.iterations", ref iterations);
        linear.Sync(state, "flow.linear");
    }

    /// <summary>Iterates from the present heads. If it returns false, the heads are of no use.</summary>
    public bool Solve(int mostIterations)
    {
        linear.ForgetAggregates();
        region.Reset(everything: linear.IsDirect || equations.InverseTimeStep == 0);
        equations.HasConductivitySlope = scheme == NonlinearScheme.Newton;
        equations.Evaluate(All);
        team.Copy(equations.State.PressureHead, previousHeads);
        team.Copy(equations.State.PressureHead, targets);
        mostIterations *= scheme == NonlinearScheme.Picard ? 4 : 1;
        var relaxation = new CooleyRelaxation();
        Convergence.Measure();
        double first = Convergence.Norms.Gross,
            gain = 1;
        bool captured = true;
        for (int iteration = 0; ; iteration++)
        {
            Cancellation.ThrowIfCancellationRequested();
            bool released = Switch(static (term, _) => term.Release());
            bool turnsToNewton =
                scheme == NonlinearScheme.PicardNewton
                && !equations.HasConductivitySlope
                && (iteration == 3 || Convergence.Norms.Gross < 0.1 * first);
            if (released || turnsToNewton)
            {
                equations.HasConductivitySlope |= turnsToNewton;
                equations.Evaluate(All);
                Convergence.Measure();
            }

            if (Convergence.Excess <= 1 && !released)
            {
                return true;
            }

            if (iteration == mostIterations || !double.IsFinite(Convergence.Excess))
            {
                return false;
            }

            iterations++;
            OnIteration?.Invoke(new(iterations, Convergence.Imbalance, equations.AddedConductivity));
            region.Update(captured || released);
            linear.Prepare(region.Unknowns);
            if (equations.InverseTimeStep == 0)
            {
                linear.ExpectNoStorage();
            }

            // Solving further than the linearisation holds, or than convergence needs, is wasted (Eisenstat and Walker's rule).
            double tolerance = Math.Max(isLinear ? 1e-6 : Math.Clamp(0.5 * gain * gain, 1e-6, 0.02), Math.Min(0.1 / Convergence.Excess, 0.1));
            linear.Solve(equations.Residual, correction, tolerance);
            double before = Convergence.Norms.Gross,
                length = equations.HasConductivitySlope ? 1 : relaxation.Next(correction, region.Unknowns);
            if (!Correct(length))
            {
                return false;
            }

            captured = Switch(static (term, heads) => term.Capture(heads));
            if (equations.InverseTimeStep == 0 && iteration < MostSteadyLags)
            {
                equations.UpdateProfiles();
            }

            equations.Evaluate(captured ? All : region.Affected);
            Convergence.Measure();
            for (
                int halving = 0;
                halving < MostHalvings && !captured && iteration >= 4 && Convergence.Excess > 1 && !(Convergence.Norms.Gross < before);
                halving++
            )
            {
                StepBack();
                equations.Evaluate(region.Affected);
                Convergence.Measure();
            }

            gain = Convergence.Norms.Gross / before;
        }
    }

    private bool Switch(Func<BoundaryTerm, double[], bool> change)
    {
        bool changed = false;
        foreach (BoundaryTerm term in equations.Terms)
        {
            changed |= change(term, previousHeads);
        }

        if (changed)
        {
            team.Copy(equations.State.PressureHead, targets);
        }

        return changed;
    }

    /// <summary>Applies the correction, unless it makes a head absurd. Each stage reads its neighbours, so it ends before the next begins.</summary>
    private bool Correct(double length)
    {
        team.For(region.Unknowns.Count, (Self: this, length), static (s, batch) => s.Self.FindTargets(s.length, batch));
        return team.Sum(region.Unknowns.Count, this, static (self, batch) => self.MoveToTargets(batch)) == 0;
    }

    private void FindTargets(double length, Batch batch)
    {
        foreach (int node in batch.Of(region.Unknowns.Nodes))
        {
            previousHeads[node] = equations.State.PressureHead[node];
            targets[node] = previousHeads[node] - (length * correction[node]);
        }
    }

    /// <summary>Returns the number of heads that have become absurd.</summary>
    private int MoveToTargets(Batch batch)
    {
        int absurd = 0;
        foreach (int node in batch.Of(region.Unknowns.Nodes))
        {
            if (!Convergence.IsWorthMaking(node, correction[node]))
            {
                continue;
            }

            double head = isLinear ? targets[node] : HeadUpdate.Corrected(equations, node, targets);
            absurd += Math.Abs(head) < AbsurdHead ? 0 : 1;
            equations.State.Set(node, head);
        }

        return absurd;
    }

    private void StepBack() => team.For(region.Unknowns.Count, this, static (self, batch) =>
        {
            foreach (int node in batch.Of(self.region.Unknowns.Nodes))
            {
                self.equations.State.Set(node, HeadUpdate.Halfway(self.equations, node, self.previousHeads));
            }
        });
}
