using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;
using MediatR;

namespace BikeDispatch.Host.Live;

internal sealed record VanSnapshot(VanState State, Duty? Duty, Plan Plan);

/// <summary>The dispatcher's belief at one moment. It never changes, so readers need no lock.</summary>
internal sealed record Snapshot(
    Moment? Now, int DepotBikes, IReadOnlyList<int> Bikes, IReadOnlyList<int> FreeStands, IReadOnlyList<VanSnapshot> Vans)
{
    /// <summary>The stations that are out of service, in order.</summary>
    public IReadOnlyList<int> OutOfService { get; init; } = [];

    /// <param name="startedAt">Stands in for the time of a plan that has never been issued.</param>
    public static Snapshot Of(Dispatcher dispatcher, Moment startedAt)
    {
        var (city, stock) = (dispatcher.City, dispatcher.Stock);
        var stations = Enumerable.Range(0, city.Stations.Count);
        var vans = dispatcher.Plans.Select(plan =>
            new VanSnapshot(
                dispatcher.Van(plan.Van), dispatcher.DutyOf(plan.Van), plan.Version == 0 ? plan with { At = startedAt } : plan));
        return new(
            dispatcher.Now,
            stock.Bikes(city.DepotPlace),
            [.. stations.Select(stock.Bikes)],
            [.. stations.Select(stock.FreeStands)],
            [.. vans])
        {
            OutOfService = [.. stations.Where(station => !stock.IsOpen(station))],
        };
    }
}

/// <summary>A batch of messages is safe on disk, so its plans and acks may be told to the world.</summary>
internal sealed record Committed(Snapshot Before, Snapshot After, IReadOnlyList<Ack> Acks) : INotification;
