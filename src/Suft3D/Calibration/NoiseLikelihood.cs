using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;
using Suft3D.Tracers;

namespace Suft3D.Calibration;

/// <summary>A reading's error: e = √(Floor² + (Proportional·C)²)·z + White·n. z is correlated in time, n is not, and both are standard normal.</summary>
internal sealed record NoiseModel(double Floor, double Proportional, double CorrelationTime, double White)
{
    public double[] Logarithms => [Math.Log(Floor), Math.Log(Proportional), Math.Log(CorrelationTime), Math.Log(White)];

    public static NoiseModel FromLogarithms(double[] values) => new(Math.Exp(values[0]), Math.Exp(values[1]), Math.Exp(values[2]), Math.Exp(values[3]));
}

/// <summary>The likelihood of a curve's residuals about a fitted one, as a function of its <see cref="NoiseModel"/>.</summary>
internal sealed class NoiseLikelihood
{
    /// <summary>No reading is good to this share of the peak, so a closer fit earns no further channel.</summary>
    private const double FinestShare = 1e-4;

    /// <summary>The error of a reading that is over the instrument's range, as a share of it.</summary>
    private const double OverRangeError = 0.1;

    /// <summary>As a share of the record. What lasts longer is a drift, and no noise.</summary>
    private const double LongestMemory = 0.5;

    private readonly double[] times;

    /// <summary>The fitted curve, in the residuals' units. NaN marks a reading with no weight.</summary>
    private readonly double[] sizes;

    /// <summary>What rounding and censoring add.</summary>
    private readonly double[] knownVariances;

    private readonly int weighted;
    private readonly double largest;
    private readonly double interval;

    public NoiseLikelihood(CurveTarget target, double[] fitted)
    {
        BreakthroughCurve curve = target.Curve;
        times = curve.Times;
        Residuals = target.Residuals(row => fitted[row]);
        sizes = [.. fitted.Select((value, row) => target.Scale(row, value) is > 0 and double scale ? scale * Math.Abs(value) : double.NaN)];
        weighted = sizes.Count(double.IsFinite);
        largest = target.Residuals(_ => 0).Max(Math.Abs);
        interval = (times[^1] - times[0]) / (times.Length - 1);
        double rounding = ReadingNoise.RoundingError(curve.Values);
        knownVariances = [.. fitted.Select((value, row) => Square(FinestShare * largest) + Square(target.Scale(row, value) * Math.Max(rounding, CensoringError(curve, row))))];
    }

    public double[] Residuals { get; }

    /// <summary>Errors that grow with the curve and are independent. It guides the search before there are residuals to learn from.</summary>
    public NoiseModel Pilot => new(Floor: 0.003 * largest, Proportional: 0.03, CorrelationTime: 1e-3 * interval, White: 0);

    public Whitening WhiteningOf(NoiseModel noise)
    {
        double[] scales = new double[sizes.Length];
        double[] variances = new double[sizes.Length];
        for (int row = 0; row < sizes.Length; row++)
        {
            bool counts = !double.IsNaN(sizes[row]);
            scales[row] = counts ? Math.Sqrt(Square(noise.Floor) + Square(noise.Proportional * sizes[row])) : 0;
            variances[row] = counts ? knownVariances[row] + Square(noise.White) : 1;
        }

        return new(times, scales, variances, noise.CorrelationTime);
    }

    /// <summary>-2·ln L, less a constant.</summary>
    public double Deviance(NoiseModel noise)
    {
        Whitening whitening = WhiteningOf(noise);
        return Deviance(whitening, whitening.Apply(Residuals));
    }

    /// <summary>-2·ln L under a whitening, given the residuals that it makes.</summary>
    public double Deviance(Whitening whitening, double[] whitened) => whitening.LogDeterminant + whitened.Sum(Square) - weighted;

    /// <summary>The noise of greatest likelihood.</summary>
    public NoiseModel Maximize(NoiseModel? start) => Minimize(Deviance, start is null ? Starts() : [start]);

    /// <summary>The best of the searches from some starts.</summary>
    public NoiseModel Minimize(Func<NoiseModel, double> objective, NoiseModel[] starts) => starts.Select(start => Search(objective, start)).MinBy(objective)!;

    /// <summary>The nearest noise that the record can show.</summary>
    public NoiseModel WithinBounds(NoiseModel noise) =>
        new(
            Math.Clamp(noise.Floor, 0.1 * FinestShare * largest, largest),
            Math.Clamp(noise.Proportional, 0.1 * FinestShare, 1),
            Math.Clamp(noise.CorrelationTime, 0.1 * interval, Math.Max(LongestMemory * (times[^1] - times[0]), interval)),
            Math.Clamp(noise.White, 0.1 * FinestShare * largest, largest)
        );

    /// <summary>From the residuals where the curve is low and where it is high: once with a short memory, and once with a long one.</summary>
    public NoiseModel[] Starts()
    {
        int[] rows = [.. Enumerable.Range(0, sizes.Length).Where(row => double.IsFinite(sizes[row])).OrderBy(row => sizes[row])];
        int quarter = Math.Max(rows.Length / 4, 1);
        double floor = Math.Max(rows[..quarter].Select(row => Residuals[row]).RootMeanSquare(), FinestShare * largest);
        double share = Math.Max(rows[^quarter..].Select(row => Residuals[row] / (sizes[row] + floor)).RootMeanSquare(), FinestShare);
        return [new(0.7 * floor, share, 0.5 * interval, 0.7 * floor), new(0.7 * floor, share, 5 * interval, 0.5 * floor)];
    }

    private static double Square(double value) => value * value;

    /// <summary>A reading under a limit lies anywhere between that and zero.</summary>
    private static double CensoringError(BreakthroughCurve curve, int row) =>
        curve.IsOverRange?[row] == true ? OverRangeError * curve.Values[row] : (curve.Limits?[row] ?? 0) / Math.Sqrt(3);

    /// <summary>Nelder and Mead's search, on logarithms.</summary>
    private NoiseModel Search(Func<NoiseModel, double> objective, NoiseModel start)
    {
        const int MostTrials = 400;

        // The search's tolerance is relative, so an offset makes it one of about 0.02 in the deviance.
        const double Offset = 1e4;
        const double Tolerance = 1e-6;
        double first = objective(start);
        (NoiseModel Noise, double Value) best = (start, first);
        Vector<double> place = Vector<double>.Build.Dense(start.Logarithms);
        try
        {
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Try), place, Vector<double>.Build.Dense(place.Count, 0.7), Tolerance, MostTrials);
        }
        catch (MaximumIterationsException)
        {
            // The best trial so far serves.
        }

        return best.Noise;

        double Try(Vector<double> logarithms)
        {
            NoiseModel noise = WithinBounds(NoiseModel.FromLogarithms([.. logarithms]));
            double value = objective(noise);
            best = value < best.Value ? (noise, value) : best;
            return double.IsFinite(value) ? value - first + Offset : double.MaxValue;
        }
    }
}
