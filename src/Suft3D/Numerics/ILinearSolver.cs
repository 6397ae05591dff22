namespace Suft3D.Numerics;

/// <summary>Solves some rows of one matrix, again and again as its values change.</summary>
internal interface ILinearSolver
{
    /// <summary>A direct solve counts as one.</summary>
    long Iterations { get; }

    /// <summary>Whether leaving out the rows where nothing happens would save it nothing.</summary>
    bool TakesAllRows { get; }

    /// <summary>Call at each time step. Aggregates then never outlive a step, and a resumed run repeats an unbroken one exactly.</summary>
    void ForgetAggregates();

    /// <summary>With no storage on its diagonal, a large system is beyond incomplete LU, and trying that would only take time and memory.</summary>
    void ExpectNoStorage();

    void Sync(SavedState state, string name);

    /// <summary>Takes the matrix's values, for the unknowns in a set. The others count as zero. The values must stay until the last solve.</summary>
    void Prepare(NodeSet rows);

    /// <summary>The same as <see cref="Prepare"/>, when only the diagonal has changed since, and not by much.</summary>
    void UpdateDiagonal();

    /// <summary>
    /// Solves until the residual has fallen by the factor <paramref name="tolerance"/>. Both arrays are indexed by node,
    /// and without sites may be the same one. Returns false, with its best answer, if it cannot.
    /// </summary>
    bool Solve(double[] rightSide, double[] answer, double tolerance);
}
