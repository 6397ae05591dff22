using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Suft3D.Calibration;

/// <summary>A search after some iterations. A search that is taken up from it goes on as it would have.</summary>
/// <param name="Parameters">The free parameters, in units of search.</param>
/// <param name="Residuals">The measurements' residuals there.</param>
/// <param name="Damping">Marquardt's λ, as a share of the largest eigenvalue.</param>
/// <param name="Iterations">So far.</param>
/// <param name="Stalls">The iterations in a row that have gained little.</param>
internal sealed record FitState(double[] Parameters, double[] Residuals, double Damping = 1e-2, int Iterations = 0, int Stalls = 0)
{
    /// <summary>The sum of the squared weighted residuals.</summary>
    public double Phi { get; } = Residuals.Sum(residual => residual * residual);

    public bool HasConverged => Stalls >= 3;
}

/// <summary>Levenberg-Marquardt least squares within bounds, on a truncated singular value decomposition.</summary>
internal sealed record LevenbergMarquardt(FitProblem Problem)
{
    /// <summary>No step moves a parameter further, in units of search.</summary>
    private const double LongestStep = 1;

    public int MostIterations { get; init; } = 100;

    /// <summary>An iteration that lowers the objective by less than this share has gained little.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Directions whose singular values are under this share of the largest are left alone.</summary>
    public double Truncation { get; init; } = 1e-7;

    /// <summary>The search ends as soon as PHI is this low.</summary>
    public double GoodEnough { get; init; }

    public Action<FitState>? OnIteration { get; init; }

    /// <summary>Null if the model fails there.</summary>
    public FitState? Begin(double[] place) => Problem.Try(place = Problem.Bounded(place)) is { } residuals ? new FitState(place, residuals) : null;

    /// <summary>A saved search, unless another release gave it other residuals. It then starts afresh from the same place.</summary>
    public FitState Resume(FitState saved) =>
        Begin(saved.Parameters) is { } now && !now.Residuals.SequenceEqual(saved.Residuals) ? now with { Iterations = saved.Iterations } : saved;

    public FitState Continue(FitState state)
    {
        while (!state.HasConverged && state.Iterations < MostIterations)
        {
            state = state.Phi <= GoodEnough ? state with { Stalls = int.MaxValue } : Iterate(state);
            OnIteration?.Invoke(state);
        }

        return state;
    }

    /// <summary>
    /// A parameter on its bound may have switched off another, as a mobile fraction of 1 does the exchange, and left the search on a saddle.
    /// It is then held a little inside while the others settle, and let go. Returns the better of the two fits.
    /// </summary>
    public FitState LeaveSaddle(FitState state)
    {
        Dictionary<string, Parameter> narrowed = Problem
            .Free.Zip(state.Parameters)
            .Where(entry => entry.First.IsOnBound(entry.Second))
            .ToDictionary(
                entry => entry.First.Name,
                entry =>
                    entry.Second == entry.First.ToSearch(entry.First.Lower)
                        ? entry.First with
                        {
                            Lower = entry.First.FromSearch(entry.Second + 0.2),
                        }
                        : entry.First with
                        {
                            Upper = entry.First.FromSearch(entry.Second - 0.2),
                        }
            );
        if (
            narrowed.Count == 0
            || Problem.Jacobian(state.Parameters, state.Residuals, isCentral: false).ColumnNorms(2) is var slopes
                && slopes.Minimum() > 1e-7 * slopes.Maximum()
        )
        {
            return state;
        }

        LevenbergMarquardt free = this with { OnIteration = null },
            held =
                free with
                {
                    Problem = Problem with
                    {
                        Parameters = [.. Problem.Parameters.Select(parameter => narrowed.GetValueOrDefault(parameter.Name, parameter))],
                    },
                };
        return
            held.Begin(state.Parameters) is { } inside
            && held.Continue(inside) is var settled
            && free.Continue(new FitState(settled.Parameters, settled.Residuals)) is var other
            && Problem.Objective(other) < Problem.Objective(state)
            ? other with
            {
                Iterations = state.Iterations + settled.Iterations + other.Iterations,
            }
            : state;
    }

    /// <summary>A step goes only halfway to a distant bound. On a bound a model often loses a process, and with it the slopes that lead back.</summary>
    private double[] ShortOfBounds(double[] place, Vector<double> step) =>
        [
            .. Problem
                .Bounded(place.Zip(step, (at, change) => at + change))
                .Select((end, k) => end != place[k] + step[k] && Math.Abs(end - place[k]) > 0.02 ? 0.5 * (place[k] + end) : end),
        ];

    /// <summary>Once progress slows, differences are central and ever longer, since their error or the model's roughness may be what holds it up.</summary>
    private FitState Iterate(FitState state)
    {
        Matrix<double> jacobian = (Problem with { Step = Math.ScaleB(Problem.Step, 2 * state.Stalls) }).Jacobian(
            state.Parameters,
            state.Residuals,
            isCentral: state.Stalls > 0
        );
        Vector<double> downhill = -jacobian.TransposeThisAndMultiply(
            Vector<double>.Build.Dense([.. state.Residuals, .. Problem.Penalties(state.Parameters)])
        );

        // A parameter that is pressed against its bound sits this iteration out.
        foreach ((int column, double pressed) in Problem.Bounded(state.Parameters.Select((at, k) => at + (1e-9 * Math.Sign(downhill[k])))).Index())
        {
            if (pressed == state.Parameters[column] && downhill[column] != 0)
            {
                jacobian.ClearColumn(column);
                downhill[column] = 0;
            }
        }

        Evd<double> directions = jacobian.TransposeThisAndMultiply(jacobian).Evd(Symmetricity.Symmetric);
        (Vector<double> squares, Vector<double> pull) = (directions.D.Diagonal(), directions.EigenVectors.TransposeThisAndMultiply(downhill));
        (double before, double largest, double damping) = (
            Problem.Objective(state),
            squares.Maximum(),
            state.Stalls > 0 ? Math.Min(state.Damping, 1e-3) : state.Damping
        );
        for (int attempt = 0; attempt < 8 && largest > 0; attempt++, damping *= Math.ScaleB(2, attempt))
        {
            Vector<double> step;
            while (
                (
                    step =
                        directions.EigenVectors
                        * pull.MapIndexed(
                            (k, along) => squares[k] > Truncation * Truncation * largest ? along / (squares[k] + (damping * largest)) : 0
                        )
                ).InfinityNorm() > LongestStep
            )
            {
                damping *= 2;
            }

            // A failed trial is rejected as a poor one is.
            if (Begin(ShortOfBounds(state.Parameters, step)) is { } trial && Problem.Objective(trial) is var after && after < before)
            {
                return trial with
                {
                    Damping = Math.Max(damping / (attempt == 0 ? 6 : 1.5), 1e-16),
                    Iterations = state.Iterations + 1,
                    Stalls = before - after < Tolerance * before ? state.Stalls + 1 : 0,
                };
            }
        }

        return state with
        {
            Iterations = state.Iterations + 1,
            Stalls = state.Stalls + 1,
        };
    }
}
