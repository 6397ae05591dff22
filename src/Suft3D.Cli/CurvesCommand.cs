using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Results;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Simulations;

namespace Suft3D.Cli;

internal static class CurvesCommand
{
    public static Command Create(TextWriter output)
    {
        var command = new Command(
            "curves",
            "Tabulates and plots each material's water content, conductivity and mobile water. Example: suft3d curves site.yaml"
        );
        (DeckOptions options, FolderOptions results) = (new(command), new(command));
        command.SetAction(parsed =>
        {
            Deck deck = options.Read(parsed);
            IReadOnlyList<Material> materials = (deck.Model as GroundModel)?.Materials
                ?? throw new InputException(new(deck.Inputs.Keys.First()), "it has no mesh, and so no materials to draw");
            using ResultFolder folder = results.Open(parsed, options.Path(parsed), name =>
                name is MaterialCurves.TableName or MaterialCurves.PlotName
            );
            folder.Write(MaterialCurves.TableName, stream => MaterialCurves.WriteTable(stream, materials, deck.Units));
            folder.Write(MaterialCurves.PlotName, stream => MaterialCurves.WritePlot(stream, materials, deck.Units));
            foreach (Material material in materials)
            {
                if (material.Retention is Bimodal chalk)
                {
                    output.WriteLine(
                        $"{material.Name}: the junction gives the fissures n = {chalk.FissureN:F6} and theta_r = {chalk.FissureResidualWater:F6}"
                    );
                }
            }

            output.WriteLine($"Wrote {folder.PathOf(MaterialCurves.TableName)} and {folder.PathOf(MaterialCurves.PlotName)}.");
        });
        return command;
    }
}
