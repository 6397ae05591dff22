namespace Suft3D.IO.Decks.Schema;

/// <summary>What a value looks like, as far as an editor can tell without the rest of the deck. The base stands for anything.</summary>
internal record Form
{
    public static Form Any { get; } = new();

    /// <summary>Any one word or number.</summary>
    internal sealed record Scalar : Form;

    internal sealed record Words(string[] Valid) : Form;

    /// <summary>A number, perhaps with a unit. Each bound is one that holds whatever the deck's units are, under its name in JSON Schema.</summary>
    internal sealed record Number(bool IsWhole, (string Name, double Value)[] Bounds) : Form;

    internal sealed record List(Form Item, int Least, int Most) : Form;

    /// <summary>A map from the user's own names.</summary>
    internal sealed record Named(Form Item) : Form;

    /// <summary>Any map that lacks a key.</summary>
    internal sealed record Without(string Key) : Form;

    internal sealed record Map(Section Section) : Form;

    /// <summary>A map whose <c>model</c> picks one of some sections.</summary>
    internal sealed record Models(Section[] Sections) : Form;

    internal sealed record Either(Form First, Form Second) : Form;
}
