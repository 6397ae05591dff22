namespace Suft3D.Numerics;

internal static class Decimation
{
    /// <summary>The first item and every nth after it, so that there are at most so many.</summary>
    public static T[] Of<T>(T[] all, int most) => [.. all.Where((_, index) => index % (1 + (all.Length / most)) == 0)];
}
