using System.CommandLine;
using Suft3D.Conduits;
using Suft3D.Discretization;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Cli;

internal static class CheckCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var command = new Command("check", "Checks a deck, and shows how it was understood. Example: suft3d check site.yaml");
        var options = new DeckOptions(command);
        command.SetAction(parsed =>
        {
            Deck deck = options.Read(parsed);
            deck.Notices.ToList().ForEach(notice => messages.WriteLine($"notice: {notice}"));
            deck.Warnings.ToList().ForEach(warning => messages.WriteLine($"warning: {warning}"));
            WriteValues(output, deck);
            if (deck.Model is GroundModel ground)
            {
                WriteMesh(output, ground);
            }
            else if (deck.Model is ConduitModel conduit)
            {
                WriteConduit(output, conduit.Grid);
            }

            output.WriteLine("The deck is valid.");
        });
        return command;
    }

    private static void WriteValues(TextWriter output, Deck deck)
    {
        const int MostOfAList = 12;
        output.WriteLine("Values in SI");
        foreach (var list in deck.Quantities.Distinct().GroupBy(quantity => quantity.Path.Split('[')[0]))
        {
            list.Take(MostOfAList)
                .ToList()
                .ForEach(quantity => output.WriteLine($"  {quantity.Path} = {UnitSystem.Si.Show(quantity.Value, quantity.Dimension, 9)}"));
            if (list.Count() > MostOfAList)
            {
                output.WriteLine($"  {list.Key}: {list.Count() - MostOfAList:N0} more");
            }
        }
    }

    private static void WriteConduit(TextWriter output, ConduitGrid grid)
    {
        output.WriteLine($"Conduit: {grid.NodeCount:N0} nodes");
        foreach (BranchGrid line in grid.Branches)
        {
            output.WriteLine(
                $"  {line.Branch.Name}: {line.Distances[^1]:G6} m in {line.ReachOfCell.Length:N0} cells, with the zones {string.Join(", ", line.Branch.Zones.Select(zone => zone.Name))}"
            );
        }
    }

    private static void WriteMesh(TextWriter output, GroundModel model)
    {
        Mesh mesh = model.Mesh;
        using var team = new WorkTeam(Environment.ProcessorCount);
        ControlVolumes graph = model.Discretize(team);
        output.WriteLine(
            $"Mesh: {mesh.Dimension}D, {mesh.Nodes.Length:N0} nodes, {mesh.CellCount:N0} cells, volume {graph.Parts.Sum(part => part.Volume):G7} m3"
        );
        foreach ((CellShape shape, int count) in mesh.Shapes.CountBy(shape => shape))
        {
            output.WriteLine($"  {shape.ToString().ToLowerInvariant()}: {count:N0}");
        }

        output.WriteLine("Groups");
        foreach ((string name, MeshGroup group) in mesh.Groups)
        {
            output.WriteLine(
                $"  {InputException.Quote(name)[1..^1]}: {group.Cells.Length:N0} cells, {group.Faces.Length:N0} faces, {group.Nodes.Length:N0} nodes"
            );
        }

        output.WriteLine("Materials");
        foreach ((int material, int count) in model.CellMaterials.CountBy(material => material).OrderBy(entry => entry.Key))
        {
            output.WriteLine($"  {model.Materials[material].Name}: {count:N0} cells");
        }

        var quality = MeshQuality.Of(mesh.Continua.Uncut);
        output.WriteLine("Mesh quality");
        output.WriteLine($"  cell volumes: {quality.SmallestVolume:G4} to {quality.LargestVolume:G4} m3");
        output.WriteLine($"  largest aspect ratio: {quality.LargestAspectRatio:G4}");
        output.WriteLine($"  negative couplings: {graph.NegativeCouplings:N0} of {graph.Couplings:N0}");
        double tables = model.Solutes.Count > 0 && !model.Flow.IsSteady ? Limits.ExpectedCouplingBytes(mesh.CellCount) : 0;
        output.WriteLine($"Expected memory: about {(Limits.ExpectedBytes(mesh.Nodes.Length, mesh.CellCount, model.Solutes.Count) + tables) / 1e6:N0} MB");
    }
}
