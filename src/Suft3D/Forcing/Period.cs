namespace Suft3D.Forcing;

/// <summary>A stretch of time (s).</summary>
internal readonly record struct Period(double Start, double End)
{
    /// <summary>The share by which <see cref="Toward"/> may lengthen a step to reach a stop.</summary>
    public const double Stretch = 0.05;

    /// <summary>No step is shorter than this share of the time, so that each one moves the clock.</summary>
    public const double Resolution = 1e-12;

    /// <summary>The instant before the run. Forcing has its earlier values here.</summary>
    public static Period BeforeStart => new(-1e-6, 0);

    /// <summary>The run's first instant.</summary>
    public static Period AtStart => new(0, 0);

    public double Length => End - Start;

    public double Middle => 0.5 * (Start + End);

    /// <summary>The next step toward a stop. It is no longer than wanted, and leaves no sliver before the stop.</summary>
    public static Period Toward(double stop, double now, double wanted)
    {
        double steps = Math.Ceiling(((stop - now) / wanted) - Stretch);
        return new(now, steps <= 1 ? stop : now + (steps <= 4 ? (stop - now) / steps : wanted));
    }
}
