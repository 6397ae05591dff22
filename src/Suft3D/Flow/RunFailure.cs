namespace Suft3D.Flow;

/// <summary>A solver cannot go on. The state is the last good one.</summary>
/// <param name="cause">What went wrong.</param>
/// <param name="node">Where it was worst.</param>
/// <param name="advice">What to try.</param>
internal sealed class RunFailure(string cause, int node, string advice) : Exception(cause)
{
    /// <summary>In place of a node of another rank.</summary>
    public const int Elsewhere = -1;

    public int Node { get; } = node;

    public string Advice { get; } = advice;
}
