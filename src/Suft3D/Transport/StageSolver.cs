using System.Runtime.CompilerServices;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// One trial step of the two-stage, L-stable, second-order diagonally implicit Runge-Kutta method. Stores are eliminated node
/// by node (Brouyère 2006, equations 14 to 16), so the system stays N by N for any exchange rate.
/// </summary>
internal sealed class StageSolver
{
    /// <summary>1 - 1/√2: the inner stage's place in the step, and both stages' implicit weight.</summary>
    public const double Gamma = 0.29289321881345248;

    private const double LinearTolerance = 1e-5;
    private const double SorptionTolerance = 1e-6;
    private const int MostSorptionIterations = 25;

    /// <summary>This share of all that a solute was given counts as mobile, or the rounding in its stores would outweigh its last trace.</summary>
    private const double VanishedShare = 1e-8;

    /// <summary>The share of a node's through-flow that counts as storage in its row's scale, for nodes that hold almost no water.</summary>
    private const double ThroughFlowShare = 1e-2;

    /// <summary>The last stage keeps the inner one's scales and factors, unless a node's diagonal has changed by more than this factor.</summary>
    private const double LargestDrift = 2;

    private readonly TransportGraph graph;
    private readonly double[] mixing;
    private readonly double[] correction;
    private readonly double[] scales;

    /// <summary>By store, as of the last assembly.</summary>
    private readonly StoreResponse[] responses;
    private readonly WorkTeam team;
    private readonly SparseMatrix matrix;

    public StageSolver(TransportGraph graph, double[] mixing, WorkTeam team)
    {
        this.graph = graph;
        this.mixing = mixing;
        this.team = team;
        matrix = new SparseMatrix(graph.Edges.Pattern);
        correction = new double[graph.NodeCount];
        scales = new double[graph.NodeCount];
        responses = new StoreResponse[graph.CompartmentCount - graph.NodeCount];
        Linear = graph.Halo.CreateSolver(matrix, team, graph.PlaceOf);
    }

    public ILinearSolver Linear { get; }

    /// <summary>Fills the plume's <see cref="Plume.Stage"/> and <see cref="Plume.Next"/>. Returns false if the equations were not solved.</summary>
    public bool Solve(Plume plume, Period period)
    {
        Linear.ForgetAggregates();
        double weight = Gamma * period.Length;
        double elapsed = period.Start - graph.Period.Start;
        var inner = new Stage(plume, plume.Stage, weight, elapsed + weight, IsLast: false);
        var last = new Stage(plume, plume.Next, weight, elapsed + period.Length, IsLast: true);
        return Solve(inner, period) && Solve(last, period);
    }

    private bool Solve(Stage stage, Period period)
    {
        Plume plume = stage.Plume;
        NodeSet unknowns = plume.Extent.Unknowns;
        double time = graph.Period.Start + stage.Elapsed;
        plume.Sources.SetRates(time, period);
        team.For(plume.Extent.Reach.Count, (Self: this, stage), static (s, batch) => s.Self.Guess(s.stage, batch));
        foreach ((int node, TimeSeries value, _) in plume.Sources.Fixed)
        {
            stage.Field.Concentration[node] = value.At(time, period);
        }

        for (int iteration = 0; iteration < MostSorptionIterations; iteration++)
        {
            graph.Halo.Update(stage.Field.Concentration);
            Assemble(stage);
            if (!Linear.Solve(correction, correction, LinearTolerance))
            {
                return false;
            }

            (double mismatch, double mass) = team.Sum(unknowns.Count, (Self: this, stage), static (s, batch) => s.Self.Correct(s.stage, batch));
            foreach ((int node, _, _) in plume.Sources.Fixed)
            {
                for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
                {
                    Eliminate(stage, store);
                }

                mismatch += Settle(stage, node, 0);
            }

            (mismatch, mass) = graph.Ranks.Sum(new SumPair(mismatch, mass));
            if (mismatch <= SorptionTolerance * (mass + (VanishedShare * Math.Abs(plume.Budget.Given))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The two stages differ only in their diagonals, and in those only if water is stored or an isotherm is curved.</summary>
    private void Assemble(Stage stage)
    {
        NodeSet unknowns = stage.Plume.Extent.Unknowns;
        if (!stage.IsLast || team.Sum(unknowns.Count, (Self: this, stage), static (s, batch) => s.Self.Assemble(s.stage, keepsEdges: true, batch)) > 0)
        {
            team.For(unknowns.Count, (Self: this, stage), static (s, batch) => s.Self.Assemble(s.stage, keepsEdges: false, batch));
            Linear.Prepare(unknowns);
        }
        else if (!(graph.WaterIsConstant && stage.Plume.Capacity.IsLinear))
        {
            Linear.UpdateDiagonal();
        }
    }

    /// <summary>The last stage starts from the inner one's trend, unless a curved isotherm makes that unsafe.</summary>
    private void Guess(in Stage stage, Batch batch)
    {
        Plume plume = stage.Plume;
        double[] now = plume.Now.Concentration;
        double[] latest = stage.IsLast ? plume.Stage.Concentration : now;
        double[] guess = stage.Field.Concentration;
        double extrapolation = plume.Capacity.IsLinear ? 1 / Gamma : 1;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            guess[node] = plume.Extent.Unknowns.Contains(node) ? now[node] + (extrapolation * (latest[node] - now[node])) : 0;
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1] && !plume.Capacity.IsLinear; store++)
            {
                guess[store] = latest[store];
            }
        }
    }

    /// <summary>A compartment's equation without its fluxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Balance BalanceOf(in Stage stage, int compartment)
    {
        Plume plume = stage.Plume;
        (double slope, double offset) = plume.Capacity.Tangent(
            compartment,
            graph.Water(compartment, stage.Elapsed),
            stage.Field.Concentration[compartment]
        );
        double decay = 1 + (stage.Weight * plume.DecayIn(compartment));
        double mass = plume.Now.Mass[compartment];
        double supply = mass - (decay * offset);
        if (stage.IsLast)
        {
            supply += (1 - Gamma) / Gamma * (plume.Stage.Mass[compartment] - mass);
        }

        foreach ((Plume parent, double yield) in plume.Parents)
        {
            supply += stage.Weight * yield * parent.DecayOf(stage.IsLast ? parent.Next : parent.Stage, compartment, stage.Elapsed);
        }

        return new((decay * slope) + (stage.Weight * plume.FurtherDecayIn(compartment, stage.Elapsed)), supply);
    }

    /// <summary>
    /// A store's concentration in terms of its node's, which is equation 16:
    /// <code>C_im = (Supply + h·(α + w⁺)·C) / (Diagonal + h·(α + w⁻))</code>
    /// Here α is the exchange, and w⁺ and w⁻ are the rates at which the store gains and loses water.
    /// </summary>
    /// <returns>What the store adds to its node's <see cref="Balance.Diagonal"/> and <see cref="Balance.Supply"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Diagonal, double Supply) Eliminate(in Stage stage, int store)
    {
        Balance balance = BalanceOf(stage, store);
        double exchange = stage.Plume.Exchange[store];
        double gain = graph.WaterGain[store];
        double inflow = stage.Weight * (exchange + double.MaxNative(gain, 0));
        double outflow = stage.Weight * (exchange + double.MaxNative(-gain, 0));
        double inverse = 1 / (balance.Diagonal + outflow);
        var response = new StoreResponse(balance.Supply * inverse, inflow * inverse);
        responses[store - scales.Length] = response;
        return (response.Slope * balance.Diagonal, outflow * response.Intercept);
    }

    /// <summary>Returns the number of nodes whose kept scales no longer fit.</summary>
    private int Assemble(in Stage stage, bool keepsEdges, Batch batch)
    {
        double[] concentration = stage.Field.Concentration;
        double weight = stage.Weight;
        var edges = new EdgeFluxes(graph.Edges, mixing);
        int drifted = 0;
        foreach (int node in batch.Of(stage.Plume.Extent.Unknowns.Nodes))
        {
            (double diagonal, double supply) = BalanceOf(stage, node);
            int end = graph.StoreStart[node + 1];
            for (int store = graph.StoreStart[node]; store < end; store++)
            {
                (double Diagonal, double Supply) eliminated = Eliminate(stage, store);
                diagonal += eliminated.Diagonal;
                supply += eliminated.Supply;
            }

            (double leaving, double entering) = edges.Balance(node, concentration);
            leaving += stage.Plume.Sources.OutflowAt(node);
            entering += stage.Plume.Sources.Rate[node];

            // Scaled so, a residual is the error in concentration that it leaves, in small cells as in large ones.
            double size = diagonal + (ThroughFlowShare * weight * Math.Abs(leaving));
            if (!keepsEdges)
            {
                scales[node] = 1 / size;
                edges.SetSlopes(node, scales[node] * weight, matrix.OffDiagonal);
            }

            double scale = scales[node];
            drifted += scale * size is > LargestDrift or < 1 / LargestDrift ? 1 : 0;
            diagonal += weight * leaving;
            matrix.Diagonal[node] = scale * diagonal;
            correction[node] = scale * (supply + (weight * entering) - (diagonal * concentration[node]));
        }

        return drifted;
    }

    private SumPair Correct(in Stage stage, Batch batch)
    {
        double mismatch = 0;
        double mass = 0;
        foreach (int node in batch.Of(stage.Plume.Extent.Unknowns.Nodes))
        {
            mismatch += Settle(stage, node, correction[node]);
            mass += Math.Abs(stage.Field.Concentration[node]) * graph.WaterBefore[node];
        }

        return new(mismatch, mass);
    }

    /// <summary>Corrects a node and brings its stores in line. Returns how far curved isotherms have moved the dissolved mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Settle(in Stage stage, int node, double change)
    {
        double mobile = stage.Field.Concentration[node] + change;
        double mismatch = Put(stage, node, mobile);
        int end = graph.StoreStart[node + 1];
        for (int store = graph.StoreStart[node]; store < end; store++)
        {
            (double intercept, double slope) = responses[store - scales.Length];
            mismatch += Put(stage, store, intercept + (slope * mobile));
        }

        return mismatch;
    }

    /// <summary>The tangent's mass is kept and the concentration follows it, which converges even where an isotherm is steep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Put(in Stage stage, int compartment, double concentration)
    {
        double water = graph.Water(compartment, stage.Elapsed);
        (double slope, double offset) = stage.Plume.Capacity.Tangent(compartment, water, stage.Field.Concentration[compartment]);
        stage.Field.Mass[compartment] = (slope * concentration) + offset;
        stage.Field.Concentration[compartment] = concentration;
        if (stage.Plume.Capacity.IsLinear)
        {
            return 0;
        }

        stage.Field.Concentration[compartment] = stage.Plume.Capacity.Concentration(compartment, water, stage.Field.Mass[compartment], concentration);
        return water * Math.Abs(stage.Field.Concentration[compartment] - concentration);
    }

    /// <summary>One implicit stage.</summary>
    /// <param name="Plume">The solute.</param>
    /// <param name="Field">Where its result goes.</param>
    /// <param name="Weight">h = γ·Δt.</param>
    /// <param name="Elapsed">Its time, from the start of the flow step.</param>
    /// <param name="IsLast">Whether it ends the step.</param>
    private readonly record struct Stage(Plume Plume, SoluteField Field, double Weight, double Elapsed, bool IsLast);

    /// <summary>Without fluxes, a compartment has Diagonal·C = Supply.</summary>
    private readonly record struct Balance(double Diagonal, double Supply);

    /// <summary>C_im = Intercept + Slope·C.</summary>
    private readonly record struct StoreResponse(double Intercept, double Slope);
}
