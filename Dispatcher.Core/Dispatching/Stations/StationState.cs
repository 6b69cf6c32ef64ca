using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Stations;

/// <summary>What the console has ordered for one station.</summary>
/// <param name="ClosedUntil"><see cref="Moment.Never"/> closes it until it is opened.</param>
internal readonly record struct StationOrders(Moment? ClosedUntil, int Priority)
{
    public static StationOrders None => new(ClosedUntil: null, Priority: 1);
}

/// <summary>A driver skipped the station, so vans keep away for a while.</summary>
internal readonly record struct StationSkip(SkipReason Reason, Moment Until)
{
    public static StationSkip From(Moment at, SkipReason reason)
    {
        var seconds = reason switch
        {
            SkipReason.StationFaulty => 4 * Seconds.PerHour,
            SkipReason.NotNeeded => 10 * Seconds.PerMinute,
            _ => 30 * Seconds.PerMinute,
        };
        return new StationSkip(reason, at + seconds);
    }
}

/// <summary>All that is known of one station, or of the depot.</summary>
internal sealed class StationState
{
    private const int ShortestWaitSeconds = Seconds.PerHour;
    private const int LongestWaitSeconds = Seconds.PerDay;

    public required BikeCount Working { get; init; }

    /// <summary>Null until the station reports a broken bike.</summary>
    public BikeCount? Broken { get; set; }

    public int? ReportedFreeStands { get; set; }

    /// <summary>Whether the station itself says that it is out of service.</summary>
    public bool OutOfService { get; set; }

    /// <summary>Whether the station says that it is out of service only for riders.</summary>
    public bool VansMayWork { get; set; }

    /// <summary>The console has opened it to vans while it is out of service. This ends when that does.</summary>
    public bool IsOpenedByOrder { get; set; }

    public bool HasValet { get; set; }

    /// <summary>Whether its own status keeps vans away, whatever the console has ordered.</summary>
    public bool RefusesVans => OutOfService && !VansMayWork;

    /// <summary>
    /// Broken bikes that a driver was asked for and left. No van is asked again until a shift starts.
    /// </summary>
    public int BrokenLeft { get; set; }

    public StationSkip? Skip { get; set; }

    public StationOrders Orders { get; set; } = StationOrders.None;

    /// <summary>When a van last moved working bikes here.</summary>
    public Moment LastWorkedAt { get; set; }

    /// <summary>See <see cref="StockView.UnconfirmedUntil"/>.</summary>
    public Moment UnconfirmedUntil { get; set; }

    public void OnStatus(StationStatus status, Stamp stamp, FeedLagLearner lag)
    {
        if (status.Bikes != Working.Reported)
            UnconfirmedUntil = default;
        Working.OnStatus(status.Bikes, status.Cause, stamp, lag);
        ReportedFreeStands = status.FreeStands;
        OutOfService = !status.InService;
        VansMayWork = OutOfService && status.VansMayWork;
        IsOpenedByOrder &= OutOfService;
        HasValet = status.HasValet;
        if (status.Broken > 0)
            Broken ??= new BikeCount();
        Broken?.OnStatus(status.Broken, status.Cause, stamp, lag);
    }

    /// <param name="unloaded">What left the van here; below zero, what it took on.</param>
    /// <param name="from">The earliest that the van can have begun the work.</param>
    public void OnVanMove(Cargo unloaded, Instant at, Instant from, FeedLagLearner lag)
    {
        Broken?.OnVanMove(new StockChange(at, unloaded.Broken), from, lag);
        Working.OnVanMove(new StockChange(at, unloaded.Bikes), from, lag);
        if (unloaded.Bikes == 0)
            return;

        LastWorkedAt = Moment.Of(at);
        if (Working.ChangedAt >= from)
            return;
        // The longer the count has stood still, the less likely it is to be only late. So the wait doubles each visit.
        var stoodStill = Working.ChangedAt is { } changed ? LastWorkedAt - Moment.Of(changed) : 0;
        UnconfirmedUntil = LastWorkedAt + Math.Clamp(stoodStill, ShortestWaitSeconds, LongestWaitSeconds);
    }
}
