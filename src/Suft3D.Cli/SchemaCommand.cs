using System.CommandLine;
using Suft3D.IO.Decks;
using Suft3D.IO.Results;

namespace Suft3D.Cli;

internal static class SchemaCommand
{
    public static Command Create(TextWriter output)
    {
        var command = new Command(
            "schema",
            "Prints a JSON Schema, with which editors complete and check decks. Example: suft3d schema > suft3d.schema.json"
        );
        command.SetAction(_ => output.WriteLine(DeckReader.Schema.ToJsonString(Json.Options)));
        return command;
    }
}
