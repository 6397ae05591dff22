using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;

namespace Suft3D.IO.Gmsh;

/// <summary>Reads the lines and numbers of a <c>.msh</c> file, as text or as binary, and knows where it is for messages.</summary>
internal sealed class GmshStream(byte[] content, string file)
{
    private static readonly SearchValues<byte> Space = SearchValues.Create(" \t\r\n"u8);

    private int at = content is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;

    /// <summary>Whether numbers are binary just now.</summary>
    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>The bytes in a binary count or tag.</summary>
    public int SizeBytes { get; set; } = 8;

    private ReadOnlySpan<byte> Rest => content.AsSpan(at);

    public InputException Error(string cause) =>
        IsBinary ? new(new(file), $"at byte {at}: {cause}") : new(new(file, 1 + content.AsSpan(0, Math.Max(at - 1, 0)).Count((byte)'\n')), cause);

    /// <summary>The next line that is not blank, or null at the end of the file.</summary>
    public string? NextLine()
    {
        SkipSpace();
        return at < content.Length ? RestOfLine() : null;
    }

    public string RestOfLine()
    {
        int length = Rest.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : Rest.Length;
        string line = InputFiles.Decode([.. Rest[..Math.Min(length, 1000)]]).Trim();
        at += length;
        return line;
    }

    /// <summary>Moves past the line that closes a section.</summary>
    public void SkipSection(string name)
    {
        at += Rest.IndexOf(System.Text.Encoding.UTF8.GetBytes($"$End{name}")) is >= 0 and int end
            ? end
            : throw Error($"the section {InputException.Quote(name)} is never closed; the file is cut short");
        RestOfLine();
    }

    public int Int() =>
        IsBinary
            ? (IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4)))
            : int.CreateSaturating(Whole());

    /// <summary>A count or a tag. A count is only ever a number of turns of a loop that reads, so the file's own length bounds the work.</summary>
    public long Size()
    {
        long size =
            !IsBinary ? Whole()
            : SizeBytes == 4 ? Int()
            : IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8))
            : BinaryPrimitives.ReadInt64LittleEndian(Take(8));
        return size >= 0 ? size : throw Error($"a count or tag is negative: {size}");
    }

    public double Real() =>
        IsBinary ? (IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Take(8)) : BinaryPrimitives.ReadDoubleLittleEndian(Take(8)))
        : Word() is var word && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : throw Unexpected(word, "a number");

    private long Whole() =>
        Word() is var word && long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw Unexpected(word, "a whole number");

    private InputException Unexpected(ReadOnlySpan<byte> word, string expected) =>
        Error(
            word is [] or [(byte)'$', ..]
                ? "the section ends before its counts are met; the file is cut short, or a count is wrong"
                : $"expected {expected}, but found {InputException.Quote(InputFiles.Decode([.. word[..Math.Min(word.Length, 100)]]))}"
        );

    private ReadOnlySpan<byte> Word()
    {
        SkipSpace();
        return Take(Rest.IndexOfAny(Space) is >= 0 and int end ? end : Rest.Length);
    }

    private void SkipSpace() => at = Rest.IndexOfAnyExcept(Space) is >= 0 and int skipped ? at + skipped : content.Length;

    private ReadOnlySpan<byte> Take(int length) =>
        length <= Rest.Length ? content.AsSpan((at += length) - length, length) : throw Error("the file is cut short, or a count is wrong");
}
