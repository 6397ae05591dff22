using Xunit.v3;

namespace Suft3D.Verification;

/// <summary>Makes a test a row of <c>docs/verification.md</c>. The row's figure is whatever the test reports.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class VerifiesAttribute(string topic, string problem, string reference) : Attribute, ITraitAttribute
{
    public string Topic => topic;

    public string Problem => problem;

    public string Reference => reference;

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Topic", topic), new("Row", $"{problem} | {reference}")];
}
