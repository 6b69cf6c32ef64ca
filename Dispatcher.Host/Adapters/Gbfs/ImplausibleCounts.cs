using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

internal enum CountsVerdict
{
    Plausible,
    HeldBack,

    /// <summary>The counts are believed, but riders cannot have made the change.</summary>
    Jump,
}

/// <summary>
/// Holds back a poll that differs from the belief by more than riders and vans can explain, until that has lasted.
/// </summary>
internal sealed class ImplausibleCounts(AlertBoard alerts, ILogger log)
{
    private const int HoldMinutes = 5;
    private const int LeastStationsAllEmpty = 3;

    /// <summary>After this, the counts of a jump are the normal ones, and leaving them is a new fault.</summary>
    private const int LongestReturnSeconds = Seconds.PerHour;

    private Moment? heldSince;
    private Moment jumpedAt;

    /// <summary>What was believed before the last jump. A return to it ends the fault, and is not held.</summary>
    private Snapshot? beforeJump;

    /// <param name="counts">In the city's order.</param>
    public CountsVerdict Judge(PolledCount?[] counts, Snapshot snapshot, Moment now)
    {
        if (beforeJump?.CityVersion != snapshot.CityVersion || Math.Abs(now - jumpedAt) > LongestReturnSeconds)
            beforeJump = null;
        if (new CountsComparison(counts, snapshot).Oddity() is not { } oddity)
        {
            EndHold("The feed's counts are plausible again.", counts);
            return CountsVerdict.Plausible;
        }
        if (beforeJump is not null && new CountsComparison(counts, beforeJump).Oddity() is null)
        {
            beforeJump = null;
            EndHold("The feed's counts are plausible again.", counts);
            return CountsVerdict.Jump;
        }
        if (now - heldSince >= HoldMinutes * Seconds.PerMinute)
        {
            // A poll of zeros is the commonest fault, so it is held back even if the stations were just as empty.
            beforeJump = snapshot.Stations.Bikes.Any(bikes => bikes > 0) ? snapshot : null;
            jumpedAt = now;
            EndHold($"The feed has said for {HoldMinutes} minutes that {oddity}, so that is now believed.", counts);
            return CountsVerdict.Jump;
        }

        var text = $"The feed says that {oddity}. The last counts hold, unless this lasts {HoldMinutes} minutes.";
        if (heldSince is null)
            log.Warn(text);
        heldSince = Moment.Min(heldSince ?? now, now);
        alerts.Raise(AlertKind.FeedImplausible, text);
        return CountsVerdict.HeldBack;
    }

    private void EndHold(string why, PolledCount?[] counts)
    {
        if (heldSince is not null)
            log.Warn(why);
        heldSince = null;

        // Believed or not, a feed that stays at zero must not go unnoticed.
        var open = counts.Where(count => count is { InService: true }).ToList();
        if (open.Count >= LeastStationsAllEmpty && open.TrueForAll(count => count!.Bikes == 0))
            alerts.Raise(AlertKind.FeedImplausible, "The feed says that no open station has a bike. Check the feed.");
        else
            alerts.Clear(AlertKind.FeedImplausible);
    }
}
