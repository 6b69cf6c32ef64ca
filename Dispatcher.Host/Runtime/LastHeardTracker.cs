using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// When the feed and each van last spoke. A van with nothing to do need not speak, so that is no silence.
/// </summary>
internal sealed class LastHeardTracker
{
    private readonly City city;
    private readonly Moment?[] lastHeard;
    private readonly Moment?[] busySince;

    /// <param name="earlier">The tracker of the city as it was before an edit. Silences go on from it.</param>
    public LastHeardTracker(Dispatcher dispatcher, LastHeardTracker? earlier)
    {
        city = dispatcher.City;
        lastHeard = new Moment?[city.Vans.Count];
        busySince = new Moment?[city.Vans.Count];
        StartFrom(dispatcher);
        foreach (var van in city.VanIndices)
        {
            if (earlier is not null && earlier.city.TryFindVan(city.IdOf(van), out var same) && IsBusy(dispatcher, van))
                busySince[van.Value] = earlier.busySince[same.Value] ?? dispatcher.Now;
        }
    }

    /// <summary>The time of the last status, or else of the first message.</summary>
    public Moment? FeedSilentSince { get; private set; }

    public Moment? LastHeard(VanIndex van) => lastHeard[van.Value];

    /// <returns>Null if the van has nothing to do.</returns>
    public Moment? SilentSince(VanIndex van) =>
        busySince[van.Value] is { } busy ? Moment.Max(busy, LastHeard(van) ?? busy) : null;

    /// <summary>Called after each message that was applied.</summary>
    public void Record(Message message, Dispatcher dispatcher)
    {
        if (message is StationStatus || FeedSilentSince is null)
            FeedSilentSince = dispatcher.Now;
        if (message is StationStatus)
            return;
        if (message is Reset)
            StartFrom(dispatcher);

        var vanId = (message as VanEvent)?.Van ?? (message as VanPosition)?.Van;
        if (vanId is not null && city.TryFindVan(vanId, out var sender))
            lastHeard[sender.Value] = dispatcher.Now;
        foreach (var van in city.VanIndices)
            busySince[van.Value] = IsBusy(dispatcher, van) ? busySince[van.Value] ?? dispatcher.Now : null;
    }

    private static bool IsBusy(Dispatcher dispatcher, VanIndex van)
    {
        var report = dispatcher.Van(van).Report;
        var isDueToLeave = dispatcher.PlanOf(van).FirstStop?.DepartAt <= dispatcher.Now + Seconds.PerMinute;
        return report.Pinned || (report.Phase == VanPhase.Waiting && isDueToLeave);
    }

    public void StartFrom(Dispatcher dispatcher)
    {
        var lastStatus = city.StationPlaces.Max(station => dispatcher.Stock.LastHeard(station).Time);
        FeedSilentSince = lastStatus ?? dispatcher.Now;
        foreach (var van in city.VanIndices)
        {
            var report = dispatcher.Van(van).Report;
            lastHeard[van.Value] = new[] { report.LastEvent.Time, report.LastPosition.Time }.Max();
            busySince[van.Value] = IsBusy(dispatcher, van) ? dispatcher.Now : null;
        }
    }
}
