using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Gmsh;

/// <summary>Reads Gmsh's formats 2.2, 4.0 and 4.1, as text or binary. A physical group with no name is named by its number.</summary>
internal sealed class GmshReader
{
    private readonly GmshStream stream;
    private readonly double scale;
    private readonly List<Vector3D> points = [];
    private readonly Dictionary<long, int> pointOfTag = [];
    private readonly Dictionary<(int Dimension, int Tag), string> names = [];
    private readonly Dictionary<(int Dimension, int Tag), int[]> physicalsOfEntity = [];
    private readonly List<(GmshElementType Type, int[] Nodes, int Owner)> elements = [];
    private Format format;
    private bool isBinary,
        hasHigherOrder;

    private GmshReader(GmshStream stream, double scale) => (this.stream, this.scale) = (stream, scale);

    private enum Format
    {
        Unknown,
        Two,
        FourZero,
        FourOne,
    }

    /// <summary>Reads a mesh whose coordinates are in units of <paramref name="scale"/> metres.</summary>
    public static Mesh Read(byte[] content, string file, double scale, Action<string> notify)
    {
        var reader = new GmshReader(new GmshStream(content, file), scale);
        reader.ReadSections();
        if (reader.hasHigherOrder)
        {
            notify("the mesh has cells of second or higher order, and only their corners are used");
        }

        try
        {
            return MeshBuilder.Build([.. reader.points], reader.NamedElements(notify), notify);
        }
        catch (ModelException error)
        {
            throw new InputException(new(file), error.Message);
        }
    }

    /// <summary>An element's owner is its physical group in format 2, and its entity in format 4.</summary>
    private List<Element> NamedElements(Action<string> notify)
    {
        Dictionary<(int Dimension, int Owner), PhysicalGroup[]> groups = elements
            .Select(element => (element.Type.Dimension, element.Owner))
            .Distinct()
            .ToDictionary(key => key, key => GroupsOf(key.Dimension, key.Owner));
        Dictionary<PhysicalGroup, string[]> titles = PhysicalGroup.Names(groups.Values.SelectMany(own => own), notify);
        var byOwner = groups.ToDictionary(entry => entry.Key, entry => entry.Value.SelectMany(group => titles[group]).Distinct().ToArray());
        return elements.ConvertAll(element => new Element(element.Type.Shape, element.Nodes, byOwner[(element.Type.Dimension, element.Owner)]));
    }

    private PhysicalGroup[] GroupsOf(int dimension, int owner) =>
        [
            .. from tag in format == Format.Two ? [owner] : physicalsOfEntity.GetValueOrDefault((dimension, owner), [])
            where tag != 0
            let name = names.GetValueOrDefault((dimension, tag)) ?? names.GetValueOrDefault((dimension, -tag))
            select new PhysicalGroup(dimension, name ?? $"{Math.Abs((long)tag)}", IsNumber: name is null),
        ];

    private void ReadSections()
    {
        while (stream.NextLine() is { } line)
        {
            if (!line.StartsWith('$') || (format == Format.Unknown && line is not ("$MeshFormat" or "$Comments")))
            {
                throw stream.Error(
                    format == Format.Unknown
                        ? "this is not a Gmsh mesh of format 2 or 4: it does not start with $MeshFormat"
                        : $"expected a section, but found {InputException.Quote(line)}"
                );
            }

            Action? read = line switch
            {
                "$MeshFormat" => ReadFormat,
                "$PhysicalNames" => ReadNames,
                "$Entities" or "$PartitionedEntities" when format != Format.Two => () => ReadEntities(line != "$Entities"),
                "$Nodes" => format == Format.Two ? ReadOldNodes : () => ReadBlocks(ReadNodeBlock),
                "$ParametricNodes" when format == Format.Two => ReadParametricNodes,
                "$Elements" => format == Format.Two ? ReadOldElements : () => ReadBlocks(ReadElementBlock),
                _ => null,
            };
            stream.IsBinary = isBinary && format != Format.Two && read is not null && line is not ("$PhysicalNames" or "$MeshFormat");
            read?.Invoke();
            if (read is null)
            {
                stream.SkipSection(line[1..]);
            }
            else if (stream.NextLine() != $"$End{line[1..]}")
            {
                throw stream.Error($"expected $End{line[1..]}; the section is longer or shorter than its counts say");
            }

            stream.IsBinary = false;
        }
    }

    private void ReadFormat()
    {
        double version = stream.Real();
        format =
            version is >= 2 and < 3 ? Format.Two
            : version == 4 ? Format.FourZero
            : version == 4.1 ? Format.FourOne
            : throw stream.Error($"format {version} is not known; save the mesh as 2.2 or 4.1");
        (isBinary, int sizeBytes) = (stream.Int() != 0, stream.Int());
        stream.SizeBytes = format == Format.FourOne && sizeBytes == 4 ? 4 : 8;
        if (isBinary)
        {
            // The file's first binary number is a 1, which shows its byte order.
            stream.RestOfLine();
            (stream.IsBinary, stream.IsBigEndian) = (true, false);
            stream.IsBigEndian = stream.Int() != 1;
        }
    }

    private void ReadNames()
    {
        for (long left = stream.Size(); left > 0; left--)
        {
            names[(stream.Int(), stream.Int())] = stream.RestOfLine().Trim('"');
        }
    }

    private void ReadEntities(bool arePartitioned)
    {
        if (arePartitioned)
        {
            stream.Size();
            ReadInts(2 * Math.Min(stream.Size(), int.MaxValue));
        }

        long[] counts = [stream.Size(), stream.Size(), stream.Size(), stream.Size()];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (long left = counts[dimension]; left > 0; left--)
            {
                // An interface between partitions repeats the groups of the volume that it cuts.
                int tag = stream.Int(),
                    parentDimension = arePartitioned ? ReadInts(2)[0] : dimension;
                ReadInts(arePartitioned ? stream.Size() : 0);
                SkipReals(dimension == 0 && format == Format.FourOne ? 3 : 6);
                int[] physicals = ReadInts(stream.Size());
                physicalsOfEntity[(dimension, tag)] = parentDimension == dimension ? physicals : [];
                ReadInts(dimension > 0 ? stream.Size() : 0);
            }
        }
    }

    private void ReadBlocks(Action<int, int, int, long> readBlock)
    {
        long blocks = stream.Size();
        for (int skipped = format == Format.FourOne ? 3 : 1; skipped > 0; skipped--)
        {
            stream.Size();
        }

        for (; blocks > 0; blocks--)
        {
            (int first, int second) = (stream.Int(), stream.Int());
            readBlock(format == Format.FourOne ? first : second, format == Format.FourOne ? second : first, stream.Int(), stream.Size());
        }
    }

    private void ReadNodeBlock(int dimension, int entity, int isParametric, long count)
    {
        var tags = new List<long>();
        while (format == Format.FourOne && tags.Count < count)
        {
            tags.Add(Tag());
        }

        for (int node = 0; node < count; node++)
        {
            ReadNode(format == Format.FourOne ? tags[node] : Tag());
            SkipReals(isParametric != 0 ? Math.Min(dimension, 3) : 0);
        }
    }

    private void ReadElementBlock(int dimension, int entity, int type, long count)
    {
        for (; count > 0; count--)
        {
            Tag();
            ReadElement(type, entity);
        }
    }

    private void ReadOldNodes()
    {
        for (long left = OldCount(); left > 0; left--)
        {
            ReadNode(Tag());
        }
    }

    /// <summary>After its place, a node has its entity's dimension and tag, and then its parameters on a curve or a surface.</summary>
    private void ReadParametricNodes()
    {
        for (long left = OldCount(); left > 0; left--)
        {
            ReadNode(Tag());
            int dimension = ReadInts(2)[0];
            SkipReals(dimension is 1 or 2 ? dimension : 0);
        }
    }

    private void ReadOldElements()
    {
        for (long left = OldCount(); left > 0;)
        {
            // In binary one header serves a run of elements. In text each element has its own, after its tag.
            int[] header = ReadInts(3);
            (int type, int run, int tags) = isBinary ? (header[0], header[1], header[2]) : (header[1], 1, header[2]);
            for (left -= Math.Max(run, 1); run > 0; run--)
            {
                ReadInts(isBinary ? 1 : 0);
                ReadElement(type, ReadInts(tags).FirstOrDefault());
            }
        }
    }

    /// <summary>In format 2 a section's count is text, even in a binary file.</summary>
    private long OldCount()
    {
        long count = stream.Size();
        if (isBinary)
        {
            stream.RestOfLine();
            stream.IsBinary = true;
        }

        return count;
    }

    private long Tag() => format == Format.FourOne || !isBinary ? stream.Size() : stream.Int();

    private void ReadNode(long tag)
    {
        Vector3D point = scale * new Vector3D(stream.Real(), stream.Real(), stream.Real());
        points.Add(
            !(point.Length < 1e12) ? throw stream.Error($"node {tag} has a coordinate that is not a finite number under 1e12 m")
            : points.Count >= 4L * Mesh.MostNodes ? throw stream.Error($"the mesh is beyond the limit of {Mesh.MostNodes:N0} nodes")
            : pointOfTag.TryAdd(tag, points.Count) ? point
            : throw stream.Error($"node {tag} is listed twice")
        );
    }

    private void ReadElement(int number, int owner)
    {
        GmshElementType type = GmshElementType.Of(number)
            ?? throw stream.Error($"element type {number} is not known; save the mesh with cells of order 1, 2 or 3");
        int[] corners = new int[type.Corners];
        hasHigherOrder |= type.Nodes > type.Corners;
        for (int node = 0; node < type.Nodes; node++)
        {
            long tag = Tag();
            if (node < corners.Length && !pointOfTag.TryGetValue(tag, out corners[node]))
            {
                throw stream.Error($"an element uses node {tag}, which the file does not list");
            }
        }

        elements.Add((type, corners, owner));
    }

    private int[] ReadInts(long count)
    {
        var values = new List<int>();
        while (values.Count < count)
        {
            values.Add(stream.Int());
        }

        return [.. values];
    }

    private void SkipReals(int count)
    {
        for (; count > 0; count--)
        {
            stream.Real();
        }
    }
}
