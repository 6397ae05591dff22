using System.Numerics.Tensors;

namespace Suft3D.Calibration;

/// <summary>Keeps the channels' amounts within a total, by scaling the free ones together. Unlike a penalty, that is exact, and does not stiffen the search.</summary>
/// <param name="parameters">Of all the channels.</param>
/// <param name="width">How many each has. Its amount comes first.</param>
/// <param name="most">The total.</param>
internal sealed class AmountLimit(IReadOnlyList<Parameter> parameters, int width, double most)
{
    private readonly int[] free = [.. Enumerable.Range(0, parameters.Count).Where(k => k % width == 0 && parameters[k].IsFree)];
    private readonly double room = most - parameters.Where((parameter, k) => k % width == 0 && !parameter.IsFree).Sum(parameter => parameter.Start);

    /// <summary>The paths that some values stand for.</summary>
    public double[][] Apply(double[] values)
    {
        double factor = Factor(values);
        double[] limited = [.. values];
        Array.ForEach(free, k => limited[k] *= factor);
        return [.. limited.Chunk(width)];
    }

    /// <summary>Turns slopes in the paths' values into slopes in the values as they were before the limit.</summary>
    public double[][] Chain(double[] values, double[][] slopes)
    {
        double factor = Factor(values);
        if (factor == 1)
        {
            return slopes;
        }

        double total = free.Sum(k => values[k]);
        double[] mean = new double[slopes[0].Length];
        Array.ForEach(free, k => TensorPrimitives.MultiplyAdd(slopes[k], values[k] / total, mean, mean));
        foreach (int k in free)
        {
            slopes[k] = [.. slopes[k].Zip(mean, (own, shared) => factor * (own - shared))];
        }

        return slopes;
    }

    private double Factor(double[] values) => free.Sum(k => values[k]) is var total && total > room ? Math.Max(room, 0) / total : 1;
}
