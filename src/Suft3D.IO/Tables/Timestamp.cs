namespace Suft3D.IO.Tables;

/// <summary>A date and time as it stood on some clock, with that clock's offset from UTC if it is known.</summary>
internal readonly record struct Timestamp(DateTime Local, TimeSpan? Zone = null)
{
    /// <summary>One with no zone is taken as it is.</summary>
    public DateTime Universal => Local - (Zone ?? TimeSpan.Zero);

    /// <summary>If either has no zone, the two are on the same clock.</summary>
    public double SecondsSince(Timestamp earlier) =>
        (Zone is null || earlier.Zone is null ? Local - earlier.Local : Universal - earlier.Universal).TotalSeconds;

    /// <summary>Whether only one of the two has a zone, other than UTC.</summary>
    public bool MayBeOnAnotherClockThan(Timestamp other) => (Zone is null) != (other.Zone is null) && (Zone ?? other.Zone) != TimeSpan.Zero;

    public override string ToString() =>
        $"{Local:yyyy-MM-dd HH:mm:ss}{(Zone is { } zone ? $@" {(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\:mm}" : "")}";
}
