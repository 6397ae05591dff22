namespace Suft3D.Tracers.Cleaning;

/// <summary>Concentration against an instrument's signal, from standard solutions.</summary>
internal sealed class StandardCurve
{
    /// <summary>A straight line serves if it misses no standard by more than this share.</summary>
    private const double MostMiss = 0.03;

    private readonly double[] signals;
    private readonly double[] concentrations;

    public StandardCurve(IEnumerable<(double Concentration, double Signal)> standards)
    {
        IGrouping<double, double>[] levels = [.. standards.GroupBy(standard => standard.Concentration, standard => standard.Signal).OrderBy(level => level.Key)];
        concentrations = Array.ConvertAll(levels, level => level.Key);
        signals = Array.ConvertAll(levels, level => level.Average());
        if (levels.Length < 2 || signals.Zip(signals.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            throw new ModelException("a calibration needs two concentrations or more, a blank included, and a signal that rises with them");
        }

        // Standards span decades, so each is judged by its own size, and a blank by the weakest's.
        double[] sizes = Array.ConvertAll(concentrations, level => level > 0 ? level : concentrations[1]);
        double[] line = MathNet.Numerics.Fit.PolynomialWeighted(signals, concentrations, Array.ConvertAll(sizes, size => 1 / (size * size)), 1);
        double[] onLine = Array.ConvertAll(signals, signal => line[0] + (line[1] * signal));
        IsLine = onLine.Select((value, k) => Math.Abs(value - concentrations[k]) / sizes[k]).Max() <= MostMiss;
        Strongest = concentrations[^1];
        concentrations = IsLine ? onLine : concentrations;
    }

    /// <summary>Otherwise it joins the standards by straight pieces.</summary>
    public bool IsLine { get; }

    public double Strongest { get; }

    /// <summary>Beyond the standards, the nearest piece goes on.</summary>
    public double At(double signal)
    {
        int upper = Math.Clamp(signals.Count(standard => standard < signal), 1, signals.Length - 1);
        return double.Lerp(concentrations[upper - 1], concentrations[upper], (signal - signals[upper - 1]) / (signals[upper] - signals[upper - 1]));
    }
}
