using Suft3D.Materials.Laws;

namespace Suft3D.Calibration;

/// <summary>Fits a retention law to water contents against suction (m), from many starts.</summary>
internal sealed record RetentionFitter(string Model, Func<double, Parameter[]> Shape, Func<double[], RetentionLaw> Create)
{
    /// <summary>A shape starts from a suction at which the soil may begin to drain. Its values follow θr and θs.</summary>
    public static IReadOnlyList<RetentionFitter> All { get; } =
    [
        new("van-genuchten", entry => [Alpha("alpha", 1 / entry), Exponent("n", 1.5)], v => new VanGenuchten(v[0], v[1], v[2], v[3])),
        new(
            "brooks-corey",
            entry => [new("air_entry", entry, 1e-4, 1e3), new("lambda", 0.4, 0.01, 20)],
            v => new BrooksCorey(v[0], v[1], v[2], v[3])
        ),
        new("gardner", entry => [Alpha("alpha", 1 / entry)], v => new Gardner(v[0], v[1], v[2])),
        new(
            "durner",
            entry =>
                [
                    new("families[0].share", 0.4, 0.001, 0.999),
                    Alpha("families[0].alpha", 1 / entry),
                    Exponent("families[0].n", 2),
                    Alpha("families[1].alpha", 0.02 / entry),
                    Exponent("families[1].n", 1.3),
                ],
            v => new Durner(v[0], v[1], [new(v[2], v[3], v[4]), new(1 - v[2], v[5], v[6])])
        ),
        new(
            "bimodal",
            entry =>
                [
                    new("matrix.theta_s", double.NaN, 0.001, 1),
                    Alpha("matrix.alpha", 0.01 / entry),
                    Exponent("matrix.n", 1.2),
                    Alpha("fissures.alpha", 1 / entry),
                    new("junction", 5 * entry, 1e-4, 1e3),
                ],
            v =>
                v[2] > v[0]
                    ? new Bimodal(v[0], v[1], (v[2], v[3], v[4]), v[5], v[6])
                    : throw new ModelException("the matrix holds less than the residual water")
        ),
    ];

    /// <summary>Null if no start gives a law at all.</summary>
    public (FitProblem Problem, FitState Best)? Fit(double[] suctions, double[] contents, int threads)
    {
        (double wettest, double driest, double least) = (contents.Max(), contents.Min(), suctions.Where(suction => suction > 0).Min());
        FitProblem[] problems =
        [
            .. from step in Enumerable.Range(0, 12)
            from matrixShare in (double[])[0.4, 0.8]
            let shape = Shape(least * Math.Pow(suctions.Max() / least, step / 12.0))
            select new FitProblem(
                [
                    new("theta_r", 0.5 * driest, 0, driest) { IsLog = false, IsFixed = driest == 0 },
                    new("theta_s", wettest, 0.5 * (driest + wettest), 1),
                    .. shape.Select(parameter =>
                        double.IsNaN(parameter.Start) ? parameter with { Start = double.Lerp(driest, wettest, matrixShare) } : parameter
                    ),
                ],
                Residuals
            ),
        ];
        return (problems[0] with { Threads = threads })
            .Map<(FitProblem, FitState Best)?>(problems.Length, k =>
                new LevenbergMarquardt(problems[k]) is var search && search.Begin(problems[k].StartingPoint) is { } start
                    ? (problems[k], search.Continue(start))
                    : null
            )
            .MinBy(fit => fit?.Best.Phi);

        double[]? Residuals(double[] values)
        {
            try
            {
                RetentionLaw law = Create(values);
                return [.. suctions.Zip(contents, (suction, content) => law.ResidualWater + law.At(-suction).Drainable - content)];
            }
            catch (ModelException)
            {
                return null;
            }
        }
    }

    private static Parameter Alpha(string name, double start) => new(name, start, 1e-6, 1e5);

    private static Parameter Exponent(string name, double start) => new(name, start, 1.01, 30);
}
