using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Runtime;

internal static class WallTime
{
    public static Instant GetInstant(this TimeProvider time) => Instant.FromDateTimeOffset(time.GetUtcNow());

    public static Moment GetMoment(this TimeProvider time) => Moment.Of(time.GetInstant());
}
