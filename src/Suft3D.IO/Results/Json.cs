using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace Suft3D.IO.Results;

/// <summary>Builds JSON results. A number that is not finite is null.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };

    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? JsonNode.Parse(CsvWriter.Number(number)) : null;

    /// <summary>Text as a string of JSON, which is also one of YAML.</summary>
    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), Options.Encoder)}\"";

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> write) =>
        new(items.Select(item => KeyValuePair.Create(name(item), write(item))));

    public static void Write(ResultFolder folder, string name, JsonNode json) => folder.Write(name, $"{json.ToJsonString(Options)}\n");
}
