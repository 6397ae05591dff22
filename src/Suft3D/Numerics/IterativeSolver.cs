namespace Suft3D.Numerics;

/// <summary>Solves a large system by BiCGStab with incomplete LU while that needs few iterations, and by multigrid when it needs many.</summary>
internal sealed class IterativeSolver
{
    private const int MostMultigridIterations = 150;
    private const int MultigridRestart = 6;

    /// <summary>Incomplete LU gets this many iterations for each factor of ten asked of it, about the cost of multigrid.</summary>
    private const int IterationsPerDigit = 25;
    private const int LeastDigits = 2;

    /// <summary>After incomplete LU has proved slow, so many solves go straight to multigrid.</summary>
    private const int MultigridSpell = 12;

    /// <summary>Aggregates are kept while multigrid needs no more iterations than this for each factor of ten.</summary>
    private const int CyclesPerDigit = 4;

    private readonly SlicedLu factors;
    private readonly BiCgStab krylov;
    private readonly PackedMatrix packed;
    private readonly IncompleteLu smoother;
    private readonly Multigrid multigrid;
    private LinearSystem system;
    private bool factorsAreReady;
    private bool multigridIsReady;
    private bool aggregatesFit;
    private int multigridSolvesLeft;

    public IterativeSolver(WorkTeam team)
    {
        factors = new SlicedLu(team);
        krylov = new BiCgStab(factors, team);
        packed = new PackedMatrix(team);
        smoother = new IncompleteLu(packed, team);
        multigrid = new Multigrid(packed, smoother, MultigridRestart, team);
    }

    /// <summary>The coming solves that go straight to multigrid.</summary>
    public ref int MultigridSolvesLeft => ref multigridSolvesLeft;

    public void ForgetAggregates() => aggregatesFit = false;

    /// <summary>Each method reads the system when it is first needed.</summary>
    public void Prepare(LinearSystem next)
    {
        system = next;
        factorsAreReady = false;
        multigridIsReady = false;
    }

    /// <summary>Call when only the matrix's diagonal has changed, and not by much.</summary>
    public void UpdateDiagonal()
    {
        multigridIsReady = false;
        if (factorsAreReady)
        {
            factors.UpdateDiagonal(system);
        }
    }

    /// <summary>Adds to <paramref name="x"/> until <paramref name="r"/>, whose norm is <paramref name="start"/>, has fallen by a factor. Both are by row.</summary>
    public bool Improve(double[] x, double[] r, double start, double tolerance, ref long iterations)
    {
        double target = tolerance * start;
        double digits = -Math.Log10(tolerance);
        if (multigridSolvesLeft == 0)
        {
            if (ImproveByFactors(x, r, target, (int)(IterationsPerDigit * Math.Max(LeastDigits, digits)), ref iterations))
            {
                return true;
            }

            multigridSolvesLeft = MultigridSpell;
            if (!double.IsFinite(Sums.OfMagnitudes(r.AsSpan(0, system.Rows.Count))))
            {
                return false;
            }
        }

        multigridSolvesLeft--;
        PrepareMultigrid();
        long before = iterations;
        bool isSolved = multigrid.Improve(x, r, target, MostMultigridIterations, ref iterations);
        aggregatesFit = iterations - before <= CyclesPerDigit * digits;
        if (isSolved)
        {
            return true;
        }

        multigridSolvesLeft = 0;
        return ImproveByFactors(x, r, target, 2 * MostMultigridIterations, ref iterations);
    }

    private bool ImproveByFactors(double[] x, double[] r, double target, int mostIterations, ref long iterations)
    {
        if (!factorsAreReady)
        {
            factors.Factor(system);
            factorsAreReady = true;
        }

        return krylov.Improve(x, r, target, mostIterations, ref iterations);
    }

    private void PrepareMultigrid()
    {
        if (!multigridIsReady)
        {
            aggregatesFit &= packed.Pack(system.Matrix, system.Rows);
            smoother.Factor();
            multigrid.SetUp(aggregatesFit);
            multigridIsReady = true;
        }
    }
}
