using static Suft3D.Native.Petsc.PetscLibrary;

namespace Suft3D.Native.Petsc;

/// <summary>One of PETSc's solvers (KSP), on one matrix. It is set by options that begin with its name, and so can be changed through <c>PETSC_OPTIONS</c>.</summary>
internal sealed class KrylovMethod
{
    /// <summary>A residual that has grown by this factor has diverged.</summary>
    private const double Divergence = 1e6;

    private readonly PetscMatrix matrix;
    private readonly nint handle;
    private readonly Tolerating setTolerances;
    private readonly OfPair setReuse;
    private readonly OfTriple solve;
    private readonly Asking getIterations;
    private readonly Asking getReason;

    public KrylovMethod(PetscLibrary petsc, PetscMatrix matrix, string name, params string[] options)
    {
        this.matrix = matrix;
        setTolerances = petsc.Function<Tolerating>("KSPSetTolerances");
        setReuse = petsc.Function<OfPair>("KSPSetReusePreconditioner");
        solve = petsc.Function<OfTriple>("KSPSolve");
        getIterations = petsc.Function<Asking>("KSPGetIterationNumber");
        getReason = petsc.Function<Asking>("KSPGetConvergedReason");
        petsc.SetOptions(string.Join(' ', options.Select(option => $"-{name}_{option}")));
        Check(petsc.Function<Asking>("KSPCreate")(petsc.Communicator, out handle));
        Check(petsc.Function<OfText>("KSPSetOptionsPrefix")(handle, $"{name}_"));
        Check(petsc.Function<OfTriple>("KSPSetOperators")(handle, matrix.Handle, matrix.Handle));
        Check(petsc.Function<OfObject>("KSPSetFromOptions")(handle));
    }

    private delegate int Tolerating(nint solver, double relative, double absolute, double divergence, long mostIterations);

    /// <param name="tolerance">The factor by which the residual must fall.</param>
    /// <param name="mostIterations">It then gives up.</param>
    /// <param name="keepsPreconditioner">Whether that of an earlier matrix may serve.</param>
    public (bool IsSolved, int Iterations) Solve(double tolerance, int mostIterations, bool keepsPreconditioner = false)
    {
        Check(setTolerances(handle, tolerance, 0, Divergence, mostIterations));
        Check(setReuse(handle, keepsPreconditioner ? 1 : 0));
        Check(solve(handle, matrix.RightSide, matrix.Solution));
        Check(getIterations(handle, out nint iterations));
        Check(getReason(handle, out nint reason));

        // Both answers lie in the lower 32 bits.
        return (unchecked((int)reason) > 0, unchecked((int)iterations));
    }
}
