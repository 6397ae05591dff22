using Suft3D.Forcing;

namespace Suft3D.Sites;

/// <summary>A value in time (s). A number stands for a constant one.</summary>
public sealed class History
{
    private History(TimeSeries series) => Series = series;

    internal TimeSeries Series { get; }

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator History(double value) => Constant(value);

    /// <summary>One value for all time.</summary>
    public static History Constant(double value) => new(TimeSeries.Constant(Require.Finite(value)));

    /// <summary>Each value holds from its time until the next. <paramref name="before"/> holds ahead of the first, and sets an initial steady state.</summary>
    public static History Steps(double before, params (double Time, double Value)[] steps) =>
        new(
            new TimeSeries(
                Require.Rising(steps.Select(step => step.Time), 1, nameof(steps)),
                Array.ConvertAll(steps, step => Require.Finite(step.Value)),
                false,
                Require.Finite(before)
            )
        );
}
