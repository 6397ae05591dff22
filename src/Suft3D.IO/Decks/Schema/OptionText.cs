using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>What is typed for an option of a command, or in the workbench's field for it.</summary>
internal static class OptionText
{
    /// <summary>As a deck's value, whose messages name the option.</summary>
    public static Value ValueOf(string option, string text) => new(new DeckScalar(new(option), text), "", new(option), new DeckContext(option, new InputFiles()));

    /// <summary>A bare number is in SI.</summary>
    public static double? Read(this Quantity quantity, string option, string? text) => text is null ? null : quantity.Read(ValueOf(option, text));
}
