using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Fitting;
using Suft3D.Numerics;
using Suft3D.Tracers;
using Suft3D.Workbench.State;
using Suft3D.Workers;

namespace Suft3D.Workbench.Studies;

/// <summary>Asks the library for samples of a fit's parameters, and for the band of their curves.</summary>
internal static class Sampling
{
    private const int FewestSamples = 10;
    private const int MostSamples = 10_000;

    /// <summary>So many rows of a curve are enough for a chart.</summary>
    private const int MostRows = 1000;

    /// <param name="work">One that is fitted.</param>
    /// <param name="estimates">Of its fit.</param>
    /// <param name="watch">Of the job.</param>
    /// <param name="threads">For the samples' curves.</param>
    /// <param name="charts">Of the fit.</param>
    /// <param name="curvesAt">For some values of the parameters, the simulated curve of each chart.</param>
    public static UncertaintyAnalysis Analyse(Work work, EstimateFiles estimates, Watch watch, int threads, Chart[] charts, Func<double[], (double[] X, double[] Y)[]> curvesAt)
    {
        int count = Study.Count(work, Setting.Samples, FewestSamples, MostSamples);
        int seed = Study.Count(work, Setting.Seed, 0, int.MaxValue);
        Uncertainty uncertainty = estimates.Uncertainty;
        bool recalibrates = work[Setting.Recalibrates] is not null;
        watch.Tell(recalibrates ? $"Recalibrating {count} samples" : "Drawing samples", null);
        double[][] samples = (recalibrates ? uncertainty.Sample(count, seed) : uncertainty.DrawLinear(count, seed)) ?? [];
        (double[] X, double[] Y)[][] curves = CurvesOf(samples, curvesAt, watch, threads);
        string[] warnings =
        [
            .. estimates.Warnings,
            .. samples.Length == 0 && !recalibrates ? ["linear theory gives no samples where a parameter is not determined; hold it, or recalibrate each sample"] : Array.Empty<string>(),
            .. curves.Length < samples.Length ? [$"{samples.Length - curves.Length} of the samples fail to run, and are not in the band"] : Array.Empty<string>(),
        ];
        string method = recalibrates ? $"{samples.Length} of {count} samples came within 5 % of the best PHI." : $"{samples.Length} samples are drawn by linear theory.";
        (int Index, Estimate Item)[] free = [.. uncertainty.Estimates.Index().Where(entry => entry.Item.Parameter.IsFree)];
        return new(
            work.FitBasis,
            [$"{method} The band holds 90 % of their curves, with no noise added.", estimates.Errors],
            [.. estimates.Rows()],
            Array.ConvertAll(free, entry => entry.Item.Parameter.Name),
            uncertainty.Correlation.ToRowArrays(),
            Array.ConvertAll(free, entry => Array.ConvertAll(samples, sample => estimates.Scale(entry.Item.Parameter) * sample[entry.Index])),
            curves.Length < 2 ? [] : [.. charts.Select((chart, k) => WithBand(chart, Array.ConvertAll(curves, sample => new BreakthroughCurve(sample[k].X, sample[k].Y))))],
            warnings
        );
    }

    private static (double[] X, double[] Y)[][] CurvesOf(double[][] samples, Func<double[], (double[] X, double[] Y)[]> curvesAt, Watch watch, int threads)
    {
        var curves = new (double[] X, double[] Y)[]?[samples.Length];
        int done = 0;
        WorkerPool.ForEach(samples.Length, threads, RunOne, watch.Cancellation);
        return [.. curves.OfType<(double[] X, double[] Y)[]>()];

        void RunOne(int sample)
        {
            try
            {
                curves[sample] = curvesAt(samples[sample]);
            }
            catch (Exception error) when (error is InputException or ModelException)
            {
                curves[sample] = null;
            }

            watch.Tell($"Running the samples: {Interlocked.Increment(ref done)} of {samples.Length}", null);
        }
    }

    /// <summary>A profile's chart is turned on its side, and has lines for the edges of its band.</summary>
    private static Chart WithBand(Chart chart, BreakthroughCurve[] curves)
    {
        double[] places = Decimation.Of(curves[0].Times, MostRows);
        Band[] bands = Array.ConvertAll(places, place => Band.Of(curves.Select(curve => curve.NearestAt(place))));
        double[] lower = Array.ConvertAll(bands, band => band.Lower);
        double[] upper = Array.ConvertAll(bands, band => band.Upper);
        Trace[] band = chart.IsDownward
            ? [new("5 %", lower, places, Stroke.Dashed) { Colour = 0 }, new("95 %", upper, places, Stroke.Dashed) { Colour = 0 }]
            : [new("90 % band", places, lower, Stroke.Band) { Upper = upper, Colour = 0 }];
        IEnumerable<Trace> kept = chart.Traces.Where(trace => trace.Stroke != Stroke.Dashed).Select(trace => trace with { X = Decimation.Of(trace.X, MostRows), Y = Decimation.Of(trace.Y, MostRows) });
        return chart with { Traces = [.. kept, .. band] };
    }
}
