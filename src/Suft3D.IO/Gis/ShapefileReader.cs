using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Suft3D.IO.Gis;

/// <summary>Reads an ESRI shapefile and its table.</summary>
internal static class ShapefileReader
{
    private const int FileCode = 9994;
    private const int HeaderBytes = 100;
    private const int RecordHeaderBytes = 8;

    /// <summary>In a line's or a polygon's record, the counts of parts and of points lie here.</summary>
    private const int CountsOffset = 36;

    private const int PointBytes = 16;

    /// <summary>Each shape becomes a feature, with the attributes of its row.</summary>
    public static MapFeature[] Read(string path, InputFiles files)
    {
        byte[] shapes = files.Read(path, Limits.ShapeBytes);
        string tablePath = MapLayers.Beside(path, ".dbf", files) ?? throw new InputException(new(path), "its .dbf file is missing; a shapefile is several files, which must lie together");
        byte[] table = files.Read(tablePath, Limits.ShapeBytes);
        string? page = MapLayers.Beside(path, ".cpg", files) is { } beside ? InputFiles.Decode(files.Read(beside, Limits.DeckBytes)) : null;
        return Read(shapes, table, page, path);
    }

    public static MapFeature[] Read(byte[] shapes, byte[] table, string? codePage, string path)
    {
        int count = CountRecords(shapes, path);
        if (table.Length < RecordHeaderBytes || BinaryPrimitives.ReadInt32LittleEndian(table.AsSpan(4)) != count)
        {
            throw new InputException(new(path), $"it has {count} shapes, and its .dbf file has another number of rows; one of the two is damaged");
        }

        var options = new ShapefileReaderOptions
        {
            Encoding = codePage?.Contains("UTF", StringComparison.OrdinalIgnoreCase) == true ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252),
            Factory = GeometryFactory.Default,
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        try
        {
            using NetTopologySuite.IO.Esri.Shapefiles.Readers.ShapefileReader reader = Shapefile.OpenRead(new MemoryStream(shapes), new MemoryStream(table), options);
            return [.. reader.Where(feature => feature.Geometry is { IsEmpty: false }).Select(feature => new MapFeature(Nest(feature.Geometry), TextOf(feature.Attributes)))];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports damage by whichever exception it happens to meet.
            throw new InputException(new(path), $"it or its .dbf file is damaged: {InputException.Quote(error.Message)}");
        }
    }

    private static Dictionary<string, string> TextOf(IAttributesTable attributes) =>
        attributes.GetNames().ToDictionary(name => name, name => $"{attributes[name]}", StringComparer.OrdinalIgnoreCase);

    /// <summary>The library takes memory for as many points as a record claims, so the claims are checked first.</summary>
    private static int CountRecords(byte[] shapes, string path)
    {
        if (shapes.Length < HeaderBytes || BinaryPrimitives.ReadInt32BigEndian(shapes) != FileCode)
        {
            throw new InputException(new(path), "it is not a shapefile");
        }

        long end = 2L * BinaryPrimitives.ReadInt32BigEndian(shapes.AsSpan(24));
        int kind = BinaryPrimitives.ReadInt32LittleEndian(shapes.AsSpan(32));
        if (kind is not (3 or 5 or 13 or 15 or 23 or 25))
        {
            throw new InputException(new(path), "it holds neither lines nor polygons");
        }

        int count = 0;
        for (long at = HeaderBytes; at < Math.Max(end, shapes.Length); count++)
        {
            long length = at + RecordHeaderBytes <= shapes.Length ? 2L * BinaryPrimitives.ReadInt32BigEndian(shapes.AsSpan((int)at + 4)) : 0;
            at += RecordHeaderBytes;
            if (length < sizeof(int) || at + length > Math.Min(end, shapes.Length) || !HoldsItsPoints(shapes.AsSpan((int)at, (int)length)))
            {
                throw new InputException(new(path), $"it is damaged or cut short, at shape {count + 1}");
            }

            at += length;
        }

        return count;
    }

    private static bool HoldsItsPoints(ReadOnlySpan<byte> record)
    {
        const int First = CountsOffset + (2 * sizeof(int));
        if (record.Length < First)
        {
            return BinaryPrimitives.ReadInt32LittleEndian(record) == 0;
        }

        long parts = BinaryPrimitives.ReadUInt32LittleEndian(record[CountsOffset..]);
        long points = BinaryPrimitives.ReadUInt32LittleEndian(record[(CountsOffset + sizeof(int))..]);
        bool fits = First + (sizeof(int) * parts) + (PointBytes * points) <= record.Length;
        for (int part = 0; fits && part < parts; part++)
        {
            fits = BinaryPrimitives.ReadUInt32LittleEndian(record[(First + (sizeof(int) * part))..]) < points;
        }

        return fits;
    }

    /// <summary>The format tells holes by their winding, which not every program keeps to. Here a ring is a hole if it lies in a shell.</summary>
    private static Geometry Nest(Geometry shape)
    {
        if (shape is not IPolygonal || shape.Boundary.NumGeometries < 2)
        {
            return shape;
        }

        List<List<LinearRing>> polygons = [];
        foreach (LinearRing ring in LinearComponentExtracter.GetLines(shape).Cast<LinearRing>().OrderByDescending(ring => Area.OfRing(ring.CoordinateSequence)))
        {
            List<LinearRing>? host = polygons.FindLast(rings => Holds(rings[0], ring) && !rings.Skip(1).Any(hole => Holds(hole, ring)));
            if (host is null)
            {
                polygons.Add([ring]);
            }
            else
            {
                host.Add(ring);
            }
        }

        return new MultiPolygon([.. polygons.Select(rings => new Polygon(rings[0], [.. rings.Skip(1)]))]);

        static bool Holds(LinearRing outer, LinearRing inner) =>
            outer.EnvelopeInternal.Contains(inner.EnvelopeInternal)
            && inner.Coordinates.Select(point => PointLocation.LocateInRing(point, outer.CoordinateSequence)).FirstOrDefault(place => place != NetTopologySuite.Geometries.Location.Boundary)
                == NetTopologySuite.Geometries.Location.Interior;
    }
}
