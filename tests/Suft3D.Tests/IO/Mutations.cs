using System.Text;
using Suft3D.IO;

namespace Suft3D.Tests.IO;

/// <summary>Seeded damage to good files: bytes changed, cut, repeated, or replaced by troublesome words.</summary>
internal static class Mutations
{
    private static readonly byte[][] Words =
    [
        .. "0|-1|1e308|1e-320|nan|2147483647|99999999999999999999|[|]|{|}|:|,|\"|'|*a|&a|~|\n|\t| |$End|é".Split('|').Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0, 0, 0, 0],
    ];

    public static void AssertResultOrClearError(byte[][] samples, int count, Action<byte[]> read)
    {
        int refused = 0;
        for (int seed = 0; seed < count; seed++)
        {
            byte[] content = Mutate(samples[seed % samples.Length], new Random(seed));
            Exception? error = Record.Exception(() => read(content));
            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, count - 1);
    }

    private static byte[] Mutate(byte[] content, Random random)
    {
        for (int left = random.Next(1, 3); left > 0 && content.Length > 0; left--)
        {
            int from = random.Next(content.Length),
                to = Math.Min(content.Length, from + random.Next(1, random.Next(2) == 0 ? 3 : 40));
            byte[] word = Words[random.Next(Words.Length)];
            content = random.Next(7) switch
            {
                0 => content[..from],
                1 => [.. content[..to], .. content[from..]],
                2 => [.. content[..from], .. content[to..]],
                3 => [.. content[..from], (byte)(content[from] ^ (1 << random.Next(8))), .. content[(from + 1)..]],
                4 => [.. content[..from], .. word, .. content[Math.Min(content.Length, from + word.Length)..]],
                _ => [.. content[..from], .. word, .. content[from..].SkipWhile(letter => char.IsAsciiLetterOrDigit((char)letter) || letter == '.')],
            };
        }

        return content;
    }
}
