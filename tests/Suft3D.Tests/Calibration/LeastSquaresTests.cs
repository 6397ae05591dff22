using Suft3D.Calibration;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Tests.Calibration;

public class LeastSquaresTests
{
    private static readonly Parameter A = new("a", 1) { IsLog = false },
        B = new("b", 1) { IsLog = false };

    /// <summary>Through (0, 1), (1, 3), (2, 2) and (3, 5), the regression line is 1.1 + 1.1x, with a residual variance of 1.35.</summary>
    private static readonly FitProblem Line = new([A, B], v => [v[0] - 1, v[0] + v[1] - 3, v[0] + (2 * v[1]) - 2, v[0] + (3 * v[1]) - 5]);

    [Fact]
    public void AStraightLineHasItsTextbookErrors()
    {
        var uncertainty = new Uncertainty(Line, Solve(Line));
        Expect.SameCurve(
            [1.1, 1.1, Math.Sqrt(1.35 * 0.7), Math.Sqrt(1.35 / 5)],
            [.. uncertainty.Estimates.Select(estimate => estimate.Value), .. uncertainty.Estimates.Select(estimate => estimate.StandardError)],
            1e-5
        );
        Expect.Near(1.1 + (4.302653 * Math.Sqrt(1.35 / 5)), uncertainty.Estimates[1].Interval.Upper, 1e-5);
        Expect.Near(-1.5 / Math.Sqrt(3.5), uncertainty.Correlation[0, 1], 1e-6);
    }

    [Fact]
    public void BoundsFixingAndTiesHold()
    {
        Expect.SameCurve([2, 0.5], Values(Line with { Parameters = [A, B with { Start = 0.2, Upper = 0.5 }] }), 1e-5);
        Expect.SameCurve([0, 22.0 / 14], Values(Line with { Parameters = [A with { Start = 0, IsFixed = true }, B] }), 1e-5);
        Expect.SameCurve([2 * 44.0 / 54, 44.0 / 54], Values(Line with { Parameters = [A with { Start = 2, TiedTo = "b" }, B] }), 1e-5);
    }

    [Fact]
    public void RosenbrocksValleyIsFollowedPastFailedTrials() =>
        Expect.SameCurve([1, 1], Values(new([A with { Start = -1.2 }, B], v => v[1] < -0.05 ? null : [10 * (v[1] - (v[0] * v[0])), 1 - v[0]])), 1e-5);

    /// <summary>Only the product is measured. Truncation keeps the starting ratio, and each kind of regularisation picks its own.</summary>
    [Fact]
    public void AnUnseenDirectionIsLeftAloneOrRegularised()
    {
        var product = new FitProblem([new("a", 1), new("b", 4)], v => [Math.Log(v[0] * v[1] / 36)]);
        Expect.SameCurve([3, 12], Values(product), 1e-5);
        Expect.SameCurve(
            [6, 6],
            Values(product with { Parameters = [new("a", 1) { Group = "g" }, new("b", 4) { Group = "g" }], Regularization = 0.1 }),
            1e-5
        );
        Expect.SameCurve([9, 4], Values(product with { Parameters = [new("a", 1) { Preferred = 9 }, new("b", 4)], Regularization = 0.1 }), 1e-5);
    }

    [Fact]
    public void SamplesAreSeededAndWithinFivePercent()
    {
        FitState best = Solve(Line);
        double[][] samples = new Uncertainty(Line, best).Sample(40, seed: 7);
        Assert.Equal(samples, new Uncertainty(Line with { Threads = 3 }, best).Sample(40, seed: 7));
        Assert.Equal(40, samples.Select(sample => sample[0]).Distinct().Count());
        Assert.All(samples, sample => Assert.InRange(Line.Residuals(sample)!.Sum(residual => residual * residual), best.Phi - 1e-9, 1.05 * best.Phi));
    }

    [Fact]
    public void LimitsWeightsAndLogarithmsShapeTheResiduals()
    {
        var curve = new BreakthroughCurve([1, 2, 3], [0, 0, 3]) { Limits = [0.5, 0.5, 0], Weights = [1, 1, 2] };
        Assert.Equal([0, 0.25, 8], new CurveTarget(curve).Residuals(row => ((double[])[0.4, 0.75, 7])[row]));
        Assert.Equal(2 * Math.Log(2), new CurveTarget(curve, LogFloor: 1).Residual(2, 7), 1e-14);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(0, 0.7)]
    [InlineData(2, 0.7)]
    [InlineData(3, 0.7)]
    public void AChannelsSlopesAgreeWithDifferences(int kind, double duration)
    {
        double[] times = [.. Enumerable.Range(1, 30).Select(k => 0.2 * k)];
        var responses = new ChannelResponses(ChannelKind.All[kind]) { Retardation = 1.3, Decay = 0.2, Duration = duration, Dilution = time => 1 + time };
        int width = responses.Kind.Names.Length;
        double[][] paths = [((double[])[2, 1, 10, 0.3, 2])[..width], ((double[])[1, 3, 50, 0.8, 300])[..width]];
        var whitening = new Whitening(times, times, times, correlationTime: 1);
        FitProblem problem = new ChannelProblem(responses, new CurveTarget(new(times, times), LogFloor: 0.1)).At(paths, whitening, mostAmount: 2.5) with { Step = 1e-4 };
        double[] residuals = problem.Try(problem.StartingPoint)!;
        Expect.SameCurve(
            (problem with { Slopes = null }).Jacobian(problem.StartingPoint, residuals, isCentral: true).Enumerate(),
            problem.Jacobian(problem.StartingPoint, residuals, false).Enumerate(),
            1e-4
        );
    }

    private static FitState Solve(FitProblem problem) =>
        new LevenbergMarquardt(problem) { Tolerance = 1e-12 } is var search ? search.Continue(search.Begin(problem.StartingPoint)!) : null!;

    private static double[] Values(FitProblem problem) => problem.ValuesAt(Solve(problem).Parameters);
}
