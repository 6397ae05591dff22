using System.Numerics.Tensors;
using Suft3D.Numerics;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Calibration;

/// <summary>Channels to start from, for a search or for a fit by eye.</summary>
internal sealed class ChannelGuesses(ChannelProblem problem)
{
    private const int MostRows = 300;
    private const int MostPlaces = 40;

    /// <summary>A channel's time over its width. Its Péclet number is the square.</summary>
    private static readonly double[] Sharpnesses = [4, 7, 12];

    private readonly BreakthroughCurve curve = problem.Target.Curve;

    /// <summary>A channel that peaks near a time, at a share of the curve's height there.</summary>
    public double[] At(double time, double perWidth, double share)
    {
        double age = Math.Max(time - (0.5 * problem.Responses.Duration), 0.25 * time);
        double[] path = [1, age / problem.Responses.Retardation, Math.Clamp(Math.Pow(age * perWidth, 2), 2, 1e5), .. problem.Extras.Select(extra => extra.Start)];
        double height = Math.Max(curve.Values[curve.Times.Index().MinBy(row => Math.Abs(row.Item - time)).Index], ChannelProblem.StrongShare * curve.Peak);
        return [share * height / Math.Max(problem.Responses.Of(path, [time])[0], 1e-200), .. path[1..]];
    }

    /// <summary>Of channels at many times and of three widths, the one that takes most from the misfit of some others: a step of matching pursuit.</summary>
    public double[] Further(double[][] paths)
    {
        double[] fitted = problem.Fitted(paths);
        int[] rows = Decimation.Of([.. Enumerable.Range(0, fitted.Length).Where(row => curve.Times[row] > 0)], MostRows);
        double[] times = Array.ConvertAll(rows, row => curve.Times[row]);
        double[] shortfall = Array.ConvertAll(rows, row => curve.Values[row] - fitted[row]);
        double[] places = [.. Decimation.Of(times, MostPlaces), times[TensorPrimitives.IndexOfMax<double>(shortfall)]];
        return places.SelectMany(time => Sharpnesses.Select(sharpness => Scaled(At(time, sharpness / time, 1)))).MaxBy(trial => trial.Gain).Path;

        (double[] Path, double Gain) Scaled(double[] path)
        {
            double[] response = problem.Responses.Of(path, times);
            double overlap = TensorPrimitives.Dot<double>(response, shortfall);
            double size = TensorPrimitives.SumOfSquares<double>(response);
            double share = Math.Clamp(overlap / size, ChannelProblem.StrongShare, 1);
            return ([share * path[0], .. path[1..]], share * ((2 * overlap) - (share * size)));
        }
    }

    /// <summary>One with the transit time, the Péclet number and the height of a channel of another model.</summary>
    public double[] Like(double[] path, ChannelResponses other)
    {
        double[] unit = [1, path[1], path[2], .. problem.Extras.Select(extra => extra.Start)];
        double amount = other.Of(path, curve.Times).Max() / problem.Responses.Of(unit, curve.Times).Max();
        return [amount > 0 && double.IsFinite(amount) ? amount : path[0], .. unit[1..]];
    }
}
