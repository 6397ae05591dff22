using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Calibration;

/// <summary>Channels to start from, for a search or for a fit by eye.</summary>
internal sealed class ChannelGuesses(ChannelProblem problem)
{
    /// <summary>A channel's time over its width, which gives a Péclet number of 64.</summary>
    private const double Sharpness = 8;

    private readonly BreakthroughCurve curve = problem.Target.Curve;

    /// <summary>A channel that peaks near a time, at a share of the curve's height there.</summary>
    public double[] At(double time, double perWidth, double share)
    {
        double age = Math.Max(time - (0.5 * problem.Responses.Duration), 0.25 * time);
        double[] path = [1, age / problem.Responses.Retardation, Math.Clamp(Math.Pow(age * perWidth, 2), 2, 1e5), .. problem.Extras.Select(extra => extra.Start)];
        double height = Math.Max(curve.Values[curve.Times.Index().MinBy(row => Math.Abs(row.Item - time)).Index], ChannelProblem.StrongShare * curve.Peak);
        return [share * height / Math.Max(problem.Responses.Of(path, [time])[0], 1e-200), .. path[1..]];
    }

    /// <summary>One that makes up the largest shortfall of some others.</summary>
    public double[] Further(double[][] paths)
    {
        double[] fitted = problem.Fitted(paths);
        double[] smoothed = ReadingNoise.Smoothed(curve.Values);
        int row = Enumerable.Range(0, fitted.Length).Where(row => curve.Times[row] > 0).MaxBy(row => smoothed[row] - fitted[row]);
        double share = Math.Clamp((smoothed[row] - fitted[row]) / Math.Max(smoothed[row], ChannelProblem.StrongShare * curve.Peak), ChannelProblem.StrongShare, 1);
        return At(curve.Times[row], Sharpness / curve.Times[row], share);
    }

    /// <summary>One with the transit time, the Péclet number and the height of a channel of another model.</summary>
    public double[] Like(double[] path, ChannelResponses other)
    {
        double[] unit = [1, path[1], path[2], .. problem.Extras.Select(extra => extra.Start)];
        double amount = other.Of(path, curve.Times).Max() / problem.Responses.Of(unit, curve.Times).Max();
        return [amount > 0 && double.IsFinite(amount) ? amount : path[0], .. unit[1..]];
    }
}
