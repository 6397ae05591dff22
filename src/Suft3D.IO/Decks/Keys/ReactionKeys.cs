using Suft3D.IO.Decks.Schema;
using Suft3D.Reactions;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The reactions that a deck can name.</summary>
internal static class ReactionKeys
{
    public const string Title = "reaction";

    private static readonly Shape<int> Solute = Shapes
        .Text.Described("solute")
        .Then((name, source) => Shapes.Find(source, name, source.Context.Solutes.ConvertAll(solute => solute.Name), "solute"));
    private static readonly Shape<double> Positive = Quantity.Number.Above(0).Shape;

    public static Shape<Reaction[]> Shape { get; } =
        Shapes.Models(Chain(), Bimolecular(), PhreeqcKeys.Shape).Named().Then(reactions => Array.ConvertAll(reactions, reaction => reaction.Item));

    /// <summary>Reactions act on compartments of water, each with one rate, so they cannot reach kinetic sites or follow the material.</summary>
    public static void CheckSolutes(Simulations.GroundModel model, Value source)
    {
        if (model.Reactions.Count > 0 && model.Solutes.FirstOrDefault(solute => solute.Sorption.Any(sorption => sorption.Kinetic.Share > 0)) is { } kinetic)
        {
            throw source.Error($"they do not work with the kinetic sorption of '{kinetic.Name}'. For a chain, give each solute its 'decay' and 'parents'");
        }

        if (model.Reactions.Any(reaction => reaction is FirstOrderChain) && model.Solutes.FirstOrDefault(solute => solute.DecayByMaterial is not null) is { } varying)
        {
            throw source.Error($"a chain has one rate in all the water and on the solids, and the decay of '{varying.Name}' varies. Give each solute its 'decay' and 'parents'");
        }
    }

    private static Shape<Reaction> Chain()
    {
        var section = new Section(Title, "Each solute decays into the next, in the water and on the solids.", "chain");
        Key<int[]> solutes = section.Required("solutes", Solute.List(1, 50), "In order.");
        Key<double[]> rates = section.Required(
            "rates",
            Quantity.PerTime.AtLeast(0).Shape.List(1, 50),
            "One for each. The last may be left out, and is then 0."
        );
        Key<double[]> yields = section.Optional("yields", Positive.List(1, 50), "The mass made per mass decayed, for each link. By default, 1.");
        return section.As<Reaction>(chain =>
        {
            (int[] members, double[] decay) = (Distinct(chain.Get(solutes), chain.At(solutes)), chain.Get(rates));
            double[] made = chain.Get(yields, [.. members.Skip(1).Select(_ => 1.0)]);
            return members.Length - decay.Length is not (0 or 1) ? throw chain.At(rates).Mismatch($"a rate for each of the {members.Length} solutes")
                : made.Length != members.Length - 1 ? throw chain.At(yields).Mismatch($"a yield for each of the {members.Length - 1} links")
                : FirstOrderChain.InSeries(members, decay, made);
        });
    }

    private static Shape<Reaction> Bimolecular()
    {
        var section = new Section(Title, "A + B → C in the water, with dA/dt = -rate·A·B.", "bimolecular");
        Key<int[]> reactants = section.Required("reactants", Solute.List(2, 2).Described("`[A, B]`"), "Two solutes.");
        Key<int> product = section.Required("product", Solute, "C.");
        Key<double> rate = section.Required(
            "rate",
            new Quantity("volume/mass/time", Dimension.PerTime / Dimension.Concentration).AtLeast(0).Shape,
            "Any rate is stable."
        );
        Key<double[]> masses = section.Optional(
            "masses",
            Positive.List(3, 3).Described("`[A, B, C]`"),
            "In proportion: what it uses and makes of each, such as their molar masses. By default, all 1."
        );
        return section.As<Reaction>(fields =>
        {
            (int[] members, double[] mass) = (
                Distinct([.. fields.Get(reactants), fields.Get(product)], fields.At(reactants)),
                fields.Get(masses, [1, 1, 1])
            );
            return new Bimolecular((members[0], mass[0]), (members[1], mass[1]), (members[2], mass[2]), fields.Get(rate));
        });
    }

    private static int[] Distinct(int[] solutes, Value source) =>
        solutes.Distinct().Count() == solutes.Length ? solutes : throw source.Error("a solute is named twice in this reaction");
}
