using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>How one simulated driver differs from a perfect one: in what they tap, and in taking lunch.</summary>
internal sealed class DriverHabits(StreetSettings street, WorldRandom random, Van van)
{
    private const int LunchAfterSeconds = 4 * Seconds.PerHour;

    /// <summary>Nobody starts lunch this close to the end of a shift.</summary>
    private const int NoLunchWithinSeconds = Seconds.PerHour;

    private Moment lunchFrom = Moment.Never;
    private Moment lunchBefore;

    public bool TapsOnly => street.TapsOnly;

    public int LunchSeconds => street.LunchMinutes * Seconds.PerMinute;

    public void StartShift(Duty duty, bool hasPlannedBreak)
    {
        lunchFrom = street.LunchMinutes > 0 && !hasPlannedBreak ? duty.From + LunchAfterSeconds : Moment.Never;
        lunchBefore = duty.To - NoLunchWithinSeconds;
    }

    /// <summary>When a driver who is free from now on starts lunch, if at all.</summary>
    public Moment LunchAt(Moment now) => Moment.Max(now, lunchFrom) < lunchBefore ? lunchFrom : Moment.Never;

    public void NoteLunchTaken() => lunchFrom = Moment.Never;

    public bool TapsArrivedLate(Moment arrivedAt) =>
        TapsOnly && random.DriverSlips(van, "late", arrivedAt, street.LateTapShare);

    public bool ForgetsDone(Moment arrivedAt) =>
        TapsOnly && random.DriverSlips(van, "forgets", arrivedAt, street.ForgetShare);
}
