using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Suft3D.Numerics;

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
    /// <summary>With J's columns scaled to length 1, an eigenvalue of JᵀJ under this is a direction that the data do not see.</summary>
    private const double Unseen = 1e-9;

    /// <summary>A parameter whose slopes are under this share of the largest has no effect.</summary>
    private const double Idle = 1e-7;

    /// <summary>A flat prior counts as a normal one whose deviation is so many times its range. Its bounds do the rest.</summary>
    private const double FlatWidth = 10;

    private readonly FitProblem problem;
    private readonly FitState best;
    private readonly Parameter[] free;
    private readonly Vector<double> sensitivities;

    /// <summary>The projection onto the unseen directions.</summary>
    private readonly Matrix<double> hidden;

    /// <summary>Its product with its transpose is the covariance in units of search. An unseen direction has a spread of one unit.</summary>
    private readonly Matrix<double> spread;

    /// <summary>The observations, less the directions that they determine.</summary>
    private readonly int freedom;

    /// <param name="problem">What was fitted.</param>
    /// <param name="best">The fit.</param>
    /// <param name="widening">For each free parameter, a factor on its error.</param>
    public Uncertainty(FitProblem problem, FitState best, double[]? widening = null)
    {
        (this.problem, this.best, free) = (problem, best, problem.Free);
        Matrix<double> jacobian = problem.Jacobian(best.Parameters, best.Residuals, isCentral: true);
        sensitivities = jacobian.SubMatrix(0, best.Residuals.Length, 0, free.Length).ColumnNorms(2) / Math.Sqrt(best.Residuals.Length);

        foreach ((int column, Parameter flat) in free.Index().Where(entry => entry.Item.Prior is { Bell: null }))
        {
            double slope = 1 / (FlatWidth * (flat.ToSearch(flat.Upper) - flat.ToSearch(flat.Lower)));
            jacobian = jacobian.InsertRow(jacobian.RowCount, Vector<double>.Build.Dense(free.Length, k => k == column ? slope : 0));
        }

        Vector<double> lengths = jacobian.ColumnNorms(2);
        Matrix<double> scaling = Matrix<double>.Build.DenseOfDiagonalVector(
            lengths.Map(length => length <= Idle * lengths.Maximum() ? 0 : 1 / length)
        );
        Matrix<double> scaled = jacobian * scaling;
        Evd<double> directions = scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric);
        bool[] isSeen = [.. directions.D.Diagonal().Select(square => square >= Unseen)];
        freedom = best.Residuals.Length - isSeen.Count(seen => seen);
        double error = problem.HasPriors ? 1 : freedom > 0 ? Math.Sqrt(best.Phi / freedom) : double.NaN;

        Matrix<double> axes = scaling * directions.EigenVectors;
        Matrix<double> seenAxes = ScaleColumns(axes, k => isSeen[k] ? 1 / Math.Sqrt(directions.D[k, k]) : 0);
        seenAxes.MapIndexedInplace((k, _, entry) => entry * (widening?[k] ?? 1));
        Matrix<double> unseenAxes = ScaleColumns(axes, k => isSeen[k] ? 0 : 1 / Math.Max(axes.Column(k).InfinityNorm(), 1e-300));
        spread = ((double.IsNaN(error) ? 0 : error) * seenAxes) + unseenAxes;
        hidden = ScaleColumns(directions.EigenVectors, k => isSeen[k] ? 0 : 1).TransposeAndMultiply(directions.EigenVectors);

        Matrix<double> unit = seenAxes.TransposeAndMultiply(seenAxes).MapIndexed((i, j, entry) => entry * Stretch(i) * Stretch(j), Zeros.Include);
        Covariance = unit.Map(entry => error * error * entry, Zeros.Include);
        Correlation = unit.MapIndexed((i, j, entry) => entry / Math.Sqrt(unit[i, i]) / Math.Sqrt(unit[j, j]), Zeros.Include);
        Estimates = [.. problem.Parameters.Zip(problem.ValuesAt(best.Parameters), Estimate)];
        Warnings = [.. FindWarnings()];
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
        double[][] starts =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    (spread * Vector<double>.Build.Random(spread.ColumnCount, normal))
                        .Zip(best.Parameters, (shift, at) => at + Math.Clamp(shift, -5, 5))
                        .ToArray()
                ),
        ];
        var search = new LevenbergMarquardt(problem with { Threads = 1 })
        {
            GoodEnough = 1.05 * best.Phi,
            MostIterations = 30,
            Tolerance = 1e-4,
        };
        return
        [
            .. problem
                .Map(count, sample => search.Begin(starts[sample]) is { } start ? search.Continue(start) : null)
                .Where(found => found?.Phi <= search.GoodEnough)
                .Select(found => problem.ValuesAt(found!.Parameters)),
        ];
    }

    /// <summary>Draws of every parameter's value from the posterior of linear theory, within the bounds. Null if some have no error.</summary>
    public double[][]? DrawLinear(int count, int seed)
    {
        if (Covariance.Diagonal().Exists(double.IsNaN))
        {
            return null;
        }

        (double, double)[] bounds = Array.ConvertAll(free, parameter => (parameter.ToSearch(parameter.Lower), parameter.ToSearch(parameter.Upper)));
        return [.. TruncatedNormal.Draw(best.Parameters, spread, bounds, new RandomStream((ulong)seed)).Take(count).Select(problem.ValuesAt)];
    }

    private static Matrix<double> ScaleColumns(Matrix<double> matrix, Func<int, double> factor) =>
        matrix * Matrix<double>.Build.DenseDiagonal(matrix.ColumnCount, matrix.ColumnCount, factor);

    /// <summary>A free parameter's change for one unit of search, or NaN if the data do not determine it.</summary>
    private double Stretch(int k) => hidden[k, k] > 1e-4 ? double.NaN : free[k].Stretch(free[k].FromSearch(best.Parameters[k]));

    private Estimate Estimate(Parameter parameter, double value)
    {
        if (Array.IndexOf(free, parameter) is not (>= 0 and int k))
        {
            return new(parameter, value, double.NaN, (double.NaN, double.NaN), double.NaN);
        }

        double error = Math.Sqrt(Covariance[k, k]);
        double deviations = problem.HasPriors ? Normal.InvCDF(0, 1, 0.975) : freedom > 0 ? StudentT.InvCDF(0, 1, freedom, 0.975) : double.NaN;
        double reach = deviations * error / Stretch(k);
        return new(
            parameter,
            value,
            error,
            (parameter.FromSearch(best.Parameters[k] - reach), parameter.FromSearch(best.Parameters[k] + reach)),
            sensitivities[k]
        );
    }

    private IEnumerable<string> FindWarnings()
    {
        int[] active = [.. Enumerable.Range(0, free.Length).Where(k => sensitivities[k] > Idle * sensitivities.Maximum())];
        foreach (Parameter idle in free.Where((_, k) => !active.Contains(k)))
        {
            yield return $"{idle.Name} has no effect on the fit";
        }

        IEnumerable<string> groups = active.Select(i =>
            string.Join(" and ", active.Where(j => Math.Abs(hidden[i, j]) > 1e-3).Select(j => free[j].Name))
        );
        foreach (string names in groups.Where(names => names.Length > 0).Distinct())
        {
            yield return $"the data cannot separate {names}";
        }

        foreach ((int i, int j) in from i in active from j in active where i < j && Math.Abs(Correlation[i, j]) > 0.995 select (i, j))
        {
            yield return $"the data barely separate {free[i].Name} and {free[j].Name}: their correlation is {Correlation[i, j]:F3}";
        }

        foreach (Parameter pressed in free.Where((parameter, k) => parameter.IsOnBound(best.Parameters[k])))
        {
            yield return $"{pressed.Name} is at a bound";
        }

        if (freedom <= 0 && !problem.HasPriors)
        {
            yield return "there are no more observations than parameters, so no errors can be given";
        }
    }
}
