namespace Suft3D.IO.Hydrus;

/// <summary>Numbers and lists as a deck writes them.</summary>
internal static class DeckText
{
    private const int ItemsInLine = 10;
    private const string NextLine = ",\n          ";

    /// <summary>Twelve digits hide the rounding of what was worked out from a project's values.</summary>
    public static string Number(double value) => $"{value + 0.0:G12}";

    public static string List(IEnumerable<string> items) => $"[{string.Join(NextLine, items.Chunk(ItemsInLine).Select(line => string.Join(", ", line)))}]";

    public static string List(IEnumerable<double> numbers) => List(numbers.Select(Number));

    public static string Pairs(IEnumerable<(double, double)> pairs) => List(pairs.Select(pair => $"[{Number(pair.Item1)}, {Number(pair.Item2)}]"));

    /// <summary>One value, or steps without those that change nothing.</summary>
    public static string Steps(IReadOnlyList<(double Time, double Value)> steps)
    {
        (double, double Value)[] changes = [.. steps.Where((step, index) => index == 0 || step.Value != steps[index - 1].Value)];
        return changes.Length == 1 ? Number(changes[0].Value) : $"{{steps: {Pairs(changes)}}}";
    }

    /// <summary>A map on one line, of some names and numbers.</summary>
    public static string Map(string model, params (string Name, double Value)[] values) =>
        $"{{model: {model}, {string.Join(", ", values.Select(value => $"{value.Name}: {Number(value.Value)}"))}}}";
}
