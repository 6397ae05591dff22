using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Suft3D.Calibration;

/// <summary>A parameter as estimated. Its errors are NaN if it is not free, or if the data cannot give them.</summary>
/// <param name="Parameter">Which.</param>
/// <param name="Value">The best.</param>
/// <param name="StandardError">By linear theory.</param>
/// <param name="Interval">Of 95 % confidence.</param>
/// <param name="Sensitivity">The root mean square change in the weighted residuals for one unit of search.</param>
internal sealed record Estimate(Parameter Parameter, double Value, double StandardError, (double Lower, double Upper) Interval, double Sensitivity);

/// <summary>How well the data determine the parameters, from the Jacobian at the best fit.</summary>
internal sealed class Uncertainty
{
    /// <summary>With its columns scaled to length 1, an eigenvalue of JᵀJ under this is a direction that the data do not see.</summary>
    private const double Unseen = 1e-9;

    private readonly FitProblem problem;
    private readonly FitState best;

    /// <summary>Its product with its transpose is the covariance in units of search. An unseen direction has a spread of about one unit.</summary>
    private readonly Matrix<double> spread;

    public Uncertainty(FitProblem problem, FitState best)
    {
        (this.problem, this.best) = (problem, best);
        (Parameter[] free, double[] values) = (problem.Free, problem.ValuesAt(best.Place));
        Matrix<double> jacobian = problem.Jacobian(best.Place, best.Residuals, isCentral: true);
        Vector<double> lengths = jacobian.ColumnNorms(2), sensitivities = jacobian.SubMatrix(0, best.Residuals.Length, 0, free.Length).ColumnNorms(2) / Math.Sqrt(best.Residuals.Length);
        bool[] isIdle = [.. sensitivities.Select(sensitivity => sensitivity <= 1e-7 * sensitivities.Maximum())];
        Matrix<double> scaling = Matrix<double>.Build.DenseDiagonal(free.Length, free.Length, k => lengths[k] <= 1e-7 * lengths.Maximum() ? 0 : 1 / lengths[k]), scaled = jacobian * scaling;
        Evd<double> directions = scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric);
        int[] unseen = [.. Enumerable.Range(0, free.Length).Where(k => directions.D[k, k] < Unseen)];
        int freedom = best.Residuals.Length - free.Length + unseen.Length;
        double error = freedom > 0 ? Math.Sqrt(best.Phi / freedom) : double.NaN;

        Matrix<double> axes = scaling * directions.EigenVectors, seen = axes.MapIndexed((_, k, share) => unseen.Contains(k) ? 0 : share / Math.Sqrt(directions.D[k, k]), Zeros.Include);
        Matrix<double> unitCovariance = seen.TransposeAndMultiply(seen), hidden = directions.EigenVectors.MapIndexed((_, k, share) => unseen.Contains(k) ? share : 0, Zeros.Include);
        hidden = hidden.TransposeAndMultiply(hidden);
        spread = axes.MapIndexed((row, k, share) => unseen.Contains(k) ? share / Math.Max(axes.Column(k).InfinityNorm(), 1e-300) : (freedom > 0 ? error : 0) * seen[row, k], Zeros.Include);

        double[] stretch = [.. free.Select((parameter, k) => hidden[k, k] > 1e-4 ? double.NaN : parameter.Stretch(parameter.FromSearch(best.Place[k])))];
        Covariance = unitCovariance.MapIndexed((i, j, entry) => error * error * entry * stretch[i] * stretch[j], Zeros.Include);
        Correlation = unitCovariance.MapIndexed((i, j, entry) => double.IsNaN(stretch[i] + stretch[j]) ? double.NaN : entry / Math.Sqrt(unitCovariance[i, i] * unitCovariance[j, j]), Zeros.Include);
        double student = freedom > 0 ? StudentT.InvCDF(0, 1, freedom, 0.975) : double.NaN;
        Estimates = [.. problem.Parameters.Select((parameter, index) => Array.IndexOf(free, parameter) is >= 0 and int k && student * Math.Sqrt(Covariance[k, k]) / stretch[k] is var reach
            ? new Estimate(parameter, values[index], Math.Sqrt(Covariance[k, k]), (parameter.FromSearch(best.Place[k] - reach), parameter.FromSearch(best.Place[k] + reach)), sensitivities[k])
            : new Estimate(parameter, values[index], double.NaN, (double.NaN, double.NaN), double.NaN))];

        int[] active = [.. Enumerable.Range(0, free.Length).Where(k => !isIdle[k])];
        Warnings =
        [
            .. free.Where((_, k) => isIdle[k]).Select(parameter => $"{parameter.Name} has no effect on the fit"),
            .. active.Select(i => string.Join(" and ", active.Where(j => Math.Abs(hidden[i, j]) > 1e-3).Select(j => free[j].Name))).Where(names => names.Length > 0).Distinct()
                .Select(names => $"the data cannot separate {names}"),
            .. from i in active
               from j in active
               where i < j && Math.Abs(Correlation[i, j]) > 0.995
               select $"the data barely separate {free[i].Name} and {free[j].Name}: their correlation is {Correlation[i, j]:F3}",
            .. free.Where((parameter, k) => best.Place[k] == parameter.ToSearch(parameter.Lower) || best.Place[k] == parameter.ToSearch(parameter.Upper)).Select(parameter => $"{parameter.Name} is at a bound"),
            .. freedom > 0 ? [] : (string[])["there are no more observations than parameters, so no errors can be given"],
        ];
    }

    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>Of the free parameters' values.</summary>
    public Matrix<double> Covariance { get; }

    public Matrix<double> Correlation { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Bodin's (2020) nonlinear method: random sets of parameters are each recalibrated until PHI is within 5 % of the best.
    /// Returns the values of those that get there, whatever the number of threads.
    /// </summary>
    public double[][] Sample(int count, int seed)
    {
        var normal = new Normal(new Random(seed));
        double[][] starts = [.. Enumerable.Range(0, count).Select(_ => (spread * Vector<double>.Build.Random(spread.ColumnCount, normal)).Zip(best.Place, (shift, at) => at + Math.Clamp(shift, -5, 5)).ToArray())];
        var search = new LevenbergMarquardt(problem with { Threads = 1 }) { GoodEnough = 1.05 * best.Phi, MostIterations = 30, Tolerance = 1e-4 };
        return [.. problem.Map(count, sample => search.Begin(starts[sample]) is { } start ? search.Continue(start) : null)
            .Where(found => found?.Phi <= search.GoodEnough).Select(found => problem.ValuesAt(found!.Place))];
    }
}
