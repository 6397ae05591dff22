using System.Text.RegularExpressions;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Units;

namespace Suft3D.IO.Decks.Keys;

/// <summary>Named numbers, which <c>$name</c> stands for anywhere in a deck. Unlike YAML's aliases, they reach across files and follow <c>--set</c>.</summary>
internal static partial class VariableKeys
{
    public const string Name = "variables";

    public static Shape<(Value Source, Value Item)[]> Shape { get; } = Quantity.Number.Shape.Described("number, with any unit").Deferred().Named();

    public static string PathOf(string variable) => $"{Name}.{variable}";

    /// <summary>The deck with each reference replaced by its number. The context learns where each variable is used.</summary>
    public static DeckMap Substitute(Value deck)
    {
        if (deck.Entries.FirstOrDefault(entry => entry.Name == Name) is not { } section)
        {
            return (DeckMap)deck.Node;
        }

        Value[] variables = [.. Shape.Read(section).Select(entry => Check(entry.Source))];
        string[] names = Array.ConvertAll(variables, variable => variable.Name);
        return (DeckMap)Replace(deck);

        DeckNode Replace(Value value)
        {
            switch (value.Node)
            {
                case DeckMap map:
                    return new DeckMap(map.Where, [.. map.Entries.Zip(value.Entries, (entry, inner) => entry with { Value = Replace(inner) })]);
                case DeckList list:
                    return new DeckList(list.Where, [.. value.Items.Select(Replace)]);
                case DeckScalar { Text: ['$', .. string name] } reference when ValidName().IsMatch(name):
                    Value variable = variables[Shapes.Find(value, name, names, "variable")];
                    deck.Context.VariableUses.Add((variable.Path, value.Path));
                    return new DeckScalar(reference.Where, variable.Text);
                default:
                    return value.Node;
            }
        }
    }

    /// <summary>Lists the variables among the deck's numbers. One with no unit has the dimension of the place where it is used.</summary>
    public static void Record((Value Source, Value Item)[] variables)
    {
        foreach ((Value variable, _) in variables)
        {
            DeckContext context = variable.Context;
            string[] uses = [.. context.VariableUses.Where(use => use.Variable == variable.Path).Select(use => use.Path)];
            string unit = Quantity.Split(variable.Text)!.Value.Unit;
            Dimension asUsed = context.Quantities.Find(number => uses.Contains(number.Path)).Dimension;
            Quantity.Of(unit.Length > 0 ? UnitLabel.Parse(unit)?.Dimension ?? asUsed : asUsed).Read(variable);
            if (uses.Length == 0 && !variable.IsShared)
            {
                variable.Notify($"it has no effect here, because no value is '${variable.Name}'");
            }
        }
    }

    private static Value Check(Value variable) =>
        !ValidName().IsMatch(variable.Name) ? throw variable.Error("a variable's name is a letter, then letters, digits and underscores")
        : variable.Node is DeckScalar { Text: not null } && Quantity.Split(variable.Text) is not null ? variable
        : throw variable.Mismatch("a number");

    [GeneratedRegex(@"^\p{L}\w*$")]
    private static partial Regex ValidName();
}
