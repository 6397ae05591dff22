using System.Numerics;

namespace Suft3D.Flow;

/// <summary>How far the free nodes are from balance. Rates are in m³/s.</summary>
/// <param name="Gross">The sum of the residuals' sizes.</param>
/// <param name="Uncovered">The part of that which its nodes have too little water to make up later.</param>
/// <param name="Net">The sum of the residuals, which is the model's balance error.</param>
/// <param name="Noise">What rounding alone could add to <paramref name="Gross"/>.</param>
/// <param name="Moved">The flow through storage, held nodes and boundaries.</param>
/// <param name="Worst">The largest residual, as a multiple of what its node allows.</param>
/// <param name="WorstNode">Where that is.</param>
internal readonly record struct ResidualNorms(double Gross, double Uncovered, double Net, double Noise, double Moved, double Worst, int WorstNode)
    : IAdditionOperators<ResidualNorms, ResidualNorms, ResidualNorms>
{
    public static ResidualNorms operator +(ResidualNorms a, ResidualNorms b) =>
        new(
            a.Gross + b.Gross,
            a.Uncovered + b.Uncovered,
            a.Net + b.Net,
            a.Noise + b.Noise,
            a.Moved + b.Moved,
            Math.Max(a.Worst, b.Worst),
            b.Worst > a.Worst ? b.WorstNode : a.WorstNode
        );
}
