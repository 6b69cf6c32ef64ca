using NodaTime;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>A time as a file wrote it.</summary>
/// <param name="Seconds">Since 1970: on the local clock, or in UTC if the text gave its offset.</param>
internal readonly record struct WrittenTime(long Seconds, bool IsUtc = false)
{
    /// <summary>What a clock in the zone showed at this time.</summary>
    public LocalDateTime ToLocal(DateTimeZone zone) =>
        Instant.FromUnixTimeSeconds(Seconds).InZone(IsUtc ? zone : DateTimeZone.Utc).LocalDateTime;
}
