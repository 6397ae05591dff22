using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;

namespace Suft3D.Cli;

/// <summary>An option that takes a number with a unit, as a deck does. A bare number is in SI.</summary>
internal sealed class QuantityOption : Option<string?>
{
    private readonly Quantity quantity;

    public QuantityOption(string name, Quantity quantity, string description)
        : base(name) => (this.quantity, Description, HelpName) = (quantity, description, quantity.Name);

    /// <summary>An option's text, as a deck's value.</summary>
    public static Value ValueOf(Option option, string text) => new(new DeckScalar(new(option.Name), text), "", new(option.Name), new DeckContext(option.Name, new InputFiles()));

    public double? Read(ParseResult parsed) => parsed.GetValue(this) is { } text ? quantity.Read(ValueOf(this, text)) : null;
}
