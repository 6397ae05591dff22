namespace Suft3D.Simulations;

/// <summary>A quantity at every node of a model's geometry, in SI units. A vector has three components to a node.</summary>
internal sealed record NodeField(string Name, Dimension Dimension, double[] Values, int Components = 1)
{
    /// <summary>Whether its values are the cells' instead.</summary>
    public bool IsOfCells { get; init; }
}
