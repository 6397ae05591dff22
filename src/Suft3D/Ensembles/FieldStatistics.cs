using Suft3D.Simulations;

namespace Suft3D.Ensembles;

/// <summary>The mean and variance of one field at one time, by Welford's sums, which take one member after another.</summary>
internal sealed class FieldStatistics(NodeField first, Limit? limit)
{
    private readonly double[] mean = new double[first.Values.Length],
        squares = new double[first.Values.Length],
        passed = new double[limit is null ? 0 : first.Values.Length];
    private readonly NodeField kind = first with { Values = [] };
    private int count;

    public IEnumerable<NodeField> Fields =>
        [
            kind with
            {
                Name = $"{kind.Name}.mean",
                Values = mean,
            },
            kind with
            {
                Name = $"{kind.Name}.variance",
                Dimension = kind.Dimension.Power(2),
                Values = Array.ConvertAll(squares, sum => sum / Math.Max(count - 1, 1)),
            },
            .. limit is null
                ? Array.Empty<NodeField>()
                : [new($"{kind.Name}.exceeds", Dimension.None, Array.ConvertAll(passed, members => members / count))],
        ];

    public void Add(double[] values)
    {
        count++;
        for (int at = 0; at < values.Length; at++)
        {
            double departure = values[at] - mean[at];
            squares[at] += departure * (values[at] - (mean[at] += departure / count));
            if (limit?.IsPassedBy(values[at]) == true)
            {
                passed[at]++;
            }
        }
    }
}
