using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using Suft3D.Numerics;
using Suft3D.Workers;

namespace Suft3D.Calibration;

/// <summary>
/// The ensemble smoother with multiple data assimilation (ES-MDA: Emerick and Reynolds 2013). It assimilates the data several times,
/// with their variance inflated by factors α whose reciprocals sum to 1. Each iteration runs every member once, however many parameters it has.
/// </summary>
/// <param name="Run">From a member's number and scores, and whether this is its last run, to its outputs or its failure. Several threads call it.</param>
/// <param name="Residuals">From a member's outputs, in standard deviations.</param>
/// <param name="Iterations">The number of updates.</param>
/// <param name="Seed">Of the noise that is added to the data.</param>
internal sealed record EnsembleSmoother(
    Func<int, double[], bool, (double[]? Outputs, string? Failure)> Run,
    Func<double[], double[]> Residuals,
    int Iterations,
    int Seed
)
{
    /// <summary>Fewer members have no covariance worth the name.</summary>
    public const int FewestMembers = 5;

    /// <summary>The scores from this one on are localised.</summary>
    public int FirstLocalized { get; init; } = int.MaxValue;

    public int Threads { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Told of each member's number when it has run, by one thread at a time. The state does not change meanwhile.</summary>
    public Action<int>? OnMember { get; init; }

    /// <summary>Told when all have.</summary>
    public Action? OnIteration { get; init; }

    /// <summary>Factors that fall geometrically from the first, which tempers a prior that is far from the data (Rafiee and Reynolds 2017).</summary>
    public static double[] Inflations(double first, int count)
    {
        if (count == 1 || first <= count + 1e-6)
        {
            return [.. Enumerable.Repeat<double>(count, count)];
        }

        double growth = Bisection.FindRoot(growth => Powers(growth).Sum() - first, 1, first, accuracy: 1e-9 * first, maxIterations: 2000);
        double[] weights = Powers(growth);
        return Array.ConvertAll(weights, weight => weights.Sum() / weight);

        double[] Powers(double growth) => [.. Enumerable.Range(0, count).Select(power => Math.Min(Math.Pow(growth, power), 2 * first))];
    }

    public double Phi(double[] outputs) => Residuals(outputs).Sum(residual => residual * residual);

    /// <summary>Goes on to the end. Returns false if too few members are left before that.</summary>
    public bool Continue(SmootherState state)
    {
        while (true)
        {
            RunPending(state);
            SmootherMember[] survivors = state.Survivors;
            if (survivors.Length < FewestMembers)
            {
                return false;
            }

            if (state.Phi.Count == state.Iteration)
            {
                state.Phi.Add(survivors.Select(member => Phi(member.Outputs!)).Median());
                OnIteration?.Invoke();
            }

            if (state.Iteration == Iterations)
            {
                return true;
            }

            double[][] residuals = Array.ConvertAll(survivors, member => Residuals(member.Outputs!));
            double inflation = Inflations(state.Phi[0] / residuals[0].Length, Iterations)[state.Iteration];
            var update = new KalmanUpdate(residuals, inflation, new RandomStream((ulong)Seed).Branch("noise").Branch(state.Iteration));
            update.Apply(Array.ConvertAll(survivors, member => member.Scores), FirstLocalized);
            Array.ForEach(survivors, member => member.Outputs = null);
            state.Iteration++;
        }
    }

    private void RunPending(SmootherState state)
    {
        int[] pending = [.. state.Members.Index().Where(entry => entry.Item is { Outputs: null, Failure: null }).Select(entry => entry.Index)];
        WorkerPool.ForEach(pending.Length, Threads, index => RunOne(pending[index]), Cancellation);

        void RunOne(int number)
        {
            SmootherMember member = state.Members[number];
            (double[]? outputs, string? failure) = Run(number, member.Scores, state.Iteration == Iterations);
            lock (pending)
            {
                member.Outputs = outputs;
                member.PriorOutputs = state.Iteration == 0 ? outputs : member.PriorOutputs;
                member.Failure = failure;
                OnMember?.Invoke(number);
            }
        }
    }
}
