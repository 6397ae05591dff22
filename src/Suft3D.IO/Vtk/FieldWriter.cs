using Suft3D.Decomposition;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Vtk;

/// <summary>Writes a model's fields as <c>.vtu</c> files or on ranks as <c>.pvtu</c> files of pieces, and the <c>.pvd</c> file that lists them, in the deck's units.</summary>
internal sealed class FieldWriter(Model model, UnitSystem units, PrismForm prisms)
{
    public const string CollectionName = "fields.pvd";

    /// <summary>Field data that lets another run read these files: the sizes in SI of the units of length and time, and 1 if axisymmetric.</summary>
    public const string ScalesName = "suft3d_scales";

    private readonly Lazy<FieldGeometry> geometry = new(() => new(model, units, prisms));

    public static string FileName(int index) => $"fields_{index:D5}.vtu";

    /// <summary>What begins the name of each file of one time.</summary>
    public static string Stem(int index) => Path.ChangeExtension(FileName(index), ".");

    public static string ParallelName(int index) => $"{Stem(index)}pvtu";

    /// <param name="stream">Of the collection.</param>
    /// <param name="times">s.</param>
    /// <param name="nameOf">The file of each. By default, <see cref="FileName"/>.</param>
    public void WriteCollection(Stream stream, IEnumerable<double> times, Func<int, string>? nameOf = null)
    {
        using var file = new VtkFile(stream, "Collection");
        foreach ((int index, double time) in times.Index())
        {
            file.Open("DataSet", ("timestep", $"{time / units.Size(Dimension.Time):G15}"), ("file", (nameOf ?? FileName)(index)));
            file.Close();
        }
    }

    public void WriteFields(Stream stream, IReadOnlyList<NodeField> fields)
    {
        using var file = new VtkFile(stream, "UnstructuredGrid");
        FieldGeometry shown = geometry.Value;
        file.Write("FieldData", VtkArray.Of<double>(ScalesName, [units.Size(Dimension.Length), units.Size(Dimension.Time), shown.IsAxisymmetric ? 1 : 0]));
        file.Open("Piece", ("NumberOfPoints", $"{shown.NodeCount}"), ("NumberOfCells", $"{shown.CellCount}"));
        file.Write("PointData", Arrays(ofCells: false));
        file.Write("CellData", Arrays(ofCells: true).Prepend(shown.Materials));
        file.Write("Points", shown.Points);
        file.Write("Cells", shown.Cells);

        IEnumerable<VtkArray> Arrays(bool ofCells) => fields.Where(field => field.IsOfCells == ofCells).Select(field => shown.PartOf(field, units.Size(field.Dimension)));
    }

    /// <summary>Every rank compresses its own piece, and hands it to the leader in turn. A rank with no cells has none.</summary>
    public void WritePieces(ResultFolder folder, int index, IReadOnlyList<NodeField> fields)
    {
        Communicator ranks = model.Ranks;
        using var own = new MemoryStream();
        WriteFields(own, fields);
        int[] showing = ranks.Concat<int>(geometry.Value.CellCount > 0 ? [ranks.Rank] : []);
        foreach (int rank in showing)
        {
            byte[] piece = ranks.Gather(rank == ranks.Rank ? own.ToArray() : []);
            folder.Write(PieceName(index, rank), stream => stream.Write(piece));
        }

        folder.Write(ParallelName(index), stream => WriteIndex(stream, fields, showing.Select(rank => PieceName(index, rank))));
    }

    private static string PieceName(int index, int rank) => $"{Stem(index)}{rank}.vtu";

    private void WriteIndex(Stream stream, IReadOnlyList<NodeField> fields, IEnumerable<string> pieces)
    {
        using var file = new VtkFile(stream, "PUnstructuredGrid");
        Declare("PPointData", Arrays(ofCells: false));
        Declare("PCellData", Arrays(ofCells: true).Prepend(geometry.Value.Materials));
        Declare("PPoints", [geometry.Value.Points]);
        foreach (string piece in pieces)
        {
            file.Open("Piece", ("Source", piece));
            file.Close();
        }

        IEnumerable<VtkArray> Arrays(bool ofCells) => fields.Where(field => field.IsOfCells == ofCells).Select(field => VtkArray.Of<double>(field.Name, [], field.Components));

        void Declare(string element, IEnumerable<VtkArray> arrays)
        {
            file.Open(element);
            foreach (VtkArray array in arrays)
            {
                file.Open("PDataArray", ("type", array.Type), ("Name", array.Name), ("NumberOfComponents", $"{array.Components}"));
                file.Close();
            }

            file.Close();
        }
    }
}
