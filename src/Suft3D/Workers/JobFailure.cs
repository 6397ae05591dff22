namespace Suft3D.Workers;

/// <summary>A job that fails says why in its answer, so that the failure can cross between machines and be counted.</summary>
internal static class JobFailure
{
    private const string Name = "failure";

    public static Dictionary<string, double[]> Of(string cause) => new() { [Name] = SavedState.Encode(cause) };

    public static string? In(Dictionary<string, double[]> answer) => answer.TryGetValue(Name, out double[]? cause) ? SavedState.Decode(cause) : null;
}
