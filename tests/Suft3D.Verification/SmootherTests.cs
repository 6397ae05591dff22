using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Suft3D.Calibration;
using Suft3D.Stochastic;

namespace Suft3D.Verification;

/// <summary>The ensemble smoother against exact posteriors, and on a field whose truth is known.</summary>
public sealed class SmootherTests : IDisposable
{
    private const string Aquifer = """
        version: 1
        units: {time: d}
        seed: 100
        mesh: {box: {x: {from: 0, to: 1000, cells: 100}, z: {from: 0, to: 1000, cells: 100}}}
        materials:
          chalk:
            conductivity: 10
            retention: {model: saturated, theta_s: 0.3}
            heterogeneity: {model: exponential, variance: 1, length: 150}
        flow:
          mode: steady
          boundaries:
            upstream: {where: xmin, head: 10}
            downstream: {where: xmax, head: 0}
        time: {end: 1}
        output: {series: {every: 1}, fields: none}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>With d = G·x + ε, the posterior has the covariance (C⁻¹ + GᵀG)⁻¹. The readings are fewer than the members, or more.</summary>
    [Theory]
    [InlineData(3, 1, 2000)]
    [InlineData(3, 6, 2000)]
    [InlineData(250, 4, 200)]
    [Verifies("Inversion", "The smoother on linear Gaussian problems", "Their exact posteriors")]
    public void ALinearProblemGetsItsExactPosterior(int readings, int iterations, int members)
    {
        Vector<double> priorMeans = Vector<double>.Build.Dense([1, -2, 30, 0.5]);
        Vector<double> priorDeviations = Vector<double>.Build.Dense([1, 0.5, 10, 2]);
        Matrix<double> model = Matrix<double>.Build.Dense(readings, 4, (row, k) => 3 * Math.Sin((1.0 + row) * (2 + k)) / priorDeviations[k]);
        Vector<double> data = model * (priorMeans + priorDeviations);
        Matrix<double> precision = Matrix<double>.Build.DenseOfDiagonalVector(priorDeviations.PointwisePower(-2));
        Matrix<double> covariance = (precision + model.TransposeThisAndMultiply(model)).Inverse();
        Vector<double> mean = covariance * ((precision * priorMeans) + model.TransposeThisAndMultiply(data));

        var prior = new PriorEnsemble([.. priorMeans.Select((centre, k) => Gaussian($"x{k}", centre, priorDeviations[k]))], [], Seed: 1);
        var smoother = new EnsembleSmoother(
            (_, scores, _) => ([.. model * Vector<double>.Build.Dense(prior.ValuesOf(scores))], null),
            outputs => [.. Vector<double>.Build.Dense(outputs) - data],
            iterations,
            Seed: 1
        );
        var state = new SmootherState(prior.Draw(members));
        Assert.True(smoother.Continue(state));

        double[][] found = Matrix<double>.Build.DenseOfColumnArrays(state.Members.Select(member => prior.ValuesOf(member.Scores))).ToRowArrays();
        double ofMeans = found.Select((x, i) => Math.Abs(x.Mean() - mean[i]) / Math.Sqrt(covariance[i, i] / members)).Max();
        double ofCovariances = covariance.EnumerateIndexed().Max(entry => Math.Abs(found[entry.Item1].Covariance(found[entry.Item2]) - entry.Item3) / StandardError(entry.Item1, entry.Item2));
        Expect.Report($"result: means within {ofMeans:F1} standard errors, and covariances within {ofCovariances:F1}");
        Assert.InRange(Math.Max(ofMeans, ofCovariances), 0, 3.5);

        double StandardError(int i, int j) => Math.Sqrt(((covariance[i, i] * covariance[j, j]) + (covariance[i, j] * covariance[i, j])) / members);
    }

    /// <summary>The truth is one more draw from the prior. 36 noisy heads are fitted, and 121 others, between and round them, are predicted.</summary>
    [Fact(Explicit = true)]
    [Verifies("Inversion", "The smoother on a field of 10,000 cells", "Heads that it has not seen")]
    public void AFieldPredictsHeadsThatItHasNotSeen()
    {
        Skill skill = EstimateField(truthSeed: 100);
        Expect.Report($"result: {skill}");
        Assert.InRange(skill.Error, 0, 0.5 * skill.PriorError);
        Assert.InRange(skill.Covered, 0.80, 0.97);
    }

    /// <summary>Neighbouring heads miss together, so one field's coverage is itself uncertain.</summary>
    [Fact(Explicit = true)]
    [Verifies("Inversion", "The smoother on six more fields, and on one with no localisation", "Heads that it has not seen")]
    public void OtherFieldsArePredictedAsWell()
    {
        Skill[] skills = [.. Enumerable.Range(101, 6).Select(seed => EstimateField(seed))];
        Skill unlocalized = EstimateField(100, "calibration.smoother.localization=false");
        Expect.Report(
            $"result: {100 * skills.Min(skill => skill.Covered):0} to {100 * skills.Max(skill => skill.Covered):0} % covered, {100 * skills.Average(skill => skill.Covered):0} % in all, "
                + $"and at worst {skills.Max(skill => skill.Error / skill.PriorError):F2} of the prior's error. Unlocalised, {unlocalized}"
        );
        Assert.All(skills, skill => Assert.InRange(skill.Error, 0, skill.PriorError));
        Assert.InRange(skills.Average(skill => skill.Covered), 0.80, 0.97);
    }

    private static Parameter Gaussian(string name, double mean, double deviation) =>
        new(name, mean) { IsLog = false, Prior = Distribution.Gaussian(mean, deviation, double.NegativeInfinity, double.PositiveInfinity) };

    private Skill EstimateField(int truthSeed, params string[] settings)
    {
        const double Noise = 0.05;
        (string Name, double X, double Z, bool IsFitted)[] wells =
        [
            .. from i in Enumerable.Range(0, 6) from j in Enumerable.Range(0, 6) select ($"fitted{i}_{j}", 100.0 + (160 * i), 100.0 + (160 * j), true),
            .. from i in Enumerable.Range(0, 11) from j in Enumerable.Range(0, 11) select ($"unseen{i}_{j}", 50.0 + (90 * i), 50.0 + (90 * j), false),
        ];
        string points = $"output.points={{{string.Join(", ", wells.Select(well => $"{well.Name}: [{well.X}, {well.Z}]"))}}}";
        Trial truth = Trial.Of(Aquifer, points, $"seed={truthSeed}");
        var random = new Numerics.RandomStream((ulong)truthSeed);
        string observed = string.Concat(wells.Select(well =>
        {
            double head = truth[$"{well.Name}.head"][^1] + (well.IsFitted ? Noise * random.Normal().X : 0);
            scratch.Write($"{well.Name}.csv", $"time [d],head [m]\n1,{head:F6}\n");
            return $"  {well.Name}.head: {{file: {well.Name}.csv, error: {Noise}, weight: {(well.IsFitted ? 1 : 0)}}}\n";
        }));
        string deck = scratch.Write("deck.yaml", $"{Aquifer}\nobserved:\n{observed}calibration: {{smoother: {{iterations: 4, fields: [materials.chalk.heterogeneity]}}}}");
        Terminal.Succeed(["calibrate", deck, "-o", scratch.PathOf("out"), .. settings.Append(points).SelectMany(setting => (string[])["--set", setting])]);
        Assert.Equal(10_000, (int)JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/calibration.json")))!["unknowns"]!);

        double[][] unseen = [.. File.ReadLines(scratch.PathOf("out/predictions.csv")).Select(line => line.Split(',')).Where(cells => cells[5] == "no").Select(cells => Array.ConvertAll(cells[6..13], double.Parse))];
        return new(
            unseen.Select(row => row[2] - row[0]).RootMeanSquare(),
            unseen.Select(row => row[5] - row[0]).RootMeanSquare(),
            unseen.Average(row => row[4] <= row[0] && row[0] <= row[6] ? 1 : 0)
        );
    }

    /// <summary>The RMS errors of the medians (m), and the share of heads within the posterior's 90 % bands.</summary>
    private sealed record Skill(double PriorError, double Error, double Covered)
    {
        public override string ToString() => $"an RMS error of {Error:F3} m against the prior's {PriorError:F2} m, and {100 * Covered:0} % within the 90 % bands";
    }
}
