namespace Suft3D.IO.Gis;

/// <summary>The library takes memory for as many values as a tag claims, so the claims of a file's first directory are checked before it is opened.</summary>
internal static class TiffDirectory
{
    private const int ClassicVersion = 42;
    private const int BigVersion = 43;

    /// <summary>The tags of a raster's width and height, and of the lengths of its strips and tiles.</summary>
    private const int Width = 256;
    private const int Height = 257;
    private const int StripBytes = 279;
    private const int TileBytes = 325;

    public static void Check(byte[] content, Location where)
    {
        bool isLittle = content is [(byte)'I', (byte)'I', ..];
        if (!(isLittle || content is [(byte)'M', (byte)'M', ..]) || Number(2, 2) is not (ClassicVersion or BigVersion))
        {
            throw new InputException(where, "it is not a TIFF file");
        }

        int word = Number(2, 2) == BigVersion ? 8 : 4;
        int countBytes = word == 8 ? 8 : 2;
        long directory = Number(word, word);
        Dictionary<long, long> firstValues = [];
        for (long entry = 0; entry < Number(directory, countBytes); entry++)
        {
            long at = directory + countBytes + (entry * (4 + (2 * word)));
            int size = Number(at + 2, 2) switch
            {
                3 or 8 => 2,
                4 or 9 or 11 => 4,
                5 or 10 or 12 or 16 or 17 => 8,
                _ => 1,
            };
            long count = Number(at + 4, word);
            long first = count <= word / size ? at + 4 + word : Number(at + 4 + word, word);
            bool isOfBlocks = Number(at, 2) is StripBytes or TileBytes;
            if (count > content.Length || first > content.Length - (count * size) || (isOfBlocks && Enumerable.Range(0, (int)count).Any(block => Number(first + (block * size), size) > content.Length)))
            {
                throw Damaged();
            }

            firstValues[Number(at, 2)] = count > 0 ? Number(first, size) : 0;
        }

        RasterChecks.CheckSize(firstValues.GetValueOrDefault(Width), firstValues.GetValueOrDefault(Height), where);

        InputException Damaged() => new(where, "it is damaged or cut short");

        long Number(long at, int bytes)
        {
            var number = new System.Numerics.BigInteger(at <= content.Length - bytes ? content.AsSpan((int)at, bytes) : throw Damaged(), isUnsigned: true, isBigEndian: !isLittle);
            return long.CreateSaturating(number);
        }
    }
}
