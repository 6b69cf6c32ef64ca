using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>
/// Where one van has been ordered to go, as the console would work it out from the acks and from the reports of dropped
/// orders. It shares no code with the dispatcher.
/// </summary>
internal sealed class ExpectedOrder(string vanId)
{
    private string? place;
    private string? placeIfUndone;
    private DroppedOrder? lastDropSeen;
    private DroppedOrder? dropIfUndone;
    private bool isAtWorkThere;

    public int Done { get; private set; }
    public int Dropped { get; private set; }

    /// <summary>Call it for each message that was applied.</summary>
    public void Follow(Message message)
    {
        switch (message)
        {
            case Reset:
                SetByConsole(null);
                break;
            case Override { Type: OverrideType.SendNext } order when order.Van == vanId:
                SetByConsole(order.Place);
                break;
            case Override { Type: OverrideType.CancelNext or OverrideType.EndShift } order when order.Van == vanId:
                SetByConsole(null);
                break;
            case VanEvent { Type: VanEventType.Undone } undo when undo.Van == vanId:
                place = placeIfUndone;
                lastDropSeen = null;
                break;
            case VanEvent vanEvent when vanEvent.Van == vanId:
                placeIfUndone = place;
                dropIfUndone = lastDropSeen;
                var movesOn = vanEvent.Type is VanEventType.Departed or VanEventType.Arrived or VanEventType.ShiftEnded;
                var leavesIt = movesOn && isAtWorkThere && vanEvent.Place != place;
                var finishesThere = leavesIt || (vanEvent.Type == VanEventType.Finished && vanEvent.Place == place);
                if (finishesThere || (vanEvent.Type == VanEventType.ShiftEnded && place == Depot.Id))
                {
                    place = null;
                    Done++;
                }
                break;
        }
    }

    /// <summary>An order to a station that was edited out holds again if it is back within half an hour.</summary>
    public void FollowEdit(Dispatcher edited)
    {
        place ??= PlaceIfBack(lastDropSeen);
        placeIfUndone ??= PlaceIfBack(dropIfUndone);

        string? PlaceIfBack(DroppedOrder? dropped) =>
            dropped is { Reason: DropReason.StationRemoved }
            && edited.City.TryFindStation(dropped.PlaceId, out _)
            && edited.Now - dropped.At <= 30 * 60
                ? dropped.PlaceId
                : null;
    }

    public void AssertHeldBy(Dispatcher dispatcher)
    {
        var city = dispatcher.City;
        Assert.True(city.TryFindVan(vanId, out var van));
        var (report, orders) = dispatcher.Van(van);
        if (place is not null && orders.Dropped is { } dropped && dropped != lastDropSeen)
        {
            Assert.Equal(place, dropped.PlaceId);
            place = null;
            Dropped++;
        }
        lastDropSeen = orders.Dropped;
        isAtWorkThere = report.Phase == VanPhase.Working && city.IdOf(report.Place) == place;
        Assert.Equal(place, orders.NextStop is { } stop ? city.IdOf(stop.Place) : null);

        if (!report.OnDuty)
            return;
        var stops = dispatcher.PlanOf(van).Stops;
        var marked = stops.Index().Where(stop => stop.Item.Why.Kind == ReasonKind.Ordered);
        var comesSecond = report.Pinned && city.IdOf(report.Place) != place;
        var isResting = report.Phase == VanPhase.OnBreak || dispatcher.PlanOf(van) is { Break.AfterStops: 0 };
        string[] expected = place is null || isResting ? [] : [$"{(comesSecond ? 1 : 0)} {place}"];
        Assert.Equal(expected, marked.Select(stop => $"{stop.Index} {city.IdOf(stop.Item.Place)}"));
    }

    private void SetByConsole(string? newPlace)
    {
        place = newPlace;
        placeIfUndone = newPlace;
        dropIfUndone = null;
        lastDropSeen = null;
    }
}
