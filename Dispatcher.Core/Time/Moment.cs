using NodaTime;

namespace BikeDispatch.Time;

/// <summary>An instant in whole seconds, the resolution of plans and of the simulated world.</summary>
internal readonly record struct Moment(long UnixSeconds) : IComparable<Moment>
{
    public static readonly Moment Never = new(long.MaxValue / 2);

    public static Moment Of(Instant instant) => new(instant.ToUnixTimeSeconds());

    public static Moment Max(Moment a, Moment b) => a > b ? a : b;

    public static Moment Min(Moment a, Moment b) => a < b ? a : b;

    public Instant ToInstant() => Instant.FromUnixTimeSeconds(UnixSeconds);

    public int CompareTo(Moment other) => UnixSeconds.CompareTo(other.UnixSeconds);

    public static Moment operator +(Moment moment, long seconds) => new(moment.UnixSeconds + seconds);

    public static Moment operator -(Moment moment, long seconds) => new(moment.UnixSeconds - seconds);

    public static long operator -(Moment later, Moment earlier) => later.UnixSeconds - earlier.UnixSeconds;

    public static bool operator <(Moment a, Moment b) => a.UnixSeconds < b.UnixSeconds;

    public static bool operator >(Moment a, Moment b) => a.UnixSeconds > b.UnixSeconds;

    public static bool operator <=(Moment a, Moment b) => a.UnixSeconds <= b.UnixSeconds;

    public static bool operator >=(Moment a, Moment b) => a.UnixSeconds >= b.UnixSeconds;
}
