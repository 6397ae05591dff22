using Suft3D.Capture;
using Suft3D.Simulations;

namespace Suft3D.Ensembles;

/// <summary>One member's results as named arrays, which is how they cross between machines and wait on disk.</summary>
/// <remarks>The depth to water is left out: it is there to draw one run's water table.</remarks>
internal sealed class MemberRecord(bool hasDepthToWater) : RunObserver
{
    public const string Series = "series",
        Width = "series width",
        Balances = "balances",
        Notices = "notices";

    private const string Field = "field/",
        Kind = "field kind/";

    private readonly List<(double Time, IReadOnlyList<NodeField> Fields)> fields = [];
    private readonly List<string> notices = [];

    public static string ZoneName(CaptureZone zone) => $"capture/{zone.Name}";

    public static bool IsOfFields(string name) => name.StartsWith("field", StringComparison.Ordinal);

    public static IEnumerable<(double Time, NodeField Field)> Fields(Dictionary<string, double[]> arrays) =>
        from array in arrays
        where array.Key.StartsWith(Field, StringComparison.Ordinal)
        let parts = array.Key.Split('/', 3)
        let kind = arrays[Kind + parts[2]]
        select (
            double.Parse(parts[1]),
            new NodeField(parts[2], new((int)kind[0], (int)kind[1], (int)kind[2]), array.Value, (int)kind[3]) { IsOfCells = kind[4] > 0 }
        );

    /// <summary>A field that was kept at the vertices alone, with each further node given its vertex's value.</summary>
    public static NodeField Complete(NodeField field, Model model) =>
        field.IsOfCells || field.Values.Length == field.Components * model.Geometry!.Value.Mesh.Nodes.Length
            ? field
            : field with { Values = [.. field.Values, .. model.FurtherNodes.SelectMany(vertex => field.Values.AsSpan(vertex * field.Components, field.Components).ToArray())] };

    public override void OnNotice(string message) => notices.Add(message);

    public override void OnFields(double time, IReadOnlyList<NodeField> values) => fields.Add((time, values));

    /// <summary>A member whose fractures lie elsewhere has other cells and nodes. It is given the count of its <paramref name="vertices"/>, and keeps only their fields.</summary>
    public Dictionary<string, double[]> Close(RunResult result, IEnumerable<string> warnings, int? vertices)
    {
        var arrays = new Dictionary<string, double[]>
        {
            [Series] = [.. result.Series.Values],
            [Width] = [result.Series.Columns.Count],
            [Balances] = [result.WaterBalanceError, result.Solutes.Select(solute => solute.BalanceError).DefaultIfEmpty().Max()],
            [Notices] = SavedState.Encode(string.Join('\n', notices.Concat(warnings))),
        };
        foreach (CapturedZone zone in result.Zones)
        {
            arrays[ZoneName(zone.Zone)] = CaptureChance.Pack(zone.Outline);
        }

        foreach (
            (double time, NodeField field) in from stop in fields
                                              from field in stop.Fields
                                              where (vertices is null || !field.IsOfCells) && !(hasDepthToWater && field.Name == GroundFields.DepthToWater)
                                              select (stop.Time, field)
        )
        {
            arrays[$"{Field}{time:R}/{field.Name}"] = vertices is { } count ? field.Values[..(count * field.Components)] : field.Values;
            arrays[Kind + field.Name] = [field.Dimension.L, field.Dimension.T, field.Dimension.M, field.Components, field.IsOfCells ? 1 : 0];
        }

        return arrays;
    }
}
