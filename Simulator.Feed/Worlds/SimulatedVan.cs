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
    private readonly VanFigures ownFigures = new(world.Figures);
    private readonly DriverHabits habits = new(world.Street, world.Random, van);
    private Plan plan = Plan.Initial(default);
    private VanPhase phase = VanPhase.OffDuty;
    private Place place = Place.Depot;
    private Place lastWorkPlace = Place.Depot;
    private Visit visit;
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
            VanPhase.Waiting => Moment.Min(LeavesAt, Moment.Min(habits.LunchAt(busyUntil), PlannedBreakAt)),
            _ => busyUntil,
        };

    private Moment ShiftEnd => LiveDuty?.Invoke()?.To ?? shiftEnd;

    /// <summary>When a waiting van drives on, or ends its shift.</summary>
    private Moment LeavesAt => plan.FirstStop?.DepartAt ?? (place.IsDepot ? ShiftEnd : Moment.Never);

    private Moment PlannedBreakAt =>
        plan.Break is { AfterStops: 0 } rest && rest.To > busyUntil ? rest.From : Moment.Never;

    private StopTasks AskedHere => plan.FirstStop is { } stop && stop.Place == place ? stop.Tasks : StopTasks.None;

    /// <summary>A driver who only taps goes by the count that was read on arrival.</summary>
    private StopTasks TasksHere => habits.TapsOnly ? visit.Remaining : AskedHere;

    private bool HasWorkHere => TasksHere[TaskKind.MoveBikes] != 0 || TasksHere[TaskKind.CollectBroken] > 0;

    private bool HasRoom => Cargo.RoomTaken < van.Capacity;

    public void Receive(Plan newPlan)
    {
        plan = newPlan;
        var nextIndex = phase is VanPhase.Driving or VanPhase.Working ? 1 : 0;
        var next = phase == VanPhase.OffDuty ? null : PlaceWithWork(nextIndex);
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
            case VanPhase.Waiting:
                StopWaiting(now);
                break;
            case VanPhase.OnBreak:
                Report(now, VanEventType.BreakEnded, VanPhase.Waiting);
                break;
            case VanPhase.Driving:
                Arrive(now);
                break;
            case VanPhase.Working:
                var handledBike = MoveBike(now) || CollectBrokenBike(now);
                WorkOnOrFinish(now, handledBike && HasWorkHere);
                break;
        }
    }

    /// <summary>Does what a person says they did. The depot makes up for what a station cannot give or take.</summary>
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
        visit = new Visit(now, Cargo) { Remaining = AskedHere };
        busyUntil = phase == VanPhase.Driving ? tap.Report.ArrivedAt : now;
    }

    public void CountLoadTo(Moment now)
    {
        if (phase != VanPhase.OffDuty)
            figures.CountVan(now - loadCountedTo, Cargo.Bikes);
        loadCountedTo = now;
    }

    private Place? PlaceWithWork(int index) =>
        index < plan.Stops.Count && plan.Stops[index].HasWork ? plan.Stops[index].Place : null;

    private void StartShift(Moment now)
    {
        shiftEnd = LiveDuty is null ? duties.Dequeue().To : now;
        var calendar = world.City.Calendar;
        var breaks = van.BreaksOn(calendar.DateOf(now).PlusDays(-1), days: 2, calendar);
        habits.StartShift(
            new Duty(now, ShiftEnd),
            hasPlannedBreak: breaks.Any(window => window.To > now && window.From < ShiftEnd)
        );
        ownFigures.StartShift();

        var bikes = van.StartingLoadWith(Cargo.Bikes, stock.Bikes(place));
        stock.Change(now, place, Cargo.Bikes - bikes, StatusCause.Van);
        Cargo = Cargo with { Bikes = bikes };
        busyUntil = now;
        Report(now, VanEventType.ShiftStarted, VanPhase.Waiting);
    }

    private void StopWaiting(Moment now)
    {
        if (PlannedBreakAt <= now && now < plan.Break!.Value.To)
        {
            StartBreak(now, until: plan.Break.Value.To);
        }
        else if (habits.LunchAt(now) <= now)
        {
            habits.NoteLunchTaken();
            StartBreak(now, until: now + habits.LunchSeconds);
        }
        else if (LeavesAt > now)
        {
            // The moment for a break or for lunch has passed.
            busyUntil = now;
        }
        else if (plan.FirstStop is { } stop)
        {
            Depart(now, stop);
        }
        else
        {
            EndShift(now);
        }
    }

    private void StartBreak(Moment now, Moment until)
    {
        busyUntil = until;
        Report(now, VanEventType.BreakStarted, VanPhase.OnBreak);
    }

    private void EndShift(Moment now)
    {
        ownFigures.EndShift(ShiftEnd, now);
        stock.Change(now, place, Cargo.Bikes, StatusCause.Van);
        Report(now, VanEventType.ShiftEnded, VanPhase.OffDuty);
        Cargo = Cargo with { Bikes = 0 };
        // A van that ran late may have worked through its next shift.
        while (duties.TryPeek(out var next) && next.To <= now)
            duties.Dequeue();
    }

    private void Depart(Moment now, Stop stop)
    {
        figures.Today.Km += world.City.Travel.Between(place, stop.Place).Km;
        if (stop.HasWork)
            figures.Today.Stops++;
        busyUntil = world.Random.Arrival(place, stop.Place, now);
        place = stop.Place;
        shownNext = PlaceWithWork(index: 1);
        Report(now, VanEventType.Departed, VanPhase.Driving);
    }

    private void Arrive(Moment now)
    {
        if (place.IsDepot && Cargo.Broken > 0)
        {
            world.Staff.Repair(now, Cargo.Broken);
            Cargo = Cargo with { Broken = 0 };
        }

        visit = new Visit(now, Cargo) { TapsArrivedLate = habits.TapsArrivedLate(now) };
        phase = VanPhase.Working;
        if (!visit.TapsArrivedLate)
            Report(now, VanEventType.Arrived, VanPhase.Working);
        visit.Remaining = AskedHere;
        WorkOnOrFinish(now, HasWorkHere);
    }

    private bool MoveBike(Moment now)
    {
        var unloaded = Math.Sign(TasksHere[TaskKind.MoveBikes]);
        var canUnload = unloaded > 0 && Cargo.Bikes > 0 && stock.HasRoom(place);
        var canLoad = unloaded < 0 && HasRoom && stock.Bikes(place) > 0;
        if (!canUnload && !canLoad)
            return false;

        stock.Change(now, place, unloaded, StatusCause.Van);
        if (canUnload)
            figures.Today.BikesMoved++;
        HandleBike(now, TaskKind.MoveBikes, unloaded);
        return true;
    }

    private bool CollectBrokenBike(Moment now)
    {
        if (TasksHere[TaskKind.CollectBroken] == 0 || !HasRoom || stock.Broken(place) == 0)
            return false;
        stock.ChangeBroken(now, place, by: -1, StatusCause.Van);
        figures.Today.BrokenCollected++;
        HandleBike(now, TaskKind.CollectBroken, count: 1);
        return true;
    }

    private void HandleBike(Moment now, TaskKind kind, int count)
    {
        Cargo += StopTasks.None.With(kind, count).CargoChange;
        visit.Remaining = visit.Remaining.With(kind, visit.Remaining[kind] - count);
        visit.BikesHandled++;
        if (!habits.TapsOnly)
            Report(now, VanEventType.Moved, VanPhase.Working);
    }

    private void WorkOnOrFinish(Moment now, bool hasMoreWork)
    {
        busyUntil = now + (hasMoreWork ? world.TrueTravel.Handling.SecondsPerBike : 0);
        if (hasMoreWork)
            return;
        if (!place.IsDepot)
        {
            ownFigures.FinishStop(place, visit.ArrivedAt, now, visit.BikesHandled);
            stock.PolledFeed?.OnVanLeft(place, now);
        }

        if (visit.TapsArrivedLate)
            world.Sender.VanEvent(now, van, VanEventType.Arrived, place, visit.CargoOnArrival);
        var hasNextStop = PlaceWithWork(index: 1) is { } next && next != place && plan.Break is null;
        if (hasNextStop && habits.ForgetsDone(visit.ArrivedAt))
            Depart(now, plan.Stops[1]);
        else
            Report(now, VanEventType.Finished, VanPhase.Waiting);
    }

    private void Report(Moment now, VanEventType type, VanPhase nextPhase)
    {
        phase = nextPhase;
        lastWorkPlace = place;
        world.Sender.VanEvent(now, van, type, place, Cargo);
    }

    /// <summary>The stop that the van is at.</summary>
    private record struct Visit(Moment ArrivedAt, Cargo CargoOnArrival)
    {
        public bool TapsArrivedLate { get; init; }
        public StopTasks Remaining { get; set; }
        public int BikesHandled { get; set; }
    }
}
