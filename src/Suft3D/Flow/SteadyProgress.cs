namespace Suft3D.Flow;

/// <summary>How far the search for a steady state has come.</summary>
/// <param name="Iteration">Counted from 1.</param>
/// <param name="Imbalance">The share of the flow that is still out of balance.</param>
/// <param name="AddedConductivity">What is still added to kr. It is 0 in the last stage.</param>
internal readonly record struct SteadyProgress(long Iteration, double Imbalance, double AddedConductivity);
