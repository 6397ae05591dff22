using MathNet.Numerics.LinearAlgebra;
using Suft3D.Workers;

namespace Suft3D.Calibration;

/// <summary>
/// Weighted residuals as a function of parameters, and the same problem as a search sees it: in the free parameters' logarithms or scaled values,
/// with Tikhonov's terms and the priors as further residuals.
/// </summary>
/// <param name="Parameters">All of them, fixed and tied ones too.</param>
/// <param name="Residuals">From every parameter's value. Null is a failed trial. It is called from several threads.</param>
internal sealed record FitProblem(IReadOnlyList<Parameter> Parameters, Func<double[], double[]?> Residuals)
{
    /// <summary>For each parameter, the residuals' slopes in its value, where the model can give them.</summary>
    public Func<double[], double[][]>? Slopes { get; init; }

    /// <summary>The step of finite differences, in units of search. A model with adaptive steps needs a long one.</summary>
    public double Step { get; init; } = 1e-6;

    /// <summary>The weight of one unit of search away from a preferred value or from a group's mean.</summary>
    public double Regularization { get; init; }

    public int Threads { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }

    public Parameter[] Free => [.. Parameters.Where(parameter => parameter.IsFree)];

    public double[] StartingPoint => Array.ConvertAll(Free, parameter => parameter.ToSearch(parameter.Start));

    /// <summary>With priors, the residuals must be in standard deviations.</summary>
    public bool HasPriors => Parameters.Any(parameter => parameter.Prior is not null);

    public double[] ValuesAt(double[] place) => Parameter.AllValues(Parameters, Free.Zip(place, (parameter, at) => parameter.FromSearch(at)));

    /// <summary>PHI with the penalties, which is what a search lowers.</summary>
    public double Objective(FitState state) => state.Phi + Penalties(state.Parameters).Sum(penalty => penalty * penalty);

    public double[] Bounded(IEnumerable<double> place) =>
        [.. place.Zip(Free, (at, parameter) => Math.Clamp(at, parameter.ToSearch(parameter.Lower), parameter.ToSearch(parameter.Upper)))];

    /// <summary>The measurements' residuals, or null if the trial fails.</summary>
    public double[]? Try(double[] place)
    {
        Cancellation.ThrowIfCancellationRequested();
        return Residuals(ValuesAt(place)) is { } residuals && Array.TrueForAll(residuals, double.IsFinite) ? residuals : null;
    }

    /// <summary>Tikhonov's residuals and those of the priors, which are linear in the place.</summary>
    public double[] Penalties(double[] place)
    {
        (Parameter Parameter, double At)[] free = Regularization > 0 ? [.. Free.Zip(place)] : [];
        return
        [
            .. free.Where(entry => entry.Parameter.Preferred is not null)
                .Select(entry => Regularization * (entry.At - entry.Parameter.ToSearch(entry.Parameter.Preferred!.Value))),
            .. from entry in free
            where entry.Parameter.Group is not null
            let mean = free.Where(other => other.Parameter.Group == entry.Parameter.Group).Average(other => other.At)
            select Regularization * (entry.At - mean),
            .. from entry in Free.Zip(place)
            let bell = entry.First.Bell
            where bell is not null
            select (entry.Second - bell.Value.Mean) / bell.Value.Deviation,
        ];
    }

    /// <summary>The slopes of the residuals and then of the penalties. A difference whose trial fails is taken the other way, or else as zero.</summary>
    public Matrix<double> Jacobian(double[] place, double[] residuals, bool isCentral)
    {
        (Parameter[] free, double[] values, double[] penalties) = (Free, ValuesAt(place), Penalties(place));
        double[][]? slopes = Slopes?.Invoke(values);
        return Matrix<double>.Build.DenseOfColumnArrays(
            Map(free.Length, column =>
                (double[])
                    [
                        .. slopes is null ? Differences(column) : Given(column),
                        .. Penalties(Shifted(column, 1)).Zip(penalties, (after, before) => after - before),
                    ]
            )
        );

        double[] Shifted(int column, double by) => [.. place.Select((at, k) => k == column ? at + by : at)];

        IEnumerable<double> Given(int column) =>
            Parameters
                .Index()
                .Where(entry => (entry.Item.TiedTo ?? entry.Item.Name) == free[column].Name)
                .Select(entry =>
                    Vector<double>.Build.Dense(slopes![entry.Index])
                    * (free[column].Stretch(free[column].FromSearch(place[column])) * (entry.Item.IsFree ? 1 : entry.Item.Start / free[column].Start))
                )
                .Aggregate((a, b) => a + b);

        IEnumerable<double> Differences(int column)
        {
            (double At, double[] Residuals) above = Side(Step),
                below = isCentral || above.At == place[column] ? Side(-Step) : (place[column], residuals);
            return above.Residuals.Zip(below.Residuals, (high, low) => above.At == below.At ? 0 : (high - low) / (above.At - below.At));

            (double, double[]) Side(double by) =>
                Bounded(Shifted(column, by)) is var moved && Math.Abs(moved[column] - place[column]) > 0.1 * Step && Try(moved) is { } found
                    ? (moved[column], found)
                    : (place[column], residuals);
        }
    }

    /// <summary>Works in parallel, with results in order.</summary>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        WorkerPool.ForEach(count, Threads, index => results[index] = work(index), Cancellation);
        return results;
    }
}
