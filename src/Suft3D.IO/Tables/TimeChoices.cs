namespace Suft3D.IO.Tables;

/// <summary>What a user may say about a table's times.</summary>
internal sealed record TimeChoices
{
    public string? Column { get; init; }

    public string? Unit { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>The date of time 0, if there is one.</summary>
    public Timestamp? Start { get; init; }

    /// <summary>Whether dates are of use only beside a start, as in a deck. With none, a number is then a date only if its heading says so.</summary>
    public bool NeedsCalendar { get; init; }

    /// <summary>Seconds up to this fall within a run, and so are elapsed and no Unix times, unless their heading says so.</summary>
    public double LongestElapsed { get; init; }
}
