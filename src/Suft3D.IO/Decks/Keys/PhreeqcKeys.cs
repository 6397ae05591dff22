using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Native.Phreeqc;
using Suft3D.Reactions;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

/// <summary>Geochemistry from a user's PHREEQC files. Its components join the deck's solutes.</summary>
internal static class PhreeqcKeys
{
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
            string[] paths = [fields.Get(Database), fields.Get(Input)];
            string[] texts = Array.ConvertAll(paths, path =>
                InputFiles
                    .Decode(fields.Context.Files.Read(path, Limits.TableBytes))
                    .ReplaceLineEndings("\n")
                    .Replace('\u00A0', ' ')
                    .Replace('\0', ' ')
            );
            try
            {
                using var input = new PhreeqcInput(texts[0], texts[1]);
                return Read(fields, input);
            }
            catch (PhreeqcException error)
            {
                // PHREEQC gives no line numbers, but often quotes the line that it could not read.
                string[] said =
                [
                    .. error.Message.Split('\n').Select(line => line.Replace("ERROR:", "").Trim()).Where(line => line.Length > 0).Distinct(),
                ];
                int file = error.IsInDatabase ? 0 : 1;
                throw new InputException(
                    new(paths[file], 1 + Array.FindIndex(texts[file].Split('\n'), line => said.Contains(line.Trim()))),
                    $"PHREEQC says: {string.Join(' ', said.Take(2))}"
                );
            }
        });

    private static Func<int, int> ByMaterial((Value Source, int Number)[] entries, Value source)
    {
        Dictionary<int, int> numbers = entries.ToDictionary(entry => SoluteKeys.MaterialOf(entry.Source), entry => entry.Number);
        return material =>
            numbers.TryGetValue(material, out int number)
                ? number
                : throw source.Error($"the material '{source.Context.Materials[material].Name}' is missing");
    }

    private static PhreeqcReaction Read(Fields fields, PhreeqcInput input)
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

        PhreeqcReaction reaction = input.Reaction(first, numbers);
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
