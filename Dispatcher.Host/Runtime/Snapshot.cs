using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;
using MediatR;

namespace BikeDispatch.Host.Runtime;

internal sealed record VanSnapshot(VanState State, Duty? Duty, Plan Plan, Moment? LastHeard, Moment? SilentSince);

/// <summary>A station that vans keep away from, by an override or after a skip.</summary>
internal readonly record struct Closure(int Station, Moment Until, SkipReason? Reason);

/// <summary>The dispatcher's belief at one moment. It never changes, so readers need no lock.</summary>
internal sealed record Snapshot(
    Moment? Now,
    int DepotBikes,
    IReadOnlyList<int> Bikes,
    IReadOnlyList<int> FreeStands,
    IReadOnlyList<VanSnapshot> Vans
)
{
    /// <summary>The stations that say they are out of service, in order.</summary>
    public required IReadOnlyList<int> OutOfService { get; init; }

    public required IReadOnlyList<Closure> Closed { get; init; }

    /// <summary>Those above normal.</summary>
    public required IReadOnlyList<(int Station, int Priority)> Priorities { get; init; }

    public required IReadOnlyList<int> Broken { get; init; }

    public required IReadOnlyList<Moment?> LastHeard { get; init; }

    public required IReadOnlyList<Outage> OutageTracker { get; init; }

    public required IReadOnlyList<StockSample> StockToday { get; init; }

    public required Weather Weather { get; init; }

    public required Moment? FeedSilentSince { get; init; }

    public PolicyTrouble? PolicyTrouble { get; init; }

    /// <summary>Set while the journal cannot be written, and so nothing changes.</summary>
    public Moment? JournalFailedSince { get; init; }

    /// <param name="startedAt">Stands in for the time of a plan that has never been issued.</param>
    public static Snapshot Of(
        Dispatcher dispatcher,
        DailyFiguresRecorder ledger,
        LastHeardTracker silences,
        Moment startedAt
    )
    {
        var city = dispatcher.City;
        var stock = dispatcher.Stock;
        var stations = Enumerable.Range(0, city.Stations.Count);
        var vans = dispatcher.Plans.Select(plan => new VanSnapshot(
            dispatcher.Van(plan.Van),
            dispatcher.DutyOf(plan.Van),
            plan.Version == 0 ? plan with { At = startedAt } : plan,
            silences.LastHeard(plan.Van),
            silences.SilentSince(plan.Van)
        ));
        int[] avoided = [.. stations.Where(station => !stock.IsOpen(station))];
        return new(
            dispatcher.Now,
            stock.Bikes(city.DepotPlace),
            [.. stations.Select(stock.Bikes)],
            [.. stations.Select(stock.FreeStands)],
            [.. vans]
        )
        {
            OutOfService = [.. avoided.Where(stock.IsOutOfService)],
            Closed =
            [
                .. avoided
                    .Where(station => stock.ClosedUntil(station) is not null)
                    .Select(station => new Closure(
                        station,
                        stock.ClosedUntil(station)!.Value,
                        stock.SkipReason(station)
                    )),
            ],
            Priorities =
            [
                .. stations
                    .Where(station => stock.Priority(station) > 1)
                    .Select(station => (station, stock.Priority(station))),
            ],
            Broken = [.. stations.Select(stock.Broken)],
            LastHeard = [.. stations.Select(station => LastHeardTracker.TimeOf(stock.LastHeard(station)))],
            OutageTracker = ledger.OutageTracker.Copy(),
            StockToday = ledger.Stock.Samples,
            Weather = dispatcher.Weather,
            FeedSilentSince = silences.FeedSince,
        };
    }
}

/// <summary>A batch of messages is safe on disk, so its plans and acks may be told to the world.</summary>
internal sealed record Committed(Snapshot Before, Snapshot After, IReadOnlyList<Ack> Acks) : INotification
{
    public required IReadOnlyList<Message> Applied { get; init; }

    /// <summary>How long it took to apply and commit.</summary>
    public TimeSpan Took { get; init; }
}
