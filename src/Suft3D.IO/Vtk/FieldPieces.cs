using System.Xml;
using System.Xml.Linq;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Vtk;

/// <summary>A <c>.vtu</c> file that a run wrote, or the pieces of a <c>.pvtu</c> file end to end. Where pieces meet, each keeps its own nodes.</summary>
internal sealed class FieldPieces
{
    private const string Points = "Points.points";

    /// <summary>By piece: the text of each array.</summary>
    private readonly Dictionary<string, string>[] pieces;
    private readonly Vector3D[][] points;

    public FieldPieces(string file, InputFiles files)
    {
        XDocument whole = Load(file, files);
        IEnumerable<XDocument> documents = whole.Descendants("PUnstructuredGrid").Any() ? whole.Descendants("Piece").Select(piece => Load(Beside(file, piece.Attribute("Source")), files)) : [whole];
        pieces = [.. documents.Select(piece => piece.Descendants("DataArray").DistinctBy(NameOf).ToDictionary(NameOf, array => array.Value))];
        Scales = VtkArray.Decode<double>(pieces[0][FieldWriter.ScalesName]);
        points = Array.ConvertAll(pieces, piece => Array.ConvertAll(VtkArray.Decode<Vector3D>(piece[Points]), point => Scales[0] * point));
    }

    /// <inheritdoc cref="FieldWriter.ScalesName"/>
    public double[] Scales { get; }

    public Mesh Mesh => field ??= Join();

    public static XDocument Load(string file, InputFiles files)
    {
        using var xml = XmlReader.Create(new MemoryStream(files.Read(file, Limits.MeshBytes)), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
        return XDocument.Load(xml);
    }

    /// <summary>The file that another names. It cannot lie in any other folder.</summary>
    public static string Beside(string file, XAttribute? name) => Path.Combine(Path.GetDirectoryName(file)!, Path.GetFileName((string?)name ?? ""));

    public bool HasPointsOf(FieldPieces other) => pieces.Select(piece => piece[Points]).SequenceEqual(other.pieces.Select(piece => piece[Points]));

    /// <summary>By node, times the size of its unit. Null if there is no such field.</summary>
    public double[]? Field(string name, double size) =>
        pieces[0].ContainsKey(name)
            ? [.. pieces.Zip(points, (piece, own) => VtkArray.Decode<double>(piece[name]) is var values && values.Length == own.Length ? values : throw new FormatException()).SelectMany(values => values, (_, value) => value * size)]
            : null;

    private static string NameOf(XElement array) => $"{(array.Parent?.Name == "PointData" ? "" : $"{array.Parent?.Name}.")}{(string?)array.Attribute("Name")}".Replace("FieldData.", "");

    /// <summary>A mesh has its solid cells before any fracture's or pipe's.</summary>
    private Mesh Join()
    {
        List<(CellShape Shape, int[] Corners)> cells = [];
        int first = 0;
        foreach ((Dictionary<string, string> piece, Vector3D[] own) in pieces.Zip(points))
        {
            ReadOnlySpan<int> rest = VtkArray.Decode<int>(piece["Cells.connectivity"]);
            if (rest.IsEmpty || rest.ContainsAnyExceptInRange(0, own.Length - 1))
            {
                throw new FormatException();
            }

            foreach (byte type in VtkArray.Decode<byte>(piece["Cells.types"]))
            {
                (CellShape shape, int[] corners) = VtkCells.Take(type, ref rest, own);
                cells.Add((shape, Array.ConvertAll(corners, corner => first + corner)));
            }

            first += rest.IsEmpty ? own.Length : throw new FormatException();
        }

        cells = [.. cells.OrderByDescending(cell => ReferenceCell.Of(cell.Shape).Dimension)];
        return new([.. points.SelectMany(own => own)], [.. cells.Select(cell => cell.Shape)], [.. cells.SelectMany(cell => cell.Corners)]) { IsAxisymmetric = Scales[2] == 1 };
    }
}
