using BikeDispatch.Beliefs;
using BikeDispatch.Messages;
using BikeDispatch.Time;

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
    public static StationSkip From(Moment at, SkipReason reason) =>
        new(reason, at + (reason == SkipReason.StationFaulty ? 4 * Seconds.PerHour : 30 * Seconds.PerMinute));
}

/// <summary>All that is known of one station, or of the depot.</summary>
internal sealed class StationState
{
    public required BikeCount Working { get; init; }

    /// <summary>Null until the station reports a broken bike.</summary>
    public BikeCount? Broken { get; set; }

    public int? ReportedFreeStands { get; set; }

    /// <summary>Whether the station itself says that it is out of service.</summary>
    public bool OutOfService { get; set; }

    /// <summary>
    /// Broken bikes that a driver was asked for and left. No van is asked again until a shift starts.
    /// </summary>
    public int BrokenLeft { get; set; }

    public StationSkip? Skip { get; set; }

    public StationOrders Orders { get; set; } = StationOrders.None;

    public void OnStatus(StationStatus status, Stamp stamp)
    {
        Working.OnStatus(status.Bikes, status.Cause, stamp);
        ReportedFreeStands = status.FreeStands;
        OutOfService = !status.InService;
        if (status.Broken > 0)
            Broken ??= new BikeCount();
        Broken?.OnStatus(status.Broken, status.Cause, stamp);
    }
}
