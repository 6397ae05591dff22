using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>The one declaration of a key, which drives reading, checking, the reference page and the schema.</summary>
/// <param name="Name">As written in a deck.</param>
/// <param name="Description">What kind of value it takes.</param>
/// <param name="Help">What it means.</param>
/// <param name="Default">The text that stands in when it is absent.</param>
/// <param name="IsRequired">Whether it must be given.</param>
/// <param name="Sections">The sections that its value may hold.</param>
/// <param name="Form">What its value looks like.</param>
internal record Key(string Name, string Description, string Help, string? Default, bool IsRequired, Section[] Sections, Form Form);

internal sealed record Key<T>(string Name, Shape<T> Shape, string Help, string? Default, bool IsRequired)
    : Key(Name, Shape.Description, Help, Default, IsRequired, Shape.Sections, Shape.Form);

/// <summary>The keys of one kind of map. With a model, it is the kind that <c>model: NAME</c> selects.</summary>
internal sealed class Section(string title, string help = "", string? model = null)
{
    private readonly List<Key> keys = [];

    public string Title { get; } = model is null ? title : $"{title}: {model}";

    public string Help { get; } = help;

    public string? Model { get; } = model;

    public string Link => $"[{Title}](#{DeckReference.Anchor(Title)})";

    public IReadOnlyList<Key> Keys => keys;

    public Key<T> Required<T>(string name, Shape<T> shape, string help) => Add(new Key<T>(name, shape, help, null, true));

    public Key<T> Optional<T>(string name, Shape<T> shape, string help, string? byDefault = null) =>
        Add(new Key<T>(name, shape, help, byDefault, false));

    /// <summary>The shape of a map with these keys. A key that is given, but that <paramref name="read"/> never asks for, is an error.</summary>
    public Shape<T> As<T>(Func<Fields, T> read) =>
        new(
            Link,
            value =>
            {
                Fields fields = Open(value);
                T result = value.Build(() => read(fields));
                fields.RefuseUnread();
                return result;
            },
            this
        )
        {
            Form = new Form.Map(this),
        };

    /// <summary>Checks the names of a map's keys.</summary>
    public Fields Open(Value value)
    {
        Value[] entries = [.. value.Entries.Where(entry => Model is null || entry.Name != "model")];
        if (entries.FirstOrDefault(entry => !keys.Exists(key => key.Name == entry.Name)) is { } unknown)
        {
            throw unknown.Error(
                unknown.Node is DeckScalar { Text: null } && char.IsAsciiDigit(unknown.Name.FirstOrDefault())
                    ? "this looks like the second half of a number; write decimals with a point, not a comma"
                    : $"unknown key{(Model is null ? "" : $" for the model '{Model}'")}. {InputException.Suggest(unknown.Name, keys.Select(key => key.Name))}"
            );
        }

        return new Fields(value, entries);
    }

    private Key<T> Add<T>(Key<T> key)
    {
        keys.Add(key);
        return key;
    }
}
