namespace Suft3D.IO.Hydrus;

/// <summary>What a project uses that Suft3D does not model. Each is refused by name, unless the user has asked to leave it out. Other differences get a notice.</summary>
/// <param name="leftOut">Some of <see cref="Names"/>.</param>
internal sealed class Omissions(IReadOnlyCollection<string> leftOut)
{
    private readonly OrderedDictionary<string, (string What, Location Where)> refused = [];

    public static IReadOnlyList<string> Names { get; } =
    [
        "heat",
        "vapour",
        "snow",
        "hysteresis",
        "scaling",
        "root-growth",
        "compensation",
        "salt-stress",
        "active-uptake",
        "irrigation",
        "interception",
        "daily-variation",
        "volatility",
        "production",
        "solutes",
    ];

    public List<string> Notices { get; } = [];

    /// <summary>For what no deck can do without.</summary>
    public static InputException Refusal(HydrusLine line, string what) => new(line.Where, $"Suft3D does not model {what}, so this project cannot be imported");

    /// <summary>The same for what only the solutes need.</summary>
    public static InputException SoluteRefusal(HydrusLine line, string what) =>
        new(line.Where, $"Suft3D does not model {what}. To import the flow alone, give --leave-out solutes");

    public bool Leaves(string name) => leftOut.Contains(name);

    /// <summary>Notes something that can be left out, if the project uses it.</summary>
    public void Meet(bool isUsed, string name, string what, HydrusLine line)
    {
        if (isUsed && Leaves(name))
        {
            Notify($"left out, as asked: {what}");
        }
        else if (isUsed)
        {
            refused.TryAdd(name, (what, line.Where));
        }
    }

    public void Notify(string notice)
    {
        if (!Notices.Contains(notice))
        {
            Notices.Add(notice);
        }
    }

    /// <summary>Refuses all that was met in one message.</summary>
    public void Check()
    {
        if (refused.Count > 0)
        {
            throw new InputException(
                refused.GetAt(0).Value.Where,
                $"Suft3D does not model {string.Join("; ", refused.Values.Select(entry => entry.What))}. To import the rest, give --leave-out {string.Join(',', refused.Keys)}"
            );
        }
    }
}
