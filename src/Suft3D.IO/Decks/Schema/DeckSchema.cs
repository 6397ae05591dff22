using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;

namespace Suft3D.IO.Decks.Schema;

/// <summary>Writes a JSON Schema (draft 7) from the keys' declarations, so that editors complete and check decks.</summary>
internal sealed partial class DeckSchema
{
    private const string NumberPattern = @"^\s*[-+−]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*([^\s,0-9].*|1\s?/.*)?$|^\$\S+$";

    private readonly JsonObject definitions = [];

    /// <summary>A deck that includes others may leave any key to them, or remove one with a null. So each section is given both as a part and whole.</summary>
    public static JsonObject Of(Section root)
    {
        var writer = new DeckSchema();
        JsonObject schema = writer.Describe(root, isWhole: false);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["title"] = "Suft3D deck";
        (schema["if"], schema["else"]) = (new JsonObject { ["required"] = new JsonArray(DeckSource.IncludeKey) }, writer.Refer(root, isWhole: true));
        schema["definitions"] = writer.definitions;
        return schema;
    }

    private static JsonObject Typed(params string[] types) => new() { ["type"] = types.Length == 1 ? types[0] : Json.List(types, type => type) };

    private static JsonObject With(JsonObject schema, params IEnumerable<(string Name, JsonNode? Value)> keywords)
    {
        foreach ((string name, JsonNode? value) in keywords.Where(keyword => keyword.Value is not null))
        {
            schema[name] = value;
        }

        return schema;
    }

    /// <summary>YAML reads some words as numbers or as truths.</summary>
    private static JsonNode[] Readings(string word) =>
        int.TryParse(word, out int number) ? [number, word]
        : bool.TryParse(word, out bool truth) ? [truth, word]
        : [word];

    private JsonObject Refer(Section section, bool isWhole)
    {
        string name = DeckReference.Anchor(section.Title) + (isWhole ? "" : "-part");
        if (definitions.TryAdd(name, null))
        {
            definitions[name] = Describe(section, isWhole);
        }

        return new() { ["$ref"] = $"#/definitions/{name}" };
    }

    /// <summary>A key with nothing after it is an empty map.</summary>
    private JsonObject Describe(Section section, bool isWhole)
    {
        string[] required = [.. section.Keys.Where(key => isWhole && key.IsRequired).Select(key => key.Name)];
        JsonObject properties = Json.Map(
            section.Keys,
            key => key.Name,
            key => new JsonObject
            {
                ["description"] =
                    $"{key.Help} Takes: {LinkText().Replace(key.Description, "$1")}.{(key.Default is null ? "" : $" Default: {key.Default}.")}",
                ["allOf"] = new JsonArray(OrRemoved(key.Form, isWhole)),
            }
        );
        return With(
            required.Length > 0 ? Typed("object") : Typed("object", "null"),
            ("description", section.Help.Length > 0 ? section.Help : null),
            ("properties", With(properties, ("model", section.Model is null ? null : new JsonObject { ["const"] = section.Model }))),
            ("required", required.Length > 0 ? Json.List(required, name => name) : null),
            ("additionalProperties", false)
        );
    }

    private JsonObject OrRemoved(Form form, bool isWhole) =>
        isWhole ? Describe(form, isWhole) : new() { ["anyOf"] = new JsonArray(Describe(form, isWhole), Typed("null")) };

    private JsonObject Describe(Form form, bool isWhole) =>
        form switch
        {
            Form.Scalar => Typed("string", "number", "boolean"),
            Form.Words words => new() { ["enum"] = new JsonArray([.. words.Valid.SelectMany(Readings)]) },
            Form.Number number => With(
                Typed(number.IsWhole ? "integer" : "number", "string"),
                [("pattern", NumberPattern), .. number.Bounds.Select(bound => (bound.Name, (JsonNode?)bound.Value))]
            ),
            Form.List list => With(
                Typed("array"),
                ("items", Describe(list.Item, isWhole)),
                ("minItems", list.Least),
                ("maxItems", list.Most < int.MaxValue ? list.Most : null)
            ),
            Form.Named named => With(Typed("object", "null"), ("additionalProperties", OrRemoved(named.Item, isWhole))),
            Form.Without without => With(Typed("object"), ("not", new JsonObject { ["required"] = new JsonArray(without.Key) })),
            Form.Map map => Refer(map.Section, isWhole),
            Form.Either either => new() { ["anyOf"] = new JsonArray(Describe(either.First, isWhole), Describe(either.Second, isWhole)) },
            Form.Models models => With(
                Typed("object"),
                ("properties", new JsonObject { ["model"] = new JsonObject { ["enum"] = Json.List(models.Sections, section => section.Model) } }),
                ("required", isWhole ? new JsonArray("model") : null),
                ("allOf", Json.List(models.Sections, section => new JsonObject
                {
                    ["if"] = new JsonObject
                    {
                        ["properties"] = new JsonObject { ["model"] = new JsonObject { ["const"] = section.Model } },
                        ["required"] = new JsonArray("model"),
                    },
                    ["then"] = Refer(section, isWhole),
                }))
            ),
            _ => [],
        };

    [GeneratedRegex(@"\[([^\]]*)\]\(#[^)]*\)")]
    private static partial Regex LinkText();
}
