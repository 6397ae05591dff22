using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Native.Petsc;

/// <summary>
/// Solves the rows of all the ranks with PETSc, by the cheapest method that works: LU for a small system, BiCGStab with incomplete LU on each rank,
/// and where that is slow, BiCGStab with hypre's BoomerAMG.
/// </summary>
internal sealed class PetscSolver(PetscLibrary petsc, SparseMatrix matrix, Halo halo) : ILinearSolver
{
    /// <summary>In rows of all the ranks. Each rank factors the whole of such a system.</summary>
    private const int LargestSmallSystem = 1500;
    private const int LargestRescue = 30_000;

    /// <summary>Setting up multigrid and solving with it costs about so many iterations of incomplete LU.</summary>
    private const int MostIluIterations = 60;
    private const int MostMultigridIterations = 200;

    /// <summary>Once incomplete LU has failed, it is left out for so many solves.</summary>
    private const int MultigridSolves = 30;

    /// <summary>The levels of multigrid are kept within a step, for as long as a solve with them takes no more iterations than this.</summary>
    private const int MostStaleIterations = 12;

    /// <summary>A right side under this is nothing.</summary>
    private const double LeastScale = 1e-290;

    /// <summary>Rows are in m²/s, so PETSc's own idea of a zero pivot is far too large.</summary>
    private const string SmallPivots = "pc_factor_zeropivot 1e-300";

    /// <summary>With the preconditioner on the right, the residual that is judged is the true one.</summary>
    private static readonly string[] BiCgStab = ["ksp_type bcgs", "ksp_pc_side right"];

    private readonly PetscMatrix rows = new(petsc, matrix, halo);
    private readonly double[] byRow = new double[halo.OwnedCount];
    private NodeSet? prepared;
    private bool isOutdated;
    private bool hasLevels;
    private int multigridSolvesLeft;
    private long iterations;

    public long Iterations => iterations;

    public bool TakesAllRows => true;

    private KrylovMethod Direct => field ??= new(petsc, rows, "lu", "ksp_type preonly", "pc_type redundant", $"redundant_{SmallPivots}");

    private KrylovMethod Incomplete => field ??= new(petsc, rows, "ilu", [.. BiCgStab, "pc_type bjacobi", $"sub_{SmallPivots}"]);

    /// <summary>Hypre's advice for 3D: HMIS coarsening, and extended interpolation from at most four points.</summary>
    private KrylovMethod Multigrid =>
        field ??= new(
            petsc,
            rows,
            "amg",
            [
                .. BiCgStab,
                "pc_type hypre",
                "pc_hypre_boomeramg_coarsen_type HMIS",
                "pc_hypre_boomeramg_interp_type ext+i",
                "pc_hypre_boomeramg_P_max 4",
                "pc_hypre_boomeramg_strong_threshold 0.25",
                "pc_hypre_boomeramg_no_CF",
            ]
        );

    public void ForgetAggregates() => hasLevels = false;

    public void ExpectNoStorage() => multigridSolvesLeft = Math.Max(multigridSolvesLeft, 1);

    public void Sync(SavedState state, string name)
    {
        state.Sync($"{name}.iterations", ref iterations);
        state.Sync($"{name}.multigrid", ref multigridSolvesLeft);
    }

    public void Prepare(NodeSet unknowns)
    {
        prepared = unknowns;
        isOutdated = true;
    }

    public void UpdateDiagonal() => isOutdated = true;

    public bool Solve(double[] rightSide, double[] answer, double tolerance)
    {
        NodeSet unknowns = prepared ?? throw new InvalidOperationException("Prepare comes before Solve.");
        double scale = Gather(rightSide, unknowns);
        bool isSolved = scale < LeastScale || (double.IsFinite(scale) && SolveScaled(unknowns, scale, tolerance));
        for (int row = 0; row < byRow.Length; row++)
        {
            if (unknowns.Contains(rows.Nodes[row]))
            {
                answer[rows.Nodes[row]] = scale < LeastScale ? 0 : scale * byRow[row];
            }
        }

        return isSolved;
    }

    /// <summary>Loads the right side, and returns the sum of its sizes over all the ranks.</summary>
    private double Gather(double[] rightSide, NodeSet unknowns)
    {
        double size = 0;
        for (int row = 0; row < byRow.Length; row++)
        {
            byRow[row] = unknowns.Contains(rows.Nodes[row]) ? rightSide[rows.Nodes[row]] : 0;
            size += Math.Abs(byRow[row]);
        }

        return halo.Ranks.Sum(size);
    }

    /// <summary>The right side is scaled so that no product of residuals can underflow.</summary>
    private bool SolveScaled(NodeSet unknowns, double scale, double tolerance)
    {
        if (halo.Ranks.Any(isOutdated))
        {
            rows.Load(unknowns);
            isOutdated = false;
        }

        System.Numerics.Tensors.TensorPrimitives.Divide(byRow, scale, byRow);
        rows.SetRightSide(byRow);
        bool isSolved = halo.WholeCount <= LargestSmallSystem
            ? Count(Direct.Solve(tolerance, 1))
            : Iterate(tolerance) || (halo.WholeCount <= LargestRescue && Count(Direct.Solve(tolerance, 1)));
        rows.GetSolution(byRow);
        return isSolved;
    }

    private bool Iterate(double tolerance)
    {
        if (multigridSolvesLeft == 0 && Count(Incomplete.Solve(tolerance, MostIluIterations)))
        {
            return true;
        }

        multigridSolvesLeft = multigridSolvesLeft == 0 ? MultigridSolves : multigridSolvesLeft - 1;
        if (hasLevels && Count(Multigrid.Solve(tolerance, MostStaleIterations, keepsPreconditioner: true)))
        {
            return true;
        }

        hasLevels = true;
        return Count(Multigrid.Solve(tolerance, MostMultigridIterations));
    }

    private bool Count((bool IsSolved, int Iterations) outcome)
    {
        iterations += outcome.Iterations;
        return outcome.IsSolved;
    }
}
