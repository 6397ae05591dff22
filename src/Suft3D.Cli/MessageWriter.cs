using System.Text;

namespace Suft3D.Cli;

/// <summary>Passes messages on, and drops those that cannot be written. A log on a full disk, or a terminal that has gone, must not cost a run its results.</summary>
internal sealed class MessageWriter(TextWriter log) : TextWriter
{
    public override Encoding Encoding => log.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            log.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // There is nowhere left to say so. The notices and warnings are in the results too.
        }
    }
}
