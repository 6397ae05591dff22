using System.Numerics.Tensors;
using CSparse.Double.Factorization;

namespace Suft3D.Numerics;

/// <summary>
/// Solves the rows of a set by the cheapest method that works: banded elimination for columns, CSparse for small
/// meshes, incomplete LU while it needs few iterations, and multigrid when it needs many.
/// </summary>
internal sealed class LinearSolver
{
    private const int WidestBand = 20;
    private const int LargestSmallSystem = 400;
    private const int LargestRescue = 30_000;
    private const int MostMultigridIterations = 150;

    /// <summary>Incomplete LU gets this many iterations for each factor of ten asked of it, about the cost of multigrid.</summary>
    private const int IterationsPerDigit = 10;

    /// <summary>After incomplete LU has proved slow, so many solves go straight to multigrid.</summary>
    private const int MultigridSpell = 12;

    private readonly SparseMatrix matrix;
    private readonly int bandwidth;
    private readonly BandedLu banded = new();
    private readonly PackedMatrix packed;
    private readonly IncompleteLu incomplete;
    private readonly BiCgStab krylov;
    private readonly Multigrid multigrid;
    private readonly Condensation? condensation;
    private readonly double[] residual,
        solution;
    private NodeSet? prepared;
    private SparseLU? pivoting;
    private bool bandedIsReady,
        multigridIsReady,
        aggregatesFit;
    private int multigridSolvesLeft;
    private long iterations;

    /// <param name="matrix">The equations.</param>
    /// <param name="team">The threads.</param>
    /// <param name="sites">If given, rows that are tied within one of these are solved for as one. See <see cref="Condensation"/>.</param>
    public LinearSolver(SparseMatrix matrix, WorkTeam team, int[]? sites = null)
    {
        condensation = sites is { Length: > 0 } ? new Condensation(matrix, sites, team) : null;
        this.matrix = matrix;
        bandwidth = matrix.Pattern.Bandwidth;
        packed = new PackedMatrix(team);
        incomplete = new IncompleteLu(packed, team);
        krylov = new BiCgStab(packed, incomplete, team);
        multigrid = new Multigrid(packed, incomplete, restart: 6, team);
        (residual, solution) = (new double[matrix.Pattern.Size], new double[matrix.Pattern.Size]);
    }

    /// <summary>A direct solve counts as one.</summary>
    public long Iterations => iterations;

    public bool IsDirect => bandwidth <= WidestBand || matrix.Pattern.Size <= LargestSmallSystem;

    /// <summary>Call at each time step. Aggregates then never outlive a step, and a resumed run repeats an unbroken one exactly.</summary>
    public void ForgetAggregates() => aggregatesFit = false;

    /// <summary>With no storage on its diagonal, a large system is beyond incomplete LU, and trying that would only take time and memory.</summary>
    public void ExpectNoStorage() => multigridSolvesLeft = Math.Max(multigridSolvesLeft, matrix.Pattern.Size > LargestRescue ? 1 : 0);

    public void Sync(SavedState state, string name)
    {
        state.Sync($"{name}.iterations", ref iterations);
        state.Sync($"{name}.multigrid", ref multigridSolvesLeft);
    }

    /// <summary>Takes the matrix's present values, for the unknowns in a set. The others count as zero.</summary>
    public void Prepare(NodeSet rows)
    {
        (prepared, pivoting, multigridIsReady) = (rows, null, false);
        if (IsDirect)
        {
            bandedIsReady = bandwidth <= WidestBand && FactorBand(rows);
            return;
        }

        condensation?.Find(rows);
        aggregatesFit &= condensation is { IsActive: true } ? condensation.Condense(rows, packed) : packed.Pack(matrix, rows);
        incomplete.Factor();
    }

    /// <summary>
    /// Solves until the residual has fallen by the factor <paramref name="tolerance"/>. Both arrays are indexed by node,
    /// and without sites may be the same one. Returns false, with its best answer, if it cannot.
    /// </summary>
    public bool Solve(double[] rightSide, double[] answer, double tolerance)
    {
        NodeSet rows = prepared ?? throw new InvalidOperationException("Prepare comes before Solve.");
        if (condensation is { IsActive: true })
        {
            condensation.Restrict(rightSide, rows, residual);
            double scale = Normalize(packed.Size);
            bool isSolved = scale == 0 || (double.IsFinite(scale) && Iterate(tolerance));
            if (isSolved || rows.Count > LargestRescue)
            {
                condensation.Expand(solution, scale, rightSide, rows, answer);
                return isSolved;
            }
        }

        double size = Gather(rightSide, rows);
        bool solved = size == 0 || (double.IsFinite(size) && (IsDirect || condensation is { IsActive: true } ? SolveDirectly(rows) : Iterate(tolerance)));
        if (!solved && !IsDirect && rows.Count <= LargestRescue && double.IsFinite(size))
        {
            Gather(rightSide, rows);
            solved = SolveDirectly(rows);
        }

        (int[] nodes, double[] x) = (rows.Nodes, solution);
        for (int row = 0; row < rows.Count; row++)
        {
            answer[nodes[row]] = size * x[row];
        }

        return solved;
    }

    /// <summary>Loads the right side, and returns its scale.</summary>
    private double Gather(double[] rightSide, NodeSet rows)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            residual[row] = rightSide[rows.Nodes[row]];
        }

        return Normalize(rows.Count);
    }

    /// <summary>Scales the right side so that no product of residuals can underflow, and returns the scale.</summary>
    private double Normalize(int count)
    {
        Span<double> r = residual.AsSpan(0, count);
        double largest = count > 0 ? Math.Abs(TensorPrimitives.MaxMagnitude<double>(r)) : 0;
        TensorPrimitives.Multiply(r, largest < 1e-290 ? 0 : 1 / largest, r);
        Array.Clear(solution, 0, count);
        return largest < 1e-290 ? 0 : largest;
    }

    private bool SolveDirectly(NodeSet rows)
    {
        iterations++;
        if (bandedIsReady)
        {
            Array.Copy(residual, solution, rows.Count);
            banded.Solve(solution);
            return true;
        }

        pivoting ??= PivotingLu.Factor(matrix, rows);
        pivoting?.Solve(residual.AsSpan(0, rows.Count), solution.AsSpan(0, rows.Count));
        return pivoting is not null;
    }

    private bool Iterate(double tolerance)
    {
        Span<double> r = residual.AsSpan(0, packed.Size);
        double start = TensorPrimitives.Norm<double>(r),
            target = tolerance * start;
        if (multigridSolvesLeft == 0)
        {
            int budget = (int)(IterationsPerDigit * Math.Max(2, -Math.Log10(tolerance)));
            if (krylov.Improve(solution, residual, target, budget, ref iterations))
            {
                return true;
            }

            multigridSolvesLeft = MultigridSpell;
            if (!double.IsFinite(TensorPrimitives.Norm<double>(r)))
            {
                return false;
            }
        }

        multigridSolvesLeft--;
        if (!multigridIsReady)
        {
            multigrid.SetUp(aggregatesFit);
            multigridIsReady = true;
        }

        long before = iterations;
        bool solved = multigrid.Improve(solution, residual, target, MostMultigridIterations, ref iterations);
        aggregatesFit = iterations - before <= -4 * Math.Log10(tolerance);
        if (solved)
        {
            return true;
        }

        multigridSolvesLeft = 0;
        return krylov.Improve(solution, residual, target, 2 * MostMultigridIterations, ref iterations);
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
