using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Phreeqc;
using Suft3D.Native.Phreeqc;
using Suft3D.Reactions;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

/// <summary>Geochemistry from a user's PHREEQC files. Its components join the deck's solutes.</summary>
internal static class PhreeqcKeys
{
    /// <summary>°C.</summary>
    private const double NoticeableWarming = 0.1;

    private static readonly Shape<int> Number = Shapes.Count(1_000_000, 0).Described("block number");

    private static readonly Section Section = new(
        ReactionKeys.Title,
        "It needs the PhreeqcRM library. H, O, Charge and each element become solutes, and the first SELECTED_OUTPUT becomes results.",
        "phreeqc"
    );
    private static readonly Key<string> Database = Section.Required("database", Shapes.File, "A PHREEQC database.");
    private static readonly Key<string> Input = Section.Required(
        "input",
        Shapes.File,
        "PHREEQC input. Amounts of reactants are for each litre of water at time 0."
    );
    private static readonly Key<Func<int, int>> Initial = Section.Required(
        "initial",
        Number.Then<Func<int, int>>(number => _ => number).OrMap(Number.Named().Described("the same by material").Then(ByMaterial)),
        "The SOLUTION that fills the ground, with all other blocks of that number."
    );
    private static readonly Key<(Value Source, TimeSeries Item)[]> Inflow = Section.Optional(
        "inflow",
        SeriesKeys.Of(Quantity.Number.AtLeast(0).AtMost(1e6)).Named(),
        "By boundary or well: the number of the SOLUTION that enters, which may change in `steps`. By default, pure water."
    );
    private static readonly Key<double> Diffusion = Section.Optional(
        "diffusion",
        Quantity.Diffusivity.AtLeast(0).Shape,
        "In pore water, of every component.",
        "0"
    );

    public static Shape<Reaction> Shape { get; } =
        Section.As<Reaction>(fields =>
        {
            if (fields.Context.Files.Confinement is not null)
            {
                throw fields.Source.Error("the workbench does not run PHREEQC, since its input is a script. Use suft3d calibrate for this deck");
            }

            var database = new PhreeqcFile(fields.Get(Database), fields.Context.Files);
            var file = new PhreeqcFile(fields.Get(Input), fields.Context.Files);
            fields.Context.Warnings.AddRange(CellBlocks.RemoveTransport(file));
            try
            {
                using var input = new PhreeqcInput(database.Text, file.Text);
                return Read(fields, file, input);
            }
            catch (PhreeqcException error)
            {
                string[] said = [.. error.Message.Split('\n').Select(line => line.Replace("ERROR:", "").Trim()).Where(line => line.Length > 0).Distinct()];
                throw new InputException((error.IsInDatabase ? database : file).Find(said), $"PHREEQC says: {string.Join(' ', said.Take(2))}");
            }
        });

    private static Func<int, int> ByMaterial((Value Source, int Number)[] entries, Value source)
    {
        Dictionary<int, int> numbers = source.Context.WithFissures(entries.ToDictionary(entry => SoluteKeys.MaterialOf(entry.Source), entry => entry.Number));
        return material =>
            numbers.TryGetValue(material, out int number)
                ? number
                : throw source.Error($"the material '{source.Context.Materials[material].Name}' is missing");
    }

    private static void WarnOfWhatStaysBehind(Fields fields, PhreeqcInput input, IEnumerable<PhreeqcCell> cells)
    {
        double[] temperatures = [.. cells.Select(input.TemperatureOf)];
        if (temperatures.Max() - temperatures.Min() > NoticeableWarming)
        {
            fields.At(Input).Warn($"its waters are at {temperatures.Min():G4} to {temperatures.Max():G4} °C, but heat is not carried: each material keeps its initial temperature");
        }

        if (fields.Context.Retardations.Count > 0)
        {
            fields.Source.Warn("a material's 'retardation' does not act on PHREEQC's components; give them an EXCHANGE or a SURFACE");
        }
    }

    private static PhreeqcReaction Read(Fields fields, PhreeqcFile file, PhreeqcInput input)
    {
        (DeckContext context, Dictionary<double, double[]> waters) = (fields.Context, []);
        int[] numbers = [.. Enumerable.Range(0, context.Materials.Count).Select(fields.Get(Initial))];
        double[][] initial = Array.ConvertAll(numbers, number => Water(number, fields.At(Initial)));
        (string[] ports, int first) = ([.. context.BoundaryNodes.Keys, .. context.WellNames], context.Solutes.Count);
        foreach ((int index, string name) in input.Solutes.Index())
        {
            context.Solutes.Add(
                context.Solutes.Exists(solute => solute.Name == name)
                    ? throw fields.Source.Error($"its component '{name}' has the name of another solute")
                    : new Solute(name)
                    {
                        Initial = (_, material) => initial[material][index],
                        Diffusion = fields.Get(Diffusion),
                        IsResidue = name == "Charge",
                        Inflow = fields
                            .Get(Inflow, [])
                            .ToDictionary(
                                entry => ports[Shapes.Find(entry.Source, entry.Source.Name, ports, "boundary or well")],
                                entry => entry.Item.Select(number => Water(number, entry.Source)[index])
                            ),
                    }
            );
        }

        Dictionary<int, PhreeqcCell> cells = waters.Keys.ToDictionary(number => (int)number, number => CellBlocks.CellOf(file, (int)number));
        WarnOfWhatStaysBehind(fields, input, cells.Values);
        PhreeqcReaction reaction = input.Reaction(first, Array.ConvertAll(numbers, number => cells[number]));
        string[] taken = [.. GroundFields.FlowNames, .. context.Solutes.Select(solute => solute.Name), .. reaction.Outputs];
        return taken.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw fields.At(Input).Error($"its SELECTED_OUTPUT has a heading '{twice}', which results already use; give it another")
            : reaction;

        double[] Water(double number, Value source)
        {
            try
            {
                return waters[number] = waters.GetValueOrDefault(number)
                    ?? (double.IsInteger(number) ? input.Solution((int)number) : throw source.Error("a solution's number is a whole number"));
            }
            catch (PhreeqcException)
            {
                throw source.Error($"the input has no SOLUTION {number}");
            }
        }
    }
}
