using System.Collections.Immutable;
using System.Text.Json.Nodes;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Host.Soak;

/// <summary>What the console has ordered, and so must show. It is a value, so that a restore can go back.</summary>
internal sealed record SoakOrders
{
    private ImmutableDictionary<string, Moment> ClosedUntil { get; init; } = [];

    private ImmutableDictionary<string, int> Priorities { get; init; } = [];

    /// <summary>Where the van was last sent, and how many stops it had made by then.</summary>
    private (string Place, int VisitsBefore)? Sent { get; init; }

    public static Override Random(SoakStreet street, Random random)
    {
        var order = new Override($"{Guid.NewGuid()}", street.Now.ToInstant(), OverrideType.SetPriority)
        {
            Place = street.City.Stations[random.Next(street.City.Stations.Count)].Id,
        };
        var until = street.Now + random.Next(4, 12) * Seconds.PerHour;
        return random.Next(2) == 0
            ? order with
            {
                Priority = random.Next(2, Override.HighestPriority),
            }
            : order with
            {
                Type = OverrideType.CloseStation,
                Until = until.ToInstant(),
            };
    }

    public bool IsClosed(string station, Moment now) => ClosedUntil.GetValueOrDefault(station) > now;

    public SoakOrders With(Override order, SoakDriver driver) =>
        order.Type switch
        {
            OverrideType.SetPriority => this with
            {
                Priorities = Priorities.SetItem(order.Place!, order.Priority!.Value),
            },
            OverrideType.CloseStation => this with
            {
                ClosedUntil = ClosedUntil.SetItem(order.Place!, Moment.Of(order.Until!.Value)),
            },
            _ => this with { Sent = (order.Place!, driver.Visits.Count) },
        };

    /// <summary>An ordered stop must still hold, or have been made, or be shown as dropped.</summary>
    public void AssertShownIn(JsonNode state, JsonNode city, Moment now, SoakDriver driver)
    {
        var closed = ClosedUntil.Keys.Where(station => IsClosed(station, now));
        Assert.Equal(closed.Order(), state["closed"]!.AsArray().Select(IdOf).Order());
        Assert.Equal(
            Priorities.Select(priority => $"{priority.Key} {priority.Value}").Order(),
            state["priorities"]!.AsArray().Select(shown => $"{IdOf(shown)} {shown!["priority"]}").Order()
        );
        if (Sent is not var (place, visitsBefore))
            return;
        var van = state["vans"]![0]!;
        var isShown = (string?)(van["order"] ?? van["droppedOrder"])?["place"] == place;
        Assert.True(
            isShown || driver.Visits.Skip(visitsBefore).Contains(place),
            $"The order to {place} is lost. {van}"
        );

        string IdOf(JsonNode? shown) => (string)city["stations"]![(int)shown!["station"]!]!["id"]!;
    }
}
