using System.Globalization;

namespace Suft3D.IO.Hydrus;

/// <summary>A line of values in a HYDRUS file, which Fortran reads by their order.</summary>
/// <param name="Where">In its file.</param>
/// <param name="Header">The last line of text above it, which HYDRUS passes over.</param>
/// <param name="Words">Its values, and any text after them.</param>
internal sealed record HydrusLine(Location Where, string Header, string[] Words)
{
    private const double Largest = 1e100;

    /// <summary>How many values it starts with.</summary>
    public int Count => Words.TakeWhile(IsValue).Count();

    public double this[int place] => NumberIn(Word(place)) ?? throw Error($"value {place + 1} should be a number, but is {InputException.Quote(Word(place))}");

    public static bool IsValue(string word) => FlagIn(word) is not null || NumberIn(word) is not null;

    public bool IsFlag(int place) => place < Words.Length && FlagIn(Words[place]) is not null;

    public bool Flag(int place) => FlagIn(Word(place)) ?? throw Error($"value {place + 1} should be t or f, but is {InputException.Quote(Word(place))}");

    /// <summary>A switch that earlier versions lack.</summary>
    public bool IsOn(int place) => IsFlag(place) && Flag(place);

    public int Whole(int place, int least, int most) =>
        this[place] is var number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw Error($"value {place + 1} should be a whole number from {least} to {most:N0}, but is {InputException.Quote(Word(place))}");

    /// <summary>What its header calls a value.</summary>
    public string NameOf(int place) => Header.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).ElementAtOrDefault(place) ?? "";

    public InputException Error(string cause) => new(Where, $"under {InputException.Quote(string.Join(' ', Header.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))}: {cause}");

    private static bool? FlagIn(string word) =>
        word.Trim('.').ToLowerInvariant() switch
        {
            "t" or "true" => true,
            "f" or "false" => false,
            _ => null,
        };

    private static double? NumberIn(string word) =>
        double.TryParse(word.Replace('d', 'e').Replace('D', 'e'), NumberStyles.Float, null, out double number) && Math.Abs(number) < Largest ? number + 0.0 : null;

    private string Word(int place) => place < Words.Length ? Words[place] : throw Error($"it needs at least {place + 1} values, but has {Words.Length}");
}
