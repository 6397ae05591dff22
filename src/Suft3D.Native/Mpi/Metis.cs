using System.Runtime.InteropServices;
using Suft3D.Numerics;

namespace Suft3D.Native.Mpi;

/// <summary>Cuts a graph with METIS 5. The library may be named in <c>SUFT3D_METIS</c>.</summary>
internal static class Metis
{
    private const int OptionCount = 40;
    private const int Success = 1;

    private static readonly string[] Names = ["libmetis.so.5", "libmetis.so", "libmetis.dylib"];

    private delegate int Defaulting([In, Out] byte[] options);

    private delegate int Cutting(
        byte[] vertexCount,
        byte[] constraintCount,
        byte[] rowStart,
        byte[] neighbours,
        byte[] vertexWeights,
        nint sizes,
        byte[] edgeWeights,
        byte[] partCount,
        nint shares,
        nint imbalances,
        byte[] options,
        [Out] byte[] cut,
        [Out] byte[] parts
    );

    /// <summary>By recursive bisection, which balances more closely than k-way, and leaves fewer parts empty on a small graph.</summary>
    public static int[] Partition(SparsePattern graph, int[] vertexWeights, int[] edgeWeights, int partCount)
    {
        List<string> complaints = [];
        SharedLibrary metis =
            SharedLibrary.First(Environment.GetEnvironmentVariable("SUFT3D_METIS") is { Length: > 0 } given ? [given] : Names, complaints)
            ?? throw new ModelException($"sharing a model among ranks needs METIS. Install it (apt install libmetis5), or set SUFT3D_METIS to the library's path. {string.Join(' ', complaints)}".TrimEnd());

        // Every option's default is -1, so how far they reach shows the width of an index.
        byte[] options = new byte[OptionCount * sizeof(long)];
        _ = metis.Function<Defaulting>("METIS_SetDefaultOptions")(options);
        int width = options[^1] == 0 ? sizeof(int) : sizeof(long);
        var parts = new NativeIndices(width, graph.Size);
        int outcome = metis.Function<Cutting>("METIS_PartGraphRecursive")(
            NativeIndices.Of(width, graph.Size),
            NativeIndices.Of(width, 1),
            NativeIndices.Of(width, graph.RowStart),
            NativeIndices.Of(width, graph.Columns),
            NativeIndices.Of(width, vertexWeights),
            0,
            NativeIndices.Of(width, edgeWeights),
            NativeIndices.Of(width, partCount),
            0,
            0,
            options,
            NativeIndices.Of(width, 0),
            parts.Bytes
        );
        return outcome == Success ? [.. Enumerable.Range(0, graph.Size).Select(vertex => (int)parts[vertex])] : throw new ModelException($"METIS could not divide the mesh (its error {outcome})");
    }
}
