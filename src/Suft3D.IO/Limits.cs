namespace Suft3D.IO;

/// <summary>The largest input that is accepted. Each is far above real use, and is checked before memory is taken.</summary>
internal static class Limits
{
    public const int DeckBytes = 8 << 20;
    public const int DeckDepth = 32;

    /// <summary>Counted with every alias expanded.</summary>
    public const int DeckValues = 2_000_000;

    public const int IncludedFiles = 64;
    public const int NamedItems = 10_000;
    public const int TableBytes = 256 << 20;
    public const int MeshBytes = 2_000_000_000;
    public const int ShapeBytes = 256 << 20;
    public const int ShapePoints = 5_000_000;
    public const int RasterBytes = 1 << 30;
    public const int RasterPixels = 100_000_000;
    public const int CellsAlongAxis = 1_000_000;
    public const int ConduitNodes = 2_000_000;
    public const int SeriesRows = 2_000_000;
    public const int SeriesValues = 200_000_000;
    public const int FieldTimes = 100_000;
    public const int Particles = 100_000_000;
    public const int Members = 1_000_000;
    public const int SmootherMembers = 10_000;

    /// <summary>The members, times the cells of their fields and the values that they simulate. A posterior's file stays under 2 GB.</summary>
    public const int SmootherValues = 200_000_000;
    public const int PosteriorBytes = 2_000_000_000;

    /// <summary>Over all ranks. With fissures they still count within 32 bits.</summary>
    public const int SharedNodes = 1_000_000_000;

    /// <summary>A rough figure for a run's peak memory, from the measurements in the performance manual.</summary>
    public static double ExpectedBytes(double nodes, double cells, int solutes) =>
        6e7 + (nodes * (cells > 1.5 * nodes ? 2 : 1) * (1200 + (solutes > 0 ? 950 + (150 * solutes) : 0)));

    /// <summary>What solutes add to that under transient flow, for the tables of each cell's flux and dispersion.</summary>
    public static double ExpectedCouplingBytes(double cells) => 1500 * cells;
}
