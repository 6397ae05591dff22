using CSparse.Double.Factorization;

namespace Suft3D.Numerics;

/// <summary>Solves the rows of a set by the cheapest method that works: banded elimination for columns, CSparse for small meshes, and otherwise iteration.</summary>
internal sealed class LinearSolver : ILinearSolver
{
    private const int WidestBand = 20;
    private const int LargestSmallSystem = 400;
    private const int LargestRescue = 30_000;
    private const int LargestUndamped = 150_000;

    /// <summary>A right side under this is nothing.</summary>
    private const double LeastScale = 1e-290;

    private readonly SparseMatrix matrix;
    private readonly WorkTeam team;
    private readonly int bandwidth;
    private readonly ushort[] tiles;
    private readonly BandedLu banded = new();
    private readonly IterativeSolver iterative;
    private readonly Condensation? condensation;

    /// <summary>By row.</summary>
    private readonly double[] residual;
    private readonly double[] solution;
    private NodeSet? prepared;
    private SparseLU? pivoting;
    private bool bandedIsReady;
    private long iterations;

    /// <param name="matrix">The equations.</param>
    /// <param name="team">The threads.</param>
    /// <param name="placeOf">Where each node lies, if that is known.</param>
    /// <param name="sites">If given, rows that are tied within one of these are solved for as one. See <see cref="Condensation"/>.</param>
    public LinearSolver(SparseMatrix matrix, WorkTeam team, Func<int, Vector3D>? placeOf = null, int[]? sites = null)
    {
        this.matrix = matrix;
        this.team = team;
        int size = matrix.Pattern.Size;
        bandwidth = matrix.Pattern.Bandwidth;
        tiles =
            IsDirect ? []
            : placeOf is null ? PlanTiles.InOrder(size)
            : PlanTiles.Of(size, placeOf);
        condensation = sites is { Length: > 0 } ? new Condensation(matrix, sites, team) : null;
        iterative = new IterativeSolver(team);
        residual = new double[size];
        solution = new double[size];
    }

    public long Iterations => iterations;

    public bool IsDirect => bandwidth <= WidestBand || matrix.Pattern.Size <= LargestSmallSystem;

    public bool TakesAllRows => IsDirect;

    public void ForgetAggregates() => iterative.ForgetAggregates();

    public void ExpectNoStorage() => iterative.MultigridSolvesLeft = Math.Max(iterative.MultigridSolvesLeft, matrix.Pattern.Size > LargestUndamped ? 1 : 0);

    public void Sync(SavedState state, string name)
    {
        state.Sync($"{name}.iterations", ref iterations);
        state.Sync($"{name}.multigrid", ref iterative.MultigridSolvesLeft);
    }

    public void Prepare(NodeSet rows)
    {
        prepared = rows;
        pivoting = null;
        if (IsDirect)
        {
            bandedIsReady = bandwidth <= WidestBand && FactorBand(rows);
            return;
        }

        condensation?.Find(rows);
        iterative.Prepare(condensation is { IsActive: true } ? condensation.Condense(rows, tiles) : new(matrix, rows, tiles));
    }

    public void UpdateDiagonal()
    {
        if (IsDirect || condensation is { IsActive: true })
        {
            Prepare(prepared!);
        }
        else
        {
            iterative.UpdateDiagonal();
        }
    }

    public bool Solve(double[] rightSide, double[] answer, double tolerance)
    {
        NodeSet rows = prepared ?? throw new InvalidOperationException("Prepare comes before Solve.");
        if (!IsDirect)
        {
            bool isSolved = Iterate(rightSide, rows, tolerance, out double scale);
            if (isSolved || rows.Count > LargestRescue)
            {
                Scatter(rightSide, rows, scale, answer);
                return isSolved;
            }
        }

        bool isFound = double.IsFinite(Gather(rightSide, rows)) && SolveDirectly(rows);
        Scatter(rows, 1, answer);
        return isFound;
    }

    /// <summary>The right side is scaled so that no product of residuals can underflow.</summary>
    private bool Iterate(double[] rightSide, NodeSet rows, double tolerance, out double scale)
    {
        int count = condensation is { IsActive: true } ? condensation.GroupCount : rows.Count;
        scale = condensation is { IsActive: true } ? condensation.Restrict(rightSide, rows, residual) : Gather(rightSide, rows);
        scale = scale < LeastScale ? 0 : scale;
        double squares = team.Sum(count, (Self: this, Factor: scale == 0 ? 0 : 1 / scale), static (s, batch) => s.Self.Normalize(s.Factor, batch));
        return scale == 0 || (double.IsFinite(squares) && iterative.Improve(solution, residual, Math.Sqrt(squares), tolerance, ref iterations));
    }

    /// <summary>Loads the right side, and returns the sum of its sizes.</summary>
    private double Gather(double[] rightSide, NodeSet rows) => team.Sum(rows.Count, (rightSide, rows.Nodes, residual), static (s, batch) =>
        {
            double size = 0;
            for (int row = batch.From; row < batch.To; row++)
            {
                s.residual[row] = s.rightSide[s.Nodes[row]];
                size += Math.Abs(s.residual[row]);
            }

            return size;
        });

    private double Normalize(double factor, Batch batch)
    {
        batch.Of(solution).Clear();
        double squares = 0;
        foreach (ref double value in batch.Of(residual))
        {
            value *= factor;
            squares += value * value;
        }

        return squares;
    }

    private void Scatter(double[] rightSide, NodeSet rows, double scale, double[] answer)
    {
        if (condensation is { IsActive: true })
        {
            condensation.Expand(solution, scale, rightSide, rows, answer);
        }
        else
        {
            Scatter(rows, scale, answer);
        }
    }

    private void Scatter(NodeSet rows, double scale, double[] answer) => team.For(rows.Count, (solution, rows.Nodes, scale, answer), static (s, batch) =>
        {
            for (int row = batch.From; row < batch.To; row++)
            {
                s.answer[s.Nodes[row]] = s.scale * s.solution[row];
            }
        });

    private bool SolveDirectly(NodeSet rows)
    {
        iterations++;
        if (bandedIsReady)
        {
            Array.Copy(residual, solution, rows.Count);
            banded.Solve(solution);
            return true;
        }

        Array.Clear(solution);
        return SolveWithPivoting(rows);
    }

    /// <summary>Kept apart, so that a run that never needs CSparse does not load it.</summary>
    private bool SolveWithPivoting(NodeSet rows)
    {
        pivoting ??= PivotingLu.Factor(matrix, rows);
        pivoting?.Solve(residual.AsSpan(0, rows.Count), solution.AsSpan(0, rows.Count));
        return pivoting is not null;
    }

    private bool FactorBand(NodeSet rows)
    {
        (int[] rowStart, int[] columns, int[] place) = (matrix.Pattern.RowStart, matrix.Pattern.Columns, rows.Place);
        banded.Clear(rows.Count, bandwidth);
        for (int row = 0; row < rows.Count; row++)
        {
            int node = rows.Nodes[row];
            banded.Set(row, row, matrix.Diagonal[node]);
            for (int slot = rowStart[node]; slot < rowStart[node + 1]; slot++)
            {
                if (place[columns[slot]] is >= 0 and int column)
                {
                    banded.Set(row, column, matrix.OffDiagonal[slot]);
                }
            }
        }

        return banded.Factor();
    }
}
