using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>A kind of value: how to read and check it, how the manual describes it, and the sections of keys that it may hold.</summary>
internal sealed record Shape<T>(string Description, Func<Value, T> Read, params Section[] Sections)
{
    public Form Form { get; init; } = Form.Any;

    public Shape<TOther> Then<TOther>(Func<T, Value, TOther> convert) =>
        new(Description, value => value.Build(() => convert(Read(value), value)), Sections) { Form = Form };

    public Shape<TOther> Then<TOther>(Func<T, TOther> convert) => Then((read, _) => convert(read));

    /// <summary>This shape, to be read once something that the deck gives later is known.</summary>
    public Shape<Value> Deferred() => new(Description, value => value, Sections) { Form = Form };

    public Shape<T> Described(string description) => this with { Description = description };

    /// <summary>This shape, or another one for the values that pass a test.</summary>
    public Shape<T> Or(Func<Value, bool> test, Shape<T> other) =>
        new($"{Description}; or {other.Description}", value => test(value) ? other.Read(value) : Read(value), [.. Sections, .. other.Sections])
        {
            Form = new Form.Either(Form, other.Form),
        };

    public Shape<T> OrList(Shape<T> other) => Or(value => value.Node is DeckList, other);

    public Shape<T> OrMap(Shape<T> other) => Or(value => value.Node is DeckMap, other);

    public Shape<T> OrWord(string word, T meaning) =>
        Or(value => value.Node is DeckScalar { Text: { } text } && text == word, new($"`{word}`", _ => meaning) { Form = new Form.Words([word]) });

    public Shape<T[]> List(int least = 1, int most = int.MaxValue) =>
        new(
            $"list of {(least == most ? $"{least}" : most < int.MaxValue ? $"{least} to {most}" : "any number")}, each: {Description}",
            value =>
                value.Node is DeckList list && list.Items.Count >= least && list.Items.Count <= most
                    ? [.. value.Items.Select(Read)]
                    : throw value.Mismatch(
                        $"a list of {(least == most ? "" : most < int.MaxValue ? $"at most {most} and at least " : "at least ")}{least}"
                    ),
            Sections
        )
        {
            Form = new Form.List(Form, least, most),
        };

    /// <summary>A map from the user's own names to values of this shape, in the order written.</summary>
    public Shape<(Value Source, T Item)[]> Named() =>
        new(
            $"map of names, each: {Description}",
            value =>
                value.Entries is { Count: <= Limits.NamedItems } entries
                    ? [.. entries.Select(entry => (entry, Read(entry)))]
                    : throw value.Error($"it has more than the limit of {Limits.NamedItems:N0} entries"),
            Sections
        )
        {
            Form = new Form.Named(Form),
        };
}
