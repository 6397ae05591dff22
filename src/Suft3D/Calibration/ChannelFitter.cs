using Suft3D.Tracers;

namespace Suft3D.Calibration;

/// <summary>
/// Bodin's (2020) blind multistart: the most channels are fitted first, and then each in turn is taken away.
/// With an error model, each fit then alternates between the channels and the noise, which is generalised least squares.
/// </summary>
internal sealed class ChannelFitter(ChannelProblem problem, int threads = 1)
{
    private readonly ChannelControls controls = problem.Controls;
    private readonly ChannelGuesses guesses = new(problem);
    private readonly BreakthroughCurve curve = problem.Target.Curve;

    /// <summary>The best fit with each count of channels, from the fewest that the controls allow.</summary>
    public ChannelFit[] Fit(int mostChannels)
    {
        ChannelSearch pilot = Pilot();
        int fewest = Enumerable.Range(1, mostChannels).First(count => count >= controls.NumberedChannels && problem.FreeCount(count) > 0);
        var fits = new ChannelFit[mostChannels - fewest + 1];
        fits[^1] = Best(pilot, SpreadOut(mostChannels));
        for (int k = fits.Length - 2; k >= 0; k--)
        {
            fits[k] = Best(pilot, WithOneFewer(fits[k + 1]));
        }

        // A way back up mends any count that was left in a poor minimum.
        for (int k = 1; k < fits.Length; k++)
        {
            bool isExact = fits[k].Phi <= Math.Min(problem.PerfectPhi, fits[k - 1].Phi);
            fits[k] = isExact ? fits[k] : Better(fits[k], Best(Under(fits[k], pilot), WithOneMore(fits[k - 1], pilot)));
        }

        // The noise is now known from the richer fits, and may show a better way down.
        for (int k = fits.Length - 2; k >= 0 && !controls.IsLeastSquares; k--)
        {
            fits[k] = Better(fits[k], Best(Under(fits[k + 1], pilot), WithOneFewer(fits[k + 1])));
        }

        return Array.ConvertAll(fits, Finish);
    }

    /// <summary>The best fit near some channels.</summary>
    public ChannelFit FitFrom(double[][] start)
    {
        ChannelSearch pilot = Pilot();
        return Finish(WithErrorModel(pilot, pilot.From(start)));
    }

    private static double Objective(ChannelFit fit) => fit.Penalty + (fit.Noise is null ? fit.Phi : fit.Deviance);

    private static ChannelFit Better(ChannelFit one, ChannelFit other) => Objective(other) < Objective(one) ? other : one;

    private static ChannelSearch Under(ChannelFit fit, ChannelSearch search) => fit.Noise is null ? search : search with { Whitening = fit.Likelihood().WhiteningOf(fit.Noise) };

    private static ChannelFit WithNoise(ChannelFit fit, NoiseModel? start)
    {
        NoiseLikelihood likelihood = fit.Likelihood();
        NoiseModel noise = likelihood.Maximize(start);
        return fit with { Noise = noise, Deviance = likelihood.Deviance(noise) };
    }

    private static IEnumerable<double[][]> WithOneFewer(ChannelFit fit) => fit.Paths.Select(dropped => Array.FindAll(fit.Paths, path => path != dropped));

    private ChannelSearch Pilot()
    {
        // A target PHI starts from a weight at which a factor e costs a thousandth of it.
        double weight = controls is { TargetPhi: { } target, HasTikhonovTerms: true } ? Math.Sqrt(1e-3 * target) : controls.Regularization;
        var measured = new NoiseLikelihood(problem.Target, ReadingNoise.Smoothed(curve.Values));
        return new(problem, controls.IsLeastSquares ? null : measured.WhiteningOf(measured.Pilot), weight);
    }

    private ChannelFit Finish(ChannelFit fit) => controls is { TargetPhi: { } phi, HasTikhonovTerms: true } ? Regularize(fit, phi) : NearTheReadings(fit.WithKic(), fit.Noise);

    private ChannelFit Best(ChannelSearch search, IEnumerable<double[][]> starts) => WithErrorModel(search, search.Best([.. starts.SelectMany(InEachOrder)], threads));

    private ChannelFit WithErrorModel(ChannelSearch search, ChannelFit fit)
    {
        const int MostRounds = 5;
        const double LeastGain = 0.1;
        if (controls.IsLeastSquares || !double.IsFinite(fit.Phi))
        {
            return fit;
        }

        fit = WithNoise(fit, start: null);
        double gain = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && gain > LeastGain; round++)
        {
            ChannelFit next = WithNoise(Under(fit, search).From(fit.Paths), fit.Noise);
            gain = Objective(fit) - Objective(next);
            fit = Better(fit, next);
        }

        return fit;
    }

    /// <summary>Where the user has numbered the channels, each number is tried on each of them.</summary>
    private IEnumerable<double[][]> InEachOrder(double[][] paths) =>
        Enumerable.Range(0, controls.NumberedChannels > 0 ? paths.Length : 1).Select(first => (double[][])[.. paths[first..], .. paths[..first]]);

    /// <summary>Equation 20's peaks are well apart. Broader ones are tried too, which suit a smooth curve.</summary>
    private IEnumerable<double[][]> SpreadOut(int count) =>
        from sharpness in (double[])[15, 5, 2]
        let perWidth = sharpness * count / (problem.Late - problem.Early)
        select Enumerable.Range(0, count).Select(k => guesses.At(double.Lerp(problem.Early, problem.Late, (k + 0.5) / count), perWidth, 1)).ToArray();

    /// <summary>A faint channel is added where the fit falls shortest.</summary>
    private double[][][] WithOneMore(ChannelFit fewer, ChannelSearch pilot)
    {
        double[] residuals = problem.Residuals(fewer.Paths);
        double[] misses = pilot.Whitening?.Apply(residuals) ?? residuals;
        double gap = curve.Times.Index().Where(row => row.Item > 0).MinBy(row => misses[row.Index]).Item;
        return [[.. fewer.Paths, guesses.At(gap, 10 / gap, 0.05)], [.. fewer.Paths, guesses.At(gap, 30 / gap, 1e-4)]];
    }

    /// <summary>
    /// A model that cannot follow the curve leaves a smooth misfit. The likelihood takes that for noise like a random walk, under which only
    /// the curve's slopes count and its height goes free. Such a fit keeps its criteria, and takes its channels from plain least squares.
    /// </summary>
    private ChannelFit NearTheReadings(ChannelFit fit, NoiseModel? noise)
    {
        // Field noise is a few per cent, and does not outlast half the peak.
        const double MostProportional = 0.2;
        const double LongestMemory = 0.5;

        // Of the curve's root mean square.
        const double MostExtraMisfit = 0.02;
        if (noise is null || (noise.Proportional < MostProportional && noise.CorrelationTime < LongestMemory * curve.Area() / curve.Peak))
        {
            return fit;
        }

        var search = new ChannelSearch(problem, null, fit.Regularization * Math.Sqrt(fit.Phi / problem.Readings));
        ChannelFit plain = search.Best([fit.Paths, .. SpreadOut(fit.Paths.Length).SelectMany(InEachOrder)], threads);
        double size = Math.Sqrt(problem.Target.Residuals(_ => 0).Sum(residual => residual * residual));
        return Math.Sqrt(fit.Phi) - Math.Sqrt(plain.Phi) > MostExtraMisfit * size
            ? (fit with { Paths = plain.Paths, Phi = plain.Phi }).WithKic() with { Kic = fit.Kic, LeavesMisfit = true }
            : fit;
    }

    /// <summary>The greatest weight of Tikhonov's terms at which PHI stays within its target, as in PEST, by bisection of its logarithm.</summary>
    private ChannelFit Regularize(ChannelFit fit, double target)
    {
        const int Halvings = 14;
        const double Range = 1e4;
        double low = fit.Regularization / Range;
        double high = fit.Regularization * Range;
        fit = new ChannelSearch(problem, null, low).From(fit.Paths);
        for (int k = 0; k < Halvings && fit.Phi <= target; k++)
        {
            double middle = Math.Sqrt(low * high);
            ChannelFit trial = new ChannelSearch(problem, null, middle).From(fit.Paths);
            (low, high) = trial.Phi <= target ? (middle, high) : (low, middle);
            fit = trial.Phi <= target ? trial : fit;
        }

        return fit;
    }
}
