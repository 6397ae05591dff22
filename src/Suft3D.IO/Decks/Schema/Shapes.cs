using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>The kinds of value that are not quantities.</summary>
internal static class Shapes
{
    public static Shape<string> Text { get; } = new("text", value => value.Text) { Form = new Form.Scalar() };

    public static Shape<Value> Unread { get; } = new("", value => value);

    public static Shape<bool> Flag { get; } = new("`true` or `false`", value => value.Text.ToLowerInvariant() switch
            {
                "true" or "yes" => true,
                "false" or "no" => false,
                _ => throw value.Mismatch("true or false"),
            })
    { Form = new Form.Words(["true", "false", "yes", "no"]) };

    /// <summary>The path of a file that exists.</summary>
    public static Shape<string> File { get; } =
        new("file", value =>
            DeckSource.Resolve(value.Text, value.Where) is var path && (Path.Exists(value.Context.Files.Allowed(path)) || value.Context.Files.HoldsAnyIn(path))
                ? path
                : throw value.Error($"there is no file {InputException.Quote(value.Text)}; a path counts from the folder of the deck that gives it")
        )
        {
            Form = new Form.Scalar(),
        };

    public static Shape<int> Seed { get; } = Count(int.MaxValue, 0).Described("whole number");

    public static Shape<int> Count(int most, int least = 1) => new($"whole number, {least} to {most:N0}", value => !double.TryParse(
                value.Text,
                System.Globalization.NumberStyles.Float,
                null,
                out double count
            )
            || count != Math.Floor(count)
                ? throw value.Mismatch("a whole number")
            : count >= least && count <= most ? (int)count
            : throw value.Error(
                $"must be from {least} to the limit of {most:N0}, but is {InputException.Quote(value.Text)}"
            ))
    { Form = new Form.Number(IsWhole: true, [("minimum", least), ("maximum", most)]) };

    public static Shape<T> Choice<T>(params (string Word, T Meaning)[] choices) =>
        new(string.Join(", ", choices.Select(choice => $"`{choice.Word}`")), value =>
            choices[Find(value, value.Text, [.. choices.Select(choice => choice.Word)], "choice")].Meaning
        )
        {
            Form = new Form.Words([.. choices.Select(choice => choice.Word)]),
        };

    /// <summary>A map whose key <c>model</c> says which of some sections it is.</summary>
    public static Shape<T> Models<T>(params Shape<T>[] models) =>
        new(
            $"map with `model`: {string.Join(", ", models.Select(model => $"`{model.Sections[0].Model}`"))}",
            value =>
            {
                string[] names = [.. models.Select(model => model.Sections[0].Model!)];
                Value model = value.Entries.FirstOrDefault(entry => entry.Name == "model")
                    ?? throw value.Error($"the key 'model' is missing. Valid: {string.Join(", ", names)}.");
                return models[Find(model, model.Text, names, "model")].Read(value);
            },
            [.. models.SelectMany(model => model.Sections)]
        )
        {
            Form = new Form.Models([.. models.Select(model => model.Sections[0])]),
        };

    /// <summary>The place of a name among the valid ones.</summary>
    public static int Find(Value value, string name, IList<string> valid, string kind) =>
        valid.IndexOf(name) is >= 0 and int index
            ? index
            : throw value.Error($"there is no {kind} {InputException.Quote(name)}. {InputException.Suggest(name, valid)}");

    /// <summary>A name that the user has given to something, and that will head columns of results.</summary>
    public static string NameOf(Value entry) =>
        entry.Name.Trim().Length is > 0 and <= 100 && !entry.Name.Any(c => c is '.' or '[' or ']' or '\uFFFE' or '\uFFFF' || char.IsControl(c))
            ? entry.Name
            : throw entry.Error(
                "a name has 1 to 100 characters and no dot, square bracket or control character, since those divide the names of results"
            );
}
