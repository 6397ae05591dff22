using System.CommandLine;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.Cli;

/// <summary>An option that takes a number with a unit, as a deck does. A bare number is in SI.</summary>
internal sealed class QuantityOption : Option<string?>
{
    private readonly Quantity quantity;

    public QuantityOption(string name, Quantity quantity, string description)
        : base(name) => (this.quantity, Description, HelpName) = (quantity, description, quantity.Name);

    public double? Read(ParseResult parsed) => quantity.Read(Name, parsed.GetValue(this));
}
