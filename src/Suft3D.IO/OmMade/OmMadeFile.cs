using System.Globalization;

namespace Suft3D.IO.OmMade;

/// <summary>One of OM-MADE's files, read line by line. Its values are positional, and anything after the ones needed is passed over.</summary>
internal sealed class OmMadeFile(string path)
{
    private readonly Queue<(int Number, string Text)> lines = new(
        InputFiles
            .Decode(new InputFiles().Read(path, Limits.DeckBytes))
            .ReplaceLineEndings("\n")
            .Split('\n')
            .Select((text, index) => (index + 1, text.Trim()))
            .Where(line => line.Item2 is [not '#', ..])
    );

    private int line;

    public InputException Error(string cause) => new(new(path, line), cause);

    public string Text(string what)
    {
        (line, string text) = lines.TryDequeue(out (int, string) next) ? next : throw Error($"the file ends before {what}");
        return text;
    }

    /// <summary>The first values of the next line. None of OM-MADE's is negative.</summary>
    public double[] Numbers(int count, string what)
    {
        string[] words = Text(what).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length < count
            ? throw Error($"expected {count} numbers for {what}, but found {words.Length}")
            : Array.ConvertAll(words[..count], word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 0 and < 1e30
                    ? value
                    : throw Error($"{what}: {InputException.Quote(word)} is not a number of at least 0")
            );
    }

    public int[] Counts(int count, int least, int most, string what) =>
        Array.ConvertAll(Numbers(count, what), value =>
            value == Math.Floor(value) && value >= least && value <= most
                ? (int)value
                : throw Error($"{what} must be whole, from {least} to {most:N0}")
        );

    public double[] Positive(int count, string what) =>
        Numbers(count, what) is var values && values.Min() > 0 ? values : throw Error($"{what} must be above 0");
}
