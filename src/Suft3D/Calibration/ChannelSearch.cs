using Suft3D.Workers;

namespace Suft3D.Calibration;

/// <summary>Local searches for channels, under one weighting of the residuals and of Tikhonov's terms.</summary>
internal sealed record ChannelSearch(ChannelProblem Problem, Whitening? Whitening, double Regularization)
{
    /// <summary>A search that stands just inside the limit on the amounts can still move away from it.</summary>
    private const double JustInside = 1 - 1e-9;

    /// <summary>Every start gets a short search, and only the best of them a long one.</summary>
    public ChannelFit Best(double[][][] starts, int threads)
    {
        var found = new (ChannelFit Fit, double Objective)[starts.Length];
        WorkerPool.ForEach(starts.Length, threads, k => found[k] = Search(starts[k], iterations: 20, tolerance: 1e-3), Problem.Cancellation);
        return From(found.MinBy(each => each.Objective).Fit.Paths);
    }

    public ChannelFit From(double[][] start) => Search(start, iterations: 100, tolerance: 1e-4).Fit;

    private (ChannelFit Fit, double Objective) Search(double[][] start, int iterations, double tolerance)
    {
        double most = Problem.Kind.HasMass ? Problem.Controls.MostAmount : double.PositiveInfinity;
        FitProblem problem = Problem.At(start, Whitening, most) with { Regularization = Regularization };
        var search = new LevenbergMarquardt(problem)
        {
            GoodEnough = Regularization > 0 ? 0 : Whitening is null ? 1e-9 * Problem.PerfectPhi : 1e-7,
            MostIterations = iterations,
            Tolerance = tolerance,
            OnIteration = state => Problem.OnIteration?.Invoke(PathsAt(state)),
        };
        if (search.Begin(problem.StartingPoint) is not { } first)
        {
            return (new(Problem, start, double.PositiveInfinity), double.PositiveInfinity);
        }

        FitState state = search.Continue(first);
        double[][] paths = PathsAt(state);
        double penalty = problem.Penalties(state.Parameters).Sum(term => term * term);
        double phi = Whitening is null ? state.Phi : Problem.Residuals(paths).Sum(residual => residual * residual);
        paths = Problem.Controls.NumberedChannels > 0 ? paths : [.. paths.OrderBy(path => path[1])];
        return (new(Problem, paths, phi) { Regularization = Regularization, Penalty = penalty }, state.Phi + penalty);

        double[][] PathsAt(FitState reached) => new AmountLimit(problem.Parameters, start[0].Length, JustInside * most).Apply(problem.ValuesAt(reached.Parameters));
    }
}
