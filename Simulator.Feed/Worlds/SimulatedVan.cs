using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>A van whose driver does what the latest plan says, as far as the docks allow.</summary>
internal sealed class SimulatedVan(
    City city,
    Van van,
    Queue<Duty> duties,
    Docks docks,
    Staff staff,
    WorldRandom luck,
    MessageSender messenger,
    RunFigures figures
)
{
    private IReadOnlyList<Stop> stops = [];
    private VanPhase phase = VanPhase.OffDuty;
    private int place = city.DepotPlace;
    private int lastSite = city.DepotPlace;
    private Moment busyUntil;
    private Moment shiftEnd;
    private Moment loadCountedTo;

    // The first stop with work that the driver has been shown and is not yet committed to.
    private int? promisedNext;

    public int Load { get; private set; }

    public int Broken { get; private set; }

    /// <summary>In the demo, where overrides change shifts, this takes the place of the roster.</summary>
    public Func<Duty?>? LiveDuty { get; init; }

    /// <summary>A person drives it, so it does nothing by itself.</summary>
    public bool ByHand { get; set; }

    /// <summary>When it next does something. This may be in the past, which means at once.</summary>
    public Moment NextAt =>
        phase switch
        {
            _ when ByHand => Moment.Never,
            VanPhase.OffDuty when LiveDuty is not null => LiveDuty()?.From ?? Moment.Never,
            VanPhase.OffDuty => duties.TryPeek(out var duty) ? duty.From : Moment.Never,
            VanPhase.Waiting when stops.Count > 0 => stops[0].DepartAt,
            VanPhase.Waiting => place == city.DepotPlace ? LiveDuty?.Invoke()?.To ?? shiftEnd : Moment.Never,
            _ => busyUntil,
        };

    private int Remaining => stops.Count > 0 && stops[0].Place == place ? stops[0].Bikes : 0;

    private bool ToCollect =>
        place != city.DepotPlace && stops.Count > 0 && stops[0].Place == place && stops[0].Broken > 0;

    private bool HasRoom => Load + Broken < van.Capacity;

    public void Receive(Plan plan)
    {
        stops = plan.Stops;
        var index = phase is VanPhase.Driving or VanPhase.Working ? 1 : 0;
        int? next =
            phase != VanPhase.OffDuty && index < stops.Count && stops[index].HasWork ? stops[index].Place : null;
        if (promisedNext is not null && next != promisedNext)
            figures.Today.NextStopChanges++;
        promisedNext = next;
    }

    public void Act(Moment now)
    {
        CountLoadTo(now);
        switch (phase)
        {
            case VanPhase.OffDuty:
                StartShift(now);
                break;
            case VanPhase.Waiting when stops.Count == 0:
                EndShift(now);
                break;
            case VanPhase.Waiting:
                Depart(now, stops[0].Place);
                break;
            case VanPhase.OnBreak:
                Tell(now, VanEventType.BreakEnded, VanPhase.Waiting);
                break;
            case VanPhase.Driving:
                HandInBroken(now);
                Tell(now, VanEventType.Arrived, VanPhase.Working);
                CarryOn(now, Remaining != 0 || ToCollect);
                break;
            default:
                CarryOn(now, (MoveBike(now) || CollectBike(now)) && (Remaining != 0 || ToCollect));
                break;
        }
    }

    /// <summary>Does to the docks what a person says they did. The depot makes up for what a station cannot give or take.</summary>
    public void Follow(Moment now, Tap tap)
    {
        CountLoadTo(now);
        var state = tap.State;
        var site =
            phase == VanPhase.OffDuty
                ? city.DepotPlace
                : tap.Type switch
                {
                    VanEventType.Moved or VanEventType.Finished => state.Place,
                    VanEventType.Undone => lastSite,
                    _ => city.DepotPlace,
                };
        var unloaded = Load - state.Load;
        var collected = state.Broken - Broken;
        if (site != city.DepotPlace && collected != 0)
            docks.ChangeBroken(now, site, Math.Max(-collected, -docks.Broken(site)), StatusCause.Van);
        else if (collected < 0)
            staff.Repair(now, -collected);
        if (unloaded != 0)
            docks.ChangeUpTo(now, city.DepotPlace, unloaded - docks.ChangeUpTo(now, site, unloaded));
        phase = state.Phase;
        place = state.Place;
        Load = state.Load;
        Broken = state.Broken;
        lastSite = site;
        busyUntil = phase == VanPhase.Driving ? state.ArrivedAt : now;
    }

    public void CountLoadTo(Moment now)
    {
        if (phase != VanPhase.OffDuty)
            figures.CountVan(now - loadCountedTo, Load);
        loadCountedTo = now;
    }

    private void StartShift(Moment now)
    {
        shiftEnd = LiveDuty is null ? duties.Dequeue().To : now;
        Load = Math.Min(van.StartingLoad, docks.Bikes(place));
        docks.Change(now, place, -Load, StatusCause.Van);
        Tell(now, VanEventType.ShiftStarted, VanPhase.Waiting);
    }

    private void EndShift(Moment now)
    {
        docks.Change(now, place, Load, StatusCause.Van);
        Tell(now, VanEventType.ShiftEnded, VanPhase.OffDuty);
        Load = 0;
        // A van that ran late may have worked through its next shift.
        while (duties.TryPeek(out var next) && next.To <= now)
            duties.Dequeue();
    }

    private void HandInBroken(Moment now)
    {
        if (place != city.DepotPlace || Broken == 0)
            return;
        staff.Repair(now, Broken);
        Broken = 0;
    }

    private bool CollectBike(Moment now)
    {
        if (!ToCollect || !HasRoom || docks.Broken(place) == 0)
            return false;
        docks.ChangeBroken(now, place, -1, StatusCause.Van);
        Broken++;
        figures.Today.BrokenCollected++;
        Tell(now, VanEventType.Moved, VanPhase.Working);
        return true;
    }

    private void Depart(Moment now, int to)
    {
        var leg = city.Travel.Between(place, to);
        figures.Today.Km += leg.Km;
        figures.Today.Stops += stops[0].HasWork ? 1 : 0;
        (place, busyUntil) = (to, luck.Arrival(place, to, now, city.Travel.Arrival(leg, now)));
        promisedNext = stops is [_, { HasWork: true } after, ..] ? after.Place : null;
        Tell(now, VanEventType.Departed, VanPhase.Driving);
    }

    private bool MoveBike(Moment now)
    {
        var unloaded = Math.Sign(Remaining);
        var possible =
            unloaded > 0 ? Load > 0 && docks.HasRoom(place) : unloaded < 0 && HasRoom && docks.Bikes(place) > 0;
        if (!possible)
            return false;
        docks.Change(now, place, unloaded, StatusCause.Van);
        Load -= unloaded;
        figures.Today.BikesMoved += unloaded > 0 ? 1 : 0;
        Tell(now, VanEventType.Moved, VanPhase.Working);
        return true;
    }

    private void CarryOn(Moment now, bool withNextBike)
    {
        if (withNextBike)
            busyUntil = now + city.Handling.SecondsPerBike;
        else
            Tell(now, VanEventType.Finished, VanPhase.Waiting);
    }

    private void Tell(Moment now, VanEventType type, VanPhase next)
    {
        phase = next;
        lastSite = place;
        messenger.VanEvent(now, van, type, place, Load, Broken);
    }
}
