namespace Suft3D.IO.Charts;

/// <summary>Even bins over a range of values.</summary>
internal sealed class Histogram(double least, double most)
{
    private const int Bins = 20;

    /// <summary>Values that are all alike still get bins of some width.</summary>
    private readonly double width = Math.Max(most - least, (1e-9 * Math.Abs(least)) + 1e-300) / Bins;

    /// <summary>How many of some values lie in each bin, with each counted by a weight. Those beyond the range are left out.</summary>
    public Trace Of(string name, IEnumerable<double> values, Stroke stroke = Stroke.Bars, double weight = 1)
    {
        double[] counts = new double[Bins];
        foreach (double value in values.Where(value => value >= least && value <= most))
        {
            counts[Math.Min((int)((value - least) / width), Bins - 1)] += weight;
        }

        return new(name, [.. counts.Select((_, bin) => least + ((bin + 0.5) * width))], counts, stroke);
    }
}
