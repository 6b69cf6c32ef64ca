using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <summary>When the feed and each van last spoke. A van with nothing to do has nothing to say, so that time is no silence.</summary>
internal sealed class LastHeardTracker
{
    private readonly Moment?[] heard;
    private readonly Moment?[] busySince;

    public LastHeardTracker(Dispatcher dispatcher)
    {
        heard = new Moment?[dispatcher.City.Vans.Count];
        busySince = new Moment?[dispatcher.City.Vans.Count];
        Restart(dispatcher);
    }

    /// <summary>The last status, or else the first message.</summary>
    public Moment? FeedSince { get; private set; }

    public static Moment? TimeOf(Stamp stamp) => stamp == Stamp.None ? null : Moment.Of(stamp.At);

    public Moment? LastHeard(int van) => heard[van];

    public Moment? SilentSince(int van) => busySince[van] is { } busy ? Moment.Max(busy, heard[van] ?? busy) : null;

    /// <summary>Called after each message that was applied.</summary>
    public void Record(Message message, Dispatcher dispatcher)
    {
        if (message is StationStatus || FeedSince is null)
            FeedSince = dispatcher.Now;
        if (message is StationStatus)
            return;
        if (message is Reset)
            Restart(dispatcher);
        if (
            message switch
            {
                VanEvent said => said.Van,
                VanPosition said => said.Van,
                _ => null,
            }
                is { } id
            && dispatcher.City.TryFindVan(id, out var speaker)
        )
        {
            heard[speaker] = dispatcher.Now;
        }

        for (var van = 0; van < heard.Length; van++)
            busySince[van] = IsBusy(dispatcher, van) ? busySince[van] ?? dispatcher.Now : null;
    }

    private static bool IsBusy(Dispatcher dispatcher, int van) =>
        dispatcher.Van(van).Pinned
        || (
            dispatcher.Van(van).Phase == VanPhase.Waiting
            && dispatcher.Plans[van].Stops is [var next, ..]
            && next.DepartAt <= dispatcher.Now + Seconds.PerMinute
        );

    private void Restart(Dispatcher dispatcher)
    {
        FeedSince = Enumerable
            .Range(0, dispatcher.City.DepotPlace)
            .Max(station => TimeOf(dispatcher.Stock.LastHeard(station)))
            ?? dispatcher.Now;
        for (var van = 0; van < heard.Length; van++)
        {
            heard[van] = new[] { dispatcher.Van(van).Last, dispatcher.Van(van).LastPosition }.Max(TimeOf);
            busySince[van] = IsBusy(dispatcher, van) ? dispatcher.Now : null;
        }
    }
}
