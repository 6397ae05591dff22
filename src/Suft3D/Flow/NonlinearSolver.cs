using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Solves one step's equations by Newton's or Picard's method, while boundaries take and free nodes.</summary>
internal sealed class NonlinearSolver
{
    /// <summary>Heads beyond this (m) mean that the model has no solution: water is forced where it cannot go.</summary>
    private const double AbsurdHead = 1e6;

    /// <summary>A correction that raises the residual is halved, up to this many times, from the second number of iterations on.</summary>
    private const int MostHalvings = 4;
    private const int FirstSearchingIteration = 4;

    /// <summary>Picard's method converges linearly, so it gets this multiple of Newton's iterations.</summary>
    private const int PicardAllowance = 4;

    /// <summary>The mixed scheme turns to Newton's method after so many iterations, or once the residual is down to the second share.</summary>
    private const int PicardIterations = 3;
    private const double PicardReduction = 0.1;

    /// <summary>The least relative tolerance of the linear solver, while the linearisation sets it.</summary>
    private const double TightestForcing = 1e-6;

    /// <summary>A steady state has no earlier step, so its profiles follow the iterations, until they are held for the sake of convergence.</summary>
    private const int MostSteadyLags = 20;

    /// <summary>They are held sooner if the imbalance is under this, and an iteration leaves the second share of it. On tetrahedra they would swing ever wider.</summary>
    private const double SettledImbalance = 2e-4;
    private const double SettledGain = 0.7;

    /// <summary>The iterations have stalled when so many have not brought the residual under this share of its least.</summary>
    private const int MostIdleIterations = 8;
    private const double Progress = 0.5;

    /// <summary>
    /// Its greatest tolerance, and the share of the residual that convergence allows at which its last solve aims. With no storage
    /// to damp them, the errors of a loose solve can lead a steady state far astray.
    /// </summary>
    private static readonly (double Loosest, double Margin) TransientForcing = (0.05, 0.4);
    private static readonly (double Loosest, double Margin) SteadyForcing = (0.02, 0.1);

    private readonly FlowEquations equations;
    private readonly NonlinearScheme scheme;
    private readonly WorkTeam team;
    private readonly Halo halo;
    private readonly ILinearSolver linear;
    private readonly ActiveRegion region;
    private readonly TiedGroups tied;
    private readonly double[] correction;
    private readonly double[] previousHeads;
    private readonly double[] targets;
    private readonly bool isLinear;
    private long iterations;
    private bool isAbsurd;

    public NonlinearSolver(FlowEquations equations, NonlinearScheme scheme, WorkTeam team)
    {
        this.equations = equations;
        this.scheme = scheme;
        this.team = team;
        halo = equations.State.Halo;
        linear = halo.CreateSolver(equations.Jacobian, team, node => equations.State.Graph[node].Position, equations.State.Graph.Mesh.Continua.Sites);
        Convergence = new Convergence(equations, team);
        region = new ActiveRegion(equations, Convergence, team);
        tied = new TiedGroups(equations);
        correction = new double[equations.Residual.Length];
        previousHeads = new double[correction.Length];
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

    /// <summary>The last solution's residuals, as a share of the water that moves. It is infinite if its heads are absurd.</summary>
    public double Imbalance => isAbsurd ? double.PositiveInfinity : Convergence.Imbalance;

    /// <summary>Iterates from the present heads. If it returns false, the heads are of no use.</summary>
    /// <param name="mostIterations">Of Newton's method.</param>
    /// <param name="stalledImbalance">It gives up sooner if it stalls with an <see cref="Imbalance"/> under this.</param>
    public bool Solve(int mostIterations, double stalledImbalance = 0)
    {
        equations.Thaw();
        equations.HasConductivitySlope = scheme == NonlinearScheme.Newton;
        equations.Evaluate(All);
        return Iterate(mostIterations * (scheme == NonlinearScheme.Picard ? PicardAllowance : 1), stalledImbalance);
    }

    /// <summary>
    /// Finishes a solution that has stalled near its goal, with the conductances that it has reached. Just under saturation kr can be so steep
    /// that a node's outflow falls as it wets, and the iterations then circle for ever at any length of step. Water is conserved all the same.
    /// </summary>
    public bool FinishWithFrozenConductances(int mostIterations)
    {
        equations.Freeze(All);
        return Iterate(mostIterations, stalledImbalance: 0);
    }

    private bool Iterate(int mostIterations, double stalledImbalance)
    {
        linear.ForgetAggregates();
        region.Reset(everything: linear.TakesAllRows || equations.InverseTimeStep == 0);
        team.Copy(equations.State.PressureHead, previousHeads);
        team.Copy(equations.State.PressureHead, targets);
        var relaxation = new CooleyRelaxation();
        (double Gross, int Iteration) best = (double.PositiveInfinity, 0);
        Convergence.Measure();
        double first = Convergence.Norms.Gross;
        double gain = 1;
        bool captured = true;
        for (int iteration = 0; ; iteration++)
        {
            halo.Ranks.ThrowIfCancelled(Cancellation);
            bool released = Switch(static (term, _) => term.Release());
            bool turnsToNewton =
                scheme == NonlinearScheme.PicardNewton
                && !equations.HasConductivitySlope
                && (iteration == PicardIterations || Convergence.Norms.Gross < PicardReduction * first);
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

            best = Convergence.Norms.Gross < Progress * best.Gross ? (Convergence.Norms.Gross, iteration) : best;
            bool isStalled = iteration >= best.Iteration + MostIdleIterations && Convergence.Imbalance < stalledImbalance;
            if (iteration == mostIterations || isStalled || !double.IsFinite(Convergence.Excess))
            {
                return false;
            }

            iterations++;
            OnIteration?.Invoke(new(iterations, Convergence.Imbalance, equations.AddedConductivity));
            region.Update(captured || released);
            SolveLinear(gain);
            double before = Convergence.Norms.Gross;
            double length = equations.HasConductivitySlope ? 1 : relaxation.Next(correction, region.Unknowns, halo.Ranks);
            isAbsurd = !Correct(length);
            if (isAbsurd)
            {
                return false;
            }

            captured = Switch(static (term, heads) => term.Capture(heads));
            if (equations.InverseTimeStep == 0 && iteration < MostSteadyLags && !equations.IsSettled)
            {
                equations.UpdateProfiles();
            }

            equations.Evaluate(captured ? All : region.Affected);
            Convergence.Measure();
            if (!captured && iteration >= FirstSearchingIteration)
            {
                SearchLine(before);
            }

            gain = Convergence.Norms.Gross / before;
            equations.IsSettled |= equations.InverseTimeStep == 0 && Convergence.Imbalance < SettledImbalance && gain > SettledGain;
        }
    }

    /// <summary>Solving further than the linearisation holds, or than convergence needs, is wasted (Eisenstat and Walker's rule).</summary>
    private void SolveLinear(double gain)
    {
        linear.Prepare(region.Unknowns);
        if (equations.InverseTimeStep == 0)
        {
            linear.ExpectNoStorage();
        }

        (double loosest, double margin) = equations.InverseTimeStep == 0 ? SteadyForcing : TransientForcing;
        double forcing = isLinear ? TightestForcing : Math.Clamp(0.5 * gain * gain, TightestForcing, loosest);
        double sufficient = Math.Min(margin / Convergence.Excess, margin);
        linear.Solve(equations.Residual, correction, Math.Max(forcing, sufficient));
    }

    /// <summary>Halves the correction until the residual is less than it was.</summary>
    private void SearchLine(double residualBefore)
    {
        for (int halving = 0; halving < MostHalvings && Convergence.Excess > 1 && !(Convergence.Norms.Gross < residualBefore); halving++)
        {
            StepBack();
            equations.Evaluate(region.Affected);
            Convergence.Measure();
        }
    }

    private bool Switch(Func<BoundaryTerm, double[], bool> change)
    {
        bool changed = false;
        foreach (BoundaryTerm term in equations.Terms)
        {
            changed |= change(term, previousHeads);
        }

        changed = halo.Ranks.Any(changed);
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
        halo.Update(targets);
        team.For(isLinear ? 0 : tied.Count, this, static (self, batch) => self.tied.Correct(batch, self.targets, self.region.Unknowns));
        return halo.Ranks.Sum(team.Sum(region.Unknowns.Count, this, static (self, batch) => self.MoveToTargets(batch))) == 0;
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

            double head = isLinear ? targets[node] : tied.HeadOf(node) ?? HeadUpdate.Corrected(equations, node, targets);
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
