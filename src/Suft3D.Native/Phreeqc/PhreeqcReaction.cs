using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Reactions;

namespace Suft3D.Native.Phreeqc;

/// <summary>Full geochemistry by PhreeqcRM, with one of its cells for each compartment.</summary>
/// <param name="Database">The text of a PHREEQC database.</param>
/// <param name="Input">The text that defines solutions and reactants.</param>
/// <param name="First">The place of its first solute in the model. The rest follow.</param>
/// <param name="MolarMasses">By solute (g/mol).</param>
/// <param name="Numbers">By material: the number of its SOLUTION, EQUILIBRIUM_PHASES and other blocks.</param>
/// <param name="Headings">Of its SELECTED_OUTPUT.</param>
internal sealed record PhreeqcReaction(string Database, string Input, int First, double[] MolarMasses, int[] Numbers, string[] Headings) : Reaction
{
    public override bool HasSolids => true;

    public override IReadOnlyList<string> Outputs => Headings;

    public override Reactor Start(int[] materials, double[] water) => new Cells(this, materials, water);

    private sealed class Cells : Reactor
    {
        /// <summary>What PhreeqcRM reports for a cell that did not run, or for text.</summary>
        private const double Absent = 1e30;

        /// <summary>A cell that has lost all but this share of its water is dry, and rests.</summary>
        private const double Dry = 1e-6;

        private readonly PhreeqcReaction reaction;
        private readonly PhreeqcModule module;
        private readonly int[] materials;
        private readonly double[] initialWater,
            concentrations;
        private readonly double[][] outputs;

        public Cells(PhreeqcReaction reaction, int[] materials, double[] water)
        {
            (this.reaction, this.materials, initialWater) = (reaction, materials, water);
            module = new PhreeqcModule(reaction.Database, reaction.Input, water.Length);
            module.Fill(reaction.Numbers[0], Array.ConvertAll(materials, material => material < 0 ? -1 : reaction.Numbers[material]));
            (concentrations, outputs) = (module.Concentrations, Array.ConvertAll(reaction.Headings, _ => new double[water.Length]));
        }

        public override IReadOnlyList<double[]> Outputs => outputs;

        /// <summary>Solids stay as they are while the water beside them changes, so a cell's litre grows and shrinks with its compartment.</summary>
        public override void React(ReactionCells cells, Period period)
        {
            int count = cells.Count;
            double[] litres =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(cell =>
                        cells.Water(cell) <= Dry * initialWater[cell] ? 0
                        : materials[cell] < 0 ? 1
                        : cells.Water(cell) / initialWater[cell]
                    ),
            ];
            ForEach(litres, (solute, cell, at) =>
                concentrations[at] = cells.Concentration(reaction.First + solute, cell) / reaction.MolarMasses[solute]
            );
            try
            {
                module.SetWater(litres);
                module.Run(concentrations, period);
            }
            catch (PhreeqcException error)
            {
                throw new RunFailure(
                    $"PHREEQC could not solve a cell: {error.Message.Split('\n')[0].Trim()}",
                    0,
                    "Shorten solver.max_step, or try the same waters in PHREEQC itself and set its KNOBS."
                );
            }

            double[] reacted = module.Concentrations;
            ForEach(litres, (solute, cell, at) =>
                cells.Set(reaction.First + solute, cell, reacted[at] * reaction.MolarMasses[solute] * cells.Water(cell))
            );
            foreach ((int at, double value) in module.Outputs.Index().Where(entry => Math.Abs(entry.Item) < 0.1 * Absent))
            {
                outputs[at / count][at % count] = value;
            }
        }

        public override void Sync(SavedState saved, string name)
        {
            List<double> dump = saved.IsRestoring ? [] : [.. SavedState.Encode(module.Dump())];
            saved.Sync($"{name}.cells", dump);
            if (saved.IsRestoring)
            {
                module.Restore(SavedState.Decode(dump));
            }

            foreach ((int index, double[] output) in outputs.Index())
            {
                saved.Sync($"{name}.output.{index}", output);
            }
        }

        public override void Dispose()
        {
            module.Dispose();
            base.Dispose();
        }

        /// <summary>Visits each solute in each wet cell. Water itself, the first component, is the flow's business and keeps its first value.</summary>
        private void ForEach(double[] litres, Action<int, int, int> visit)
        {
            for (int solute = 0; solute < reaction.MolarMasses.Length; solute++)
            {
                for (int cell = 0; cell < litres.Length; cell++)
                {
                    if (litres[cell] > 0)
                    {
                        visit(solute, cell, ((solute + 1) * litres.Length) + cell);
                    }
                }
            }
        }
    }
}
