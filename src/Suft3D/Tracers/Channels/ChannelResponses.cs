namespace Suft3D.Tracers.Channels;

/// <summary>The curves of one kind of channel in one tracer test. A path has its values in the order of <see cref="ChannelKind"/>.</summary>
internal sealed record ChannelResponses(ChannelKind Kind)
{
    /// <summary>Beyond so many terms of a Fourier sum, quadrature is quicker. An injection that lasts makes that an integral of integrals.</summary>
    private const int MostTerms = 8192;
    private const int MostTermsIfLasting = 131_072;

    /// <summary>Of a steady injection, or 0.</summary>
    public double Duration { get; init; }

    public double Retardation { get; init; } = 1;

    public double Decay { get; init; }

    /// <summary>The mean discharge over that at a time, where it varies. The channels then give the load, which the discharge dilutes.</summary>
    public Func<double, double>? Dilution { get; init; }

    /// <summary>At ascending times.</summary>
    public double[] Of(double[] path, double[] times)
    {
        Channel channel = Create(path);
        double[] unit = Invert(channel, times, 1)?[0] ?? ByQuadrature(channel, times);
        return Diluted(unit, path[0], times);
    }

    public double[] Total(IEnumerable<double[]> paths, double[] times)
    {
        double[] total = new double[times.Length];
        foreach (double[] path in paths)
        {
            System.Numerics.Tensors.TensorPrimitives.Add(total, Of(path, times), total);
        }

        return total;
    }

    /// <summary>In each of a path's values, so the first is the unit response.</summary>
    public double[][] SlopesOf(double[] path, double[] times)
    {
        Channel channel = Create(path);
        double[][] unit = Invert(channel, times, path.Length) ?? Analytic(channel, times, path.Length) ?? Differences(path, times);
        return [.. unit.Select((slopes, k) => Diluted(slopes, k == 0 ? 1 : path[0], times))];
    }

    /// <summary>The share of a channel's mass that would have passed by a time, but for decay.</summary>
    public double SharePassed(double[] path, double time) => (Create(path) with { Decay = 0 }).Response(time, [0, time], _ => 1);

    private Channel Create(double[] path) => Kind.Create(path) with { Retardation = Retardation, Decay = Decay };

    private double[][]? Invert(Channel channel, double[] times, int columns) =>
        Duration > 0 || channel is RetainingChannel ? FourierInversion.Invert(channel, Duration, times, columns, Duration > 0 ? MostTermsIfLasting : MostTerms) : null;

    private double[] ByQuadrature(Channel channel, double[] times)
    {
        Injection? pulse = Duration > 0 ? Injection.Pulse(Duration) : null;
        return Array.ConvertAll(times, time => pulse?.Response(channel, time) ?? channel.Response(time));
    }

    private double[][]? Analytic(Channel channel, double[] times, int count) =>
        Duration == 0 && Array.ConvertAll(times, channel.Slopes) is [not null, ..] rows
            ? [.. Enumerable.Range(0, count).Select(k => Array.ConvertAll(rows, row => row![k]))]
            : null;

    private double[][] Differences(double[] path, double[] times)
    {
        const double Step = 1e-6;
        double[] unit = ByQuadrature(Create(path), times);
        return [unit, .. Enumerable.Range(1, path.Length - 1).Select(Slope)];

        double[] Slope(int k)
        {
            double[] lowered = [.. path];
            lowered[k] *= 1 - Step;
            return [.. unit.Zip(ByQuadrature(Create(lowered), times), (value, lower) => (value - lower) / (Step * path[k]))];
        }
    }

    private double[] Diluted(double[] unit, double amount, double[] times)
    {
        for (int row = 0; row < unit.Length; row++)
        {
            unit[row] *= amount * (Dilution?.Invoke(times[row]) ?? 1);
        }

        return unit;
    }
}
