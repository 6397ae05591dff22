namespace Suft3D.Workbench.State;

/// <summary>A parameter as the user has set it, in the units that are shown.</summary>
/// <param name="Name">Its path, such as <c>paths[0].peclet</c>.</param>
/// <param name="Value">At present.</param>
internal sealed record ParameterChoice(string Name, double Value)
{
    public bool IsEstimated { get; init; } = true;

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>Regularisation draws it toward this.</summary>
    public double? Preferred { get; init; }

    public bool Allows(double value) => !(value < Lower || value > Upper);

    /// <summary>With its value moved to the nearest that its bounds allow.</summary>
    public ParameterChoice Bounded() => this with { Value = Math.Min(Math.Max(Value, Lower ?? Value), Upper ?? double.PositiveInfinity) };
}
