using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Stochastic;

namespace Suft3D.Verification;

public class StochasticTests
{
    private const string Block = """
        version: 1
        mesh: {box: {x: {from: 0, to: 80, cells: 40}, y: {from: 0, to: 80, cells: 40}, z: {from: 0, to: 20, cells: 40}}}
        materials: {rock: {conductivity: 1e-5, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {inlet: {where: xmin, head: 31}, outlet: {where: xmax, head: 30}}}
        time: {end: 1}
        """;

    private static readonly Rainfall Rain = new(new(0.25, Year: 365), new(12, Year: 365));
    private static readonly SoilMoistureBucket Bucket = new(Rain, 60, new(4, Year: 365));

    /// <summary>Over four seeds of 64,000 cells. The first axis runs along y, so the lengths along x, y and z are 4, 8 and 1 m.</summary>
    [Theory]
    [InlineData("exponential", 1)]
    [InlineData("gaussian", 2)]
    [Verifies("Random fields and weather", "Variance and variograms along three axes, over four fields", "The covariance")]
    public void AFieldHasItsVarianceAndVariogram(string model, int power)
    {
        double[][] fields = [.. Enumerable.Range(1, 4).Select(seed => LogConductivity(model, seed))];
        Expect.Near(2, fields.SelectMany(field => field).Average(value => value * value), 0.05);
        Assert.Equal(0, fields.SelectMany(field => field).Average(), 0.1);
        (int Stride, double Lengths)[] axes = [(1, 2.0 / 4), (40, 2.0 / 8), (1600, 0.5 / 1)];
        var lags = from axis in axes from lag in (int[])[1, 2, 4, 8] select (axis.Stride, Cells: lag, Lengths: lag * axis.Lengths);
        Expect.SameCurve(
            lags.Select(lag => 2 * (1 - Math.Exp(-Math.Pow(lag.Lengths, power)))),
            lags.Select(lag =>
                fields.Average(field =>
                    Enumerable
                        .Range(0, field.Length)
                        .Where(cell => (cell / lag.Stride % 40) + lag.Cells < 40)
                        .Average(cell => 0.5 * Math.Pow(field[cell] - field[cell + (lag.Cells * lag.Stride)], 2))
                )
            ),
            0.05
        );
    }

    [Fact]
    [Verifies("Random fields and weather", "Upscaled layers", "Arithmetic and harmonic means")]
    public void UpscaledLayersGiveTheArithmeticAndHarmonicMeans()
    {
        double[] layers = [1e-3, 2e-6, 5e-5, 1e-7, 3e-4, 1e-5, 7e-6, 2e-4];
        using var scratch = new Scratch();
        string file = scratch.Write("fine.csv", "x,y,z,K [m/s]\n" + string.Concat(layers.Select((k, layer) => $"0,0,{2.5 * (layer + 0.5)},{k}\n")));
        string[] coarse =
        [
            "mesh.box={x: [0, 30, 80], y: [0, 80], z: [0, 10, 20]}",
            $"materials.rock.heterogeneity={{model: grid, file: '{file}', upscale: 4}}",
        ];
        Expect.Near(layers.Mean() * 80 * 20 / 80, Trial.Of(Block, coarse)["inlet.flow"][^1], 1e-9);
        Expect.Near(
            layers.HarmonicMean() * 80 * 80 / 20,
            Trial.Of(Block, [.. coarse, "flow.boundaries.inlet.where=top", "flow.boundaries.outlet.where=bottom"])["inlet.flow"][^1],
            1e-9
        );
    }

    /// <summary>A score is ln(K/conductivity) over the standard deviation, so four given cells in series conduct as their harmonic mean.</summary>
    [Fact]
    public void AFieldTakesItsGivenScores()
    {
        double[] scores = [1.25, -0.5, 0.75, -1.5];
        using var scratch = new Scratch();
        string file = scratch.Write("scores.csv", "x,y,z,score\n" + string.Concat(scores.Select((score, cell) => $"{20 * cell + 10},40,10,{score}\n")));
        Trial trial = Trial.Of(
            Block,
            "mesh.box={x: {from: 0, to: 80, cells: 4}, y: [0, 80], z: [0, 20]}",
            $"materials.rock.heterogeneity={{model: gaussian, variance: 4, length: 2000, scores: {{file: '{file}'}}}}"
        );
        Expect.Near(scores.Select(score => 1e-5 * Math.Exp(2 * score)).HarmonicMean() * 20, trial["inlet.flow"][^1], 1e-6);
    }

    /// <summary>Keller and Dykhne: a plane checkerboard conducts as the geometric mean of its two squares.</summary>
    [Fact]
    [Verifies("Random fields and weather", "An upscaled checkerboard", "The geometric mean")]
    public void AnUpscaledCheckerboardGivesTheGeometricMean()
    {
        Vector3D factors = new Upscaling().Factors(default, new(1, 0, 1), 16, new(1, 1, 1), place => place.X < 0.5 == place.Z < 0.5 ? 2 : 0.5);
        Expect.SameCurve([1, 1], [factors.X, factors.Z], 0.03);
    }

    /// <summary>Storms come as a Poisson process, so the moisture just before them is a fair sample of all times.</summary>
    [Fact]
    [Verifies("Random fields and weather", "The bucket's histogram over 400,000 storms", "Equation 7 of Zeqiraj (2022)")]
    public void TheBucketsHistogramIsEquationSeven()
    {
        (double Time, double Moisture, double Leakage)[] storms = [.. Bucket.Simulate(0.5, seed: 1).Take(400_000)];
        double[] moisture = [.. storms.Zip(storms.Skip(1), (last, next) => last.Moisture * Math.Exp(-(next.Time - last.Time) * 4 / 60))];
        (double a, double b) = (0.25 * 60 / 4, 60.0 / 12);
        double[] exact =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(bin =>
                    (SpecialFunctions.GammaLowerRegularized(a, b * (bin + 1) / 20) - SpecialFunctions.GammaLowerRegularized(a, b * bin / 20))
                    / SpecialFunctions.GammaLowerRegularized(a, b)
                ),
        ];
        Expect.SameCurve(exact, Enumerable.Range(0, 20).Select(bin => moisture.Count(x => (int)(20 * x) == bin) / (double)moisture.Length), 0.02);
        Expect.SameCurve(
            exact,
            Enumerable.Range(0, 20).Select(bin => Integrate.GaussLegendre(Bucket.SteadyDensity, bin / 20.0, (bin + 1) / 20.0, 32)),
            1e-9
        );
        Expect.Near((a / b) - (Math.Pow(b, a - 1) * Math.Exp(-b) / SpecialFunctions.GammaLowerIncomplete(a, b)), Bucket.SteadyMean, 1e-10);
    }

    [Fact]
    public void TheMeanEquationHasItsTwoExactLimits()
    {
        Expect.Near(Bucket.SteadyMean, Bucket.MeanMoisture(400, 0), 1e-6);
        SoilMoistureBucket deep = Bucket with { Storage = 6000, Evapotranspiration = new(30, Year: 365) };
        Expect.Near(0.1 + ((0.3 - 0.1) * Math.Exp(-100 * 30.0 / 6000)), deep.MeanMoisture(100, 0.3), 1e-6);
    }

    [Fact]
    [Verifies("Random fields and weather", "The bucket's mean equation through the seasons", "4,000 histories")]
    public void TheMeanEquationFollowsTheSeasons()
    {
        var bucket = new SoilMoistureBucket(Rain with { Frequency = new(0.25, 0.8, 0, 365) }, 60, new(4, 0.6, 180, 365));
        double[] days = [20, 90, 180, 270, 360];
        Expect.SameCurve(
            days.Select(day =>
                Enumerable
                    .Range(0, 4000)
                    .Average(seed =>
                    {
                        (double time, double moisture, _) = bucket
                            .Simulate(0.2, seed)
                            .TakeWhile(storm => storm.Time < day)
                            .LastOrDefault((0, 0.2, 0));
                        return moisture * Math.Exp(-Integrate.GaussLegendre(bucket.Evapotranspiration.At, time, day, 16) / 60);
                    })
            ),
            days.Select(day => bucket.MeanMoisture(day, 0.2)),
            0.05
        );
    }

    /// <summary>What leaks is the rain less what evaporates, λ·α - ETmax·x̄.</summary>
    [Theory]
    [InlineData("model: storms", 3)]
    [InlineData("model: bucket, storage: 60 mm, evapotranspiration: 4 mm/d", double.NaN)]
    public void RandomWeatherRechargesAtItsMeanRate(string keys, double millimetresADay)
    {
        Trial run = Trial.Of(
            Block,
            "mesh.box={z: [0, 20]}",
            "time.end=400 yr",
            "flow.mode=transient",
            "flow.initial=steady",
            $"flow.boundaries={{top: {{where: top, flux: {{{keys}, frequency: 0.25 1/d, depth: 12 mm, interval: 30 d}}}}, base: {{where: bottom, head: 30}}}}"
        );
        double mean = (double.IsNaN(millimetresADay) ? 3 - (4 * Bucket.SteadyMean) : millimetresADay) / 1000 / 86400;
        Expect.Near(mean, run["top.volume"][^1] / run["time"][^1], 0.05);
        Expect.Near(mean, run["top.flow"][0], 0.06);
    }

    private static double[] LogConductivity(string model, int seed)
    {
        GroundModel ground = Trial.ReadGround(
            Block,
            $"seed={seed}",
            $"materials.rock.heterogeneity={{model: {model}, variance: 2, length: [8, 4, 1], azimuth: 0}}"
        );
        using var team = new WorkTeam(1);
        return Array.ConvertAll(ground.Discretize(team).Conductivities.ByCell!, k => Math.Log(k.Xx / 1e-5));
    }
}
