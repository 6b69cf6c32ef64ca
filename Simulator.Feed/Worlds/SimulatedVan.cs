using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>A van whose driver does what the latest plan says, as far as the stations allow.</summary>
internal sealed class SimulatedVan(Van van, Queue<Duty> duties, WorldParts world)
{
    private readonly TrueStock stock = world.Stock;
    private readonly RunFigures figures = world.Figures;
    private IReadOnlyList<Stop> stops = [];
    private VanPhase phase = VanPhase.OffDuty;
    private Place place = Place.Depot;
    private Place lastWorkPlace = Place.Depot;
    private Moment busyUntil;
    private Moment shiftEnd;
    private Moment loadCountedTo;

    // The first stop with work that the driver has been shown, and has not yet left for.
    private Place? shownNext;

    public Cargo Cargo { get; private set; }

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
            VanPhase.Waiting when place.IsDepot => LiveDuty?.Invoke()?.To ?? shiftEnd,
            VanPhase.Waiting => Moment.Never,
            _ => busyUntil,
        };

    private StopTasks TasksHere => stops.Count > 0 && stops[0].Place == place ? stops[0].Tasks : StopTasks.None;

    private bool HasWorkHere => TasksHere[TaskKind.MoveBikes] != 0 || TasksHere[TaskKind.CollectBroken] > 0;

    private bool HasRoom => Cargo.RoomTaken < van.Capacity;

    public void Receive(Plan plan)
    {
        stops = plan.Stops;
        var next =
            phase == VanPhase.OffDuty ? null : PlaceWithWork(phase is VanPhase.Driving or VanPhase.Working ? 1 : 0);
        if (shownNext is not null && next != shownNext)
            figures.Today.NextStopChanges++;
        shownNext = next;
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
                Report(now, VanEventType.BreakEnded, VanPhase.Waiting);
                break;
            case VanPhase.Driving:
                HandInBroken(now);
                Report(now, VanEventType.Arrived, VanPhase.Working);
                WorkOnOrFinish(now, HasWorkHere);
                break;
            case VanPhase.Working:
                var handledBike = MoveBike(now) || CollectBrokenBike(now);
                WorkOnOrFinish(now, handledBike && HasWorkHere);
                break;
        }
    }

    /// <summary>
    /// Does what a person says that they did. The depot makes up for what a station cannot give or take.
    /// </summary>
    public void Follow(Moment now, Tap tap)
    {
        CountLoadTo(now);
        var workPlace = tap.Type switch
        {
            _ when phase == VanPhase.OffDuty => Place.Depot,
            VanEventType.Moved or VanEventType.Finished => tap.Report.Place,
            VanEventType.Undone => lastWorkPlace,
            _ => Place.Depot,
        };

        var unloaded = Cargo - tap.Report.Cargo;
        if (!workPlace.IsDepot && unloaded.Broken != 0)
            stock.ChangeBroken(now, workPlace, Math.Max(unloaded.Broken, -stock.Broken(workPlace)), StatusCause.Van);
        else if (unloaded.Broken > 0)
            world.Staff.Repair(now, unloaded.Broken);
        if (unloaded.Bikes != 0)
        {
            var unloadedThere = stock.ChangeUpTo(now, workPlace, unloaded.Bikes);
            stock.ChangeUpTo(now, Place.Depot, unloaded.Bikes - unloadedThere);
        }

        phase = tap.Report.Phase;
        place = tap.Report.Place;
        Cargo = tap.Report.Cargo;
        lastWorkPlace = workPlace;
        busyUntil = phase == VanPhase.Driving ? tap.Report.ArrivedAt : now;
    }

    public void CountLoadTo(Moment now)
    {
        if (phase != VanPhase.OffDuty)
            figures.CountVan(now - loadCountedTo, Cargo.Bikes);
        loadCountedTo = now;
    }

    private Place? PlaceWithWork(int index) => index < stops.Count && stops[index].HasWork ? stops[index].Place : null;

    private void StartShift(Moment now)
    {
        shiftEnd = LiveDuty is null ? duties.Dequeue().To : now;
        Cargo = Cargo with { Bikes = Math.Min(van.StartingLoad, stock.Bikes(place)) };
        stock.Change(now, place, -Cargo.Bikes, StatusCause.Van);
        Report(now, VanEventType.ShiftStarted, VanPhase.Waiting);
    }

    private void EndShift(Moment now)
    {
        stock.Change(now, place, Cargo.Bikes, StatusCause.Van);
        Report(now, VanEventType.ShiftEnded, VanPhase.OffDuty);
        Cargo = Cargo with { Bikes = 0 };
        // A van that ran late may have worked through its next shift.
        while (duties.TryPeek(out var next) && next.To <= now)
            duties.Dequeue();
    }

    private void Depart(Moment now, Place to)
    {
        var travel = world.City.Travel;
        var leg = travel.Between(place, to);
        figures.Today.Km += leg.Km;
        if (stops[0].HasWork)
            figures.Today.Stops++;
        busyUntil = world.Random.Arrival(place, to, now, planned: travel.Arrival(leg, now));
        place = to;
        shownNext = PlaceWithWork(index: 1);
        Report(now, VanEventType.Departed, VanPhase.Driving);
    }

    private void HandInBroken(Moment now)
    {
        if (!place.IsDepot || Cargo.Broken == 0)
            return;
        world.Staff.Repair(now, Cargo.Broken);
        Cargo = Cargo with { Broken = 0 };
    }

    private bool MoveBike(Moment now)
    {
        var unloaded = Math.Sign(TasksHere[TaskKind.MoveBikes]);
        var canUnload = unloaded > 0 && Cargo.Bikes > 0 && stock.HasRoom(place);
        var canLoad = unloaded < 0 && HasRoom && stock.Bikes(place) > 0;
        if (!canUnload && !canLoad)
            return false;

        stock.Change(now, place, unloaded, StatusCause.Van);
        Cargo -= new Cargo(unloaded);
        if (canUnload)
            figures.Today.BikesMoved++;
        Report(now, VanEventType.Moved, VanPhase.Working);
        return true;
    }

    private bool CollectBrokenBike(Moment now)
    {
        if (TasksHere[TaskKind.CollectBroken] == 0 || !HasRoom || stock.Broken(place) == 0)
            return false;
        stock.ChangeBroken(now, place, by: -1, StatusCause.Van);
        Cargo += new Cargo(Bikes: 0, Broken: 1);
        figures.Today.BrokenCollected++;
        Report(now, VanEventType.Moved, VanPhase.Working);
        return true;
    }

    private void WorkOnOrFinish(Moment now, bool hasMoreWork)
    {
        if (hasMoreWork)
            busyUntil = now + world.City.Handling.SecondsPerBike;
        else
            Report(now, VanEventType.Finished, VanPhase.Waiting);
    }

    private void Report(Moment now, VanEventType type, VanPhase nextPhase)
    {
        phase = nextPhase;
        lastWorkPlace = place;
        world.Sender.VanEvent(now, van, type, place, Cargo);
    }
}
