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

    private const double LinearTolerance = 1e-5,
        SorptionTolerance = 1e-6;
    private const int MostSorptionIterations = 25;

    private readonly TransportGraph graph;
    private readonly double[] mixing,
        correction;
    private readonly WorkTeam team;
    private readonly SparseMatrix matrix;

    public StageSolver(TransportGraph graph, double[] mixing, WorkTeam team)
    {
        (this.graph, this.mixing, this.team) = (graph, mixing, team);
        (matrix, correction) = (new SparseMatrix(graph.Edges.Pattern), new double[graph.NodeCount]);
        Linear = new LinearSolver(matrix, team);
    }

    public LinearSolver Linear { get; }

    /// <summary>Fills the plume's <see cref="Plume.Stage"/> and <see cref="Plume.Next"/>. Returns false if the equations were not solved.</summary>
    public bool Solve(Plume plume, Period period)
    {
        Linear.ForgetAggregates();
        double weight = Gamma * period.Length,
            elapsed = period.Start - graph.Period.Start;
        return Solve(new Stage(plume, plume.Stage, weight, elapsed + weight, 0), period, reuseMatrix: false)
            && Solve(
                new Stage(plume, plume.Next, weight, elapsed + period.Length, (1 - Gamma) / Gamma),
                period,
                graph.WaterIsConstant && plume.Capacity.IsLinear
            );
    }

    private bool Solve(Stage stage, Period period, bool reuseMatrix)
    {
        (Plume plume, NodeSet unknowns) = (stage.Plume, stage.Plume.Extent.Unknowns);
        double time = graph.Period.Start + stage.Elapsed;
        plume.Sources.SetRates(time, period);
        team.For(plume.Extent.Reach.Count, (Self: this, stage), static (s, batch) => s.Self.Guess(s.stage, batch));
        foreach ((int node, TimeSeries value, _) in plume.Sources.Fixed)
        {
            stage.Field.Concentration[node] = value.At(time, period);
        }

        for (int iteration = 0; iteration < MostSorptionIterations; iteration++)
        {
            team.For(unknowns.Count, (Self: this, stage, reuseMatrix), static (s, batch) => s.Self.Assemble(s.stage, s.reuseMatrix, batch));
            if (!reuseMatrix)
            {
                Linear.Prepare(unknowns);
            }

            if (!Linear.Solve(correction, correction, LinearTolerance))
            {
                return false;
            }

            (double mismatch, double mass) = team.Sum(unknowns.Count, (Self: this, stage), static (s, batch) => s.Self.Correct(s.stage, batch));
            foreach ((int node, _, _) in plume.Sources.Fixed)
            {
                mismatch += Settle(stage, node, 0);
            }

            if (mismatch <= SorptionTolerance * mass)
            {
                return true;
            }
        }

        return false;
    }

    private void Guess(in Stage stage, Batch batch)
    {
        Plume plume = stage.Plume;
        (double[] now, double[] inner, double[] guess) = (plume.Now.Concentration, plume.Stage.Concentration, stage.Field.Concentration);
        double reach =
            stage.Carried > 0 && plume.Capacity.IsLinear ? 1 / Gamma
            : stage.Carried > 0 ? 1
            : 0;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            guess[node] = plume.Extent.Unknowns.Contains(node) ? now[node] + (reach == 0 ? 0 : reach * (inner[node] - now[node])) : 0;
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1] && !plume.Capacity.IsLinear; store++)
            {
                guess[store] = reach == 0 ? now[store] : inner[store];
            }
        }
    }

    /// <summary>A compartment's equation without its fluxes: Slope·(1 + hλ)·C = Supply, with its mass as Slope·C + Offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Slope, double Offset, double Supply) Balance(in Stage stage, int compartment)
    {
        Plume plume = stage.Plume;
        (double slope, double offset) = plume.Capacity.Tangent(
            compartment,
            graph.Water(compartment, stage.Elapsed),
            stage.Field.Concentration[compartment]
        );
        double mass = plume.Now.Mass[compartment],
            supply = mass - (stage.Decay(compartment) * offset);
        supply += stage.Carried > 0 ? stage.Carried * (plume.Stage.Mass[compartment] - mass) : 0;
        foreach ((Plume parent, double yield) in plume.Parents)
        {
            supply += stage.Weight * yield * parent.DecayIn(compartment) * (stage.Carried > 0 ? parent.Next : parent.Stage).Mass[compartment];
        }

        return (slope, offset, supply);
    }

    /// <summary>The water that a store takes from its node and gives to it within a stage: the exchange, plus the change in its volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Taken, double Given) Swap(int store, double weight) =>
        (
            weight * (graph.Exchange[store] + double.MaxNative(graph.WaterGain[store], 0)),
            weight * (graph.Exchange[store] + double.MaxNative(-graph.WaterGain[store], 0))
        );

    private void Assemble(in Stage stage, bool keepsMatrix, Batch batch)
    {
        (int[] rowStart, int[] columns, double[] flow) = (graph.Edges.Pattern.RowStart, graph.Edges.Pattern.Columns, graph.Edges.Flow);
        (double[] concentration, double[] offDiagonal, double[] edgeMixing, double weight) = (
            stage.Field.Concentration,
            matrix.OffDiagonal,
            mixing,
            stage.Weight
        );
        foreach (int node in batch.Of(stage.Plume.Extent.Unknowns.Nodes))
        {
            (double slope, _, double supply) = Balance(stage, node);
            double diagonal = stage.Decay(node) * slope;
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                (double storeSlope, _, double storeSupply) = Balance(stage, store);
                (double taken, double given) = Swap(store, weight);
                double kept = stage.Decay(store) * storeSlope,
                    inverse = 1 / (kept + given);
                diagonal += taken * kept * inverse;
                supply += given * storeSupply * inverse;
            }

            double leaving = graph.Outflow[node],
                entering = stage.Plume.Sources.Rate[node];
            (int first, int end) = (rowStart[node], rowStart[node + 1]);
            ReadOnlySpan<int> neighbours = columns.AsSpan(first, end - first);
            ReadOnlySpan<double> flows = flow.AsSpan(first, neighbours.Length),
                mixes = edgeMixing.AsSpan(first, neighbours.Length);
            for (int k = 0; k < neighbours.Length; k++)
            {
                (double half, double mix) = (0.5 * flows[k], mixes[k]);
                (leaving, entering) = (leaving + (mix + half), entering + ((mix - half) * concentration[neighbours[k]]));
            }

            // Scaled so, a residual is the error in concentration that it leaves, in small cells as in large ones.
            double scale = 1 / (diagonal + (1e-2 * weight * Math.Abs(leaving)));
            for (int slot = first; slot < end && !keepsMatrix; slot++)
            {
                offDiagonal[slot] = scale * weight * ((0.5 * flow[slot]) - edgeMixing[slot]);
            }

            diagonal += weight * leaving;
            matrix.Diagonal[node] = scale * diagonal;
            correction[node] = scale * (supply + (weight * entering) - (diagonal * concentration[node]));
        }
    }

    private SumPair Correct(in Stage stage, Batch batch)
    {
        double mismatch = 0,
            mass = 0;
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
        (double slope, double offset) = stage.Plume.Capacity.Tangent(node, graph.Water(node, stage.Elapsed), stage.Field.Concentration[node]);
        double mobile = stage.Field.Concentration[node] + change,
            mismatch = Put(stage, node, mobile, slope, offset);
        for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
        {
            (slope, offset, double supply) = Balance(stage, store);
            (double taken, double given) = Swap(store, stage.Weight);
            mismatch += Put(stage, store, (supply + (taken * mobile)) / ((stage.Decay(store) * slope) + given), slope, offset);
        }

        return mismatch;
    }

    /// <summary>The tangent's mass is kept and the concentration follows it, which converges even where an isotherm is steep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Put(in Stage stage, int compartment, double concentration, double slope, double offset)
    {
        (stage.Field.Mass[compartment], stage.Field.Concentration[compartment]) = ((slope * concentration) + offset, concentration);
        if (stage.Plume.Capacity.IsLinear)
        {
            return 0;
        }

        double water = graph.Water(compartment, stage.Elapsed);
        stage.Field.Concentration[compartment] = stage.Plume.Capacity.Concentration(compartment, water, stage.Field.Mass[compartment], concentration);
        return water * Math.Abs(stage.Field.Concentration[compartment] - concentration);
    }

    /// <summary>One implicit stage.</summary>
    /// <param name="Plume">The solute.</param>
    /// <param name="Field">Where its result goes.</param>
    /// <param name="Weight">γ·Δt.</param>
    /// <param name="Elapsed">Its time, from the start of the flow step.</param>
    /// <param name="Carried">The multiple of the inner stage's change that it starts from.</param>
    private readonly record struct Stage(Plume Plume, SoluteField Field, double Weight, double Elapsed, double Carried)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Decay(int compartment) => 1 + (Weight * Plume.DecayIn(compartment));
    }
}
