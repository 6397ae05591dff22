using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that say how much is released and when, wherever it goes.</summary>
internal sealed class ReleaseKeys(Section section)
{
    private readonly Key<double> mass = section.Required("mass", new Quantity("mass", Dimension.Mass).AtLeast(0).Shape, "How much.");
    private readonly Key<double> start = section.Optional("start", Quantity.Instant, "When it begins.", "0");
    private readonly Key<double> duration = section.Optional("duration", Quantity.Duration.AtLeast(0).Shape, "0 is instantaneous.", "0");

    public Release Read(Fields release, NodeShares? place)
    {
        (double begins, double lasts) = (release.Get(start), release.Get(duration));

        // A release too short for the clock to resolve is instantaneous.
        return begins >= 0 && begins <= release.Context.EndTime
            ? new Release(place, release.Get(mass), begins, lasts < 1e-9 * begins ? 0 : lasts)
            : throw release.At(start).Error("it must be within the run, from time 0 to its end");
    }
}
