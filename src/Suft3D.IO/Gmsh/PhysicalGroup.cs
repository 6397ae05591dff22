namespace Suft3D.IO.Gmsh;

/// <summary>One of Gmsh's physical groups. Gmsh numbers and names them within each dimension, so volume 1 and surface 1 have nothing in common.</summary>
internal readonly record struct PhysicalGroup(int Dimension, string Name, bool IsNumber)
{
    private static readonly string[] Kinds = ["point", "curve", "surface", "volume"];

    private string FullName => $"{Kinds[Dimension]} {Name}";

    /// <summary>
    /// The names that a deck may use for each group. Where several share a name, each also has its full one. The shared name stands for
    /// the cells where cells are wanted, and elsewhere for the lower group: of those that only share a number, the one of most dimensions.
    /// </summary>
    public static Dictionary<PhysicalGroup, string[]> Names(IEnumerable<PhysicalGroup> groups, Action<string> notify)
    {
        PhysicalGroup[] all = [.. groups.Distinct().OrderByDescending(group => group.Dimension)];
        var names = new Dictionary<PhysicalGroup, string[]>();
        foreach (PhysicalGroup[] namesakes in all.GroupBy(group => group.Name).Select(same => same.ToArray()))
        {
            PhysicalGroup[] lower = Array.FindAll(namesakes, group => group.Dimension < all[0].Dimension);
            PhysicalGroup[] onBoundaries = [.. lower.Where((group, place) => place == 0 || !group.IsNumber)];
            foreach (PhysicalGroup group in namesakes)
            {
                bool keepsName = group.Dimension == all[0].Dimension || onBoundaries.Contains(group);
                names[group] =
                    namesakes.Length == 1 ? [group.Name]
                    : keepsName ? [group.Name, group.FullName]
                    : [group.FullName];
            }

            if (namesakes.Length > 1)
            {
                notify($"{List(namesakes)} are different groups. On a boundary, {InputException.Quote(namesakes[0].Name)} means {List(onBoundaries)}");
            }
        }

        return names;
    }

    private static string List(IEnumerable<PhysicalGroup> groups) => string.Join(" and ", groups.Select(group => InputException.Quote(group.FullName)));
}
