using MathNet.Numerics.Distributions;
using Suft3D.Calibration;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Verification;

/// <summary>Blind fits of up to four channels, to seeded curves of one to three with noise of known kinds.</summary>
public class NoisyCurveTests
{
    private const int Curves = 100;

    [Fact]
    [Verifies("Fitting", "100 curves of 60 readings, with 3 % noise correlated at 0.8", "The count 85 times; intervals cover 88 to 99 %")]
    public void TheCountAndTheIntervalsHoldUnderCorrelatedNoise() => AssertTrusted(new(Readings: 60, Proportional: 0.03, Correlation: 0.8, White: 5e-4));

    [Theory(Explicit = true)]
    [InlineData(200, 0.03, 0.9, 0, 0.003)]
    [InlineData(120, 0.05, 0.6, 0, 0.005)]
    [InlineData(100, 0.03, 0.9, 0.002, 0)]
    [InlineData(100, 0, 0, 0.01, 0)]
    [InlineData(600, 0.02, 0.97, 0.001, 0)]
    [Verifies("Fitting", "100 curves with each of five other noises, of 100 to 600 readings", "The count 85 times; intervals cover 88 to 99 %")]
    public void TheyHoldUnderOtherNoise(int readings, double proportional, double correlation, double white, double floor) =>
        AssertTrusted(new(readings, proportional, correlation, white, floor));

    /// <summary>With independent errors of one size, plain least squares is right too.</summary>
    [Fact]
    [Verifies("Fitting", "Least-squares intervals of mass, transit time and Péclet number, in 100 trials with white noise", "Cover 95 times")]
    public void LeastSquaresIntervalsCoverTheTruthUnderWhiteNoise()
    {
        var noise = new Noise(Readings: 60, Proportional: 0, Correlation: 0, White: 0.04);
        bool[][] trials = [.. Enumerable.Range(0, Curves).Select(seed => Trial(3 * seed, noise, new() { IsLeastSquares = true }, mostChannels: 1)!)];
        int[] covered = [.. Enumerable.Range(0, 3).Select(k => trials.Count(trial => trial[k]))];
        Expect.Report($"result: {string.Join(", ", covered)}");
        Assert.All(covered, count => Assert.InRange(count, 88, 99));
    }

    private static void AssertTrusted(Noise noise)
    {
        bool[][] right = [.. Enumerable.Range(0, Curves).Select(seed => Trial(seed, noise, new(), mostChannels: 4)).OfType<bool[]>()];
        bool[][] channels = [.. right.SelectMany(trial => trial.Chunk(3))];
        double[] covered = [.. Enumerable.Range(0, 3).Select(k => 100.0 * channels.Count(channel => channel[k]) / channels.Length)];
        Expect.Report($"result: {right.Length} times, {covered.Min():F0} to {covered.Max():F0} %");
        Assert.InRange(right.Length, 85, Curves);
        Assert.All(covered, share => Assert.InRange(share, 88, 99));
    }

    /// <summary>Whether each interval covers the truth. Null if the count is wrong.</summary>
    private static bool[]? Trial(int seed, Noise noise, ChannelControls controls, int mostChannels)
    {
        var random = new Random(seed);
        double[][] truth = RandomChannels(1 + (seed % 3), random);
        double[] times = [.. Enumerable.Range(1, noise.Readings).Select(k => 2.2 * truth[^1][1] * k / noise.Readings)];
        double[] exact = Array.ConvertAll(times, time => truth.Sum(path => path[0] * new AdvectionDispersionChannel(path[1], path[2]).Response(time)));
        var problem = new ChannelProblem(new(ChannelKind.All[0]), new CurveTarget(new(times, noise.AddTo(exact, random)))) { Controls = controls };
        var best = ChannelFit.Recommended(new ChannelFitter(problem).Fit(mostChannels));
        if (best.Paths.Length != truth.Length)
        {
            Expect.Report($"seed {seed}: {best.Paths.Length} channels for {truth.Length}");
            return null;
        }

        IReadOnlyList<Estimate> estimates = best.Assess(threads: 1)!.Estimates;
        return [.. truth.SelectMany(path => path).Zip(estimates, (value, estimate) => estimate.Interval.Lower <= value && value <= estimate.Interval.Upper)];
    }

    /// <summary>Each is 1.5 to 2.2 times as slow as the one before, so that some show only as shoulders.</summary>
    private static double[][] RandomChannels(int count, Random random)
    {
        double[][] paths = new double[count][];
        for (int k = 0; k < count; k++)
        {
            paths[k] = [Between(30, 120), k == 0 ? Between(8, 12) : paths[k - 1][1] * Between(1.5, 2.2), Between(25, 100)];
        }

        return paths;

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    /// <summary>The correlation is of neighbouring readings. The white noise and the correlated floor are shares of the peak.</summary>
    private sealed record Noise(int Readings, double Proportional, double Correlation, double White, double Floor = 0)
    {
        public double[] AddTo(double[] exact, Random random)
        {
            var normal = new Normal(random);
            double peak = exact.Max();
            double slow = normal.Sample();
            double[] noisy = new double[exact.Length];
            for (int k = 0; k < exact.Length; k++)
            {
                slow = (Correlation * slow) + (Math.Sqrt(1 - (Correlation * Correlation)) * normal.Sample());
                noisy[k] = exact[k] + (((Proportional * exact[k]) + (Floor * peak)) * slow) + (White * peak * normal.Sample());
            }

            return noisy;
        }
    }
}
