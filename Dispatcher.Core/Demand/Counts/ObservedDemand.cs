using BikeDispatch.Cities;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Counts;

/// <summary>The riders that a history of counts shows, ready to be fitted. It does not keep the counts.</summary>
internal sealed class ObservedDemand
{
    private readonly City city;

    /// <summary>For each slot. Null if stations report each change as it happens.</summary>
    private readonly double[]? pollSeconds;

    private readonly Dictionary<LocalDate, RecordedDay> days;
    private readonly LocalSlots slots;
    private readonly long[] bikesByKind = new long[Enum.GetValues<ChangeKind>().Length];

    /// <summary>A day that was watched in part would look quiet. Such days are used only if no day is whole.</summary>
    /// <param name="before">If given, nothing from this day on is used.</param>
    public ObservedDemand(CountHistory counts, LocalDate? before = null, CancellationToken cancellation = default)
    {
        city = counts.City;
        pollSeconds = counts.PollSeconds == 0 ? null : counts.Polls.MeanSecondsBySlot(city.Calendar, counts.Days.Count);
        slots = new LocalSlots(counts.City.Calendar);
        var dates = counts.Days.Where(date => before is null || date < before).ToList();
        WholeDayCount = dates.Count(counts.IsWhole);
        PartialDayCount = dates.Count - WholeDayCount;
        days = dates
            .Where(date => WholeDayCount == 0 || counts.IsWhole(date))
            .ToDictionary(date => date, date => new RecordedDay(date));
        Availability = new Availability(counts.City);
        foreach (var station in counts.Stations())
        {
            cancellation.ThrowIfCancellationRequested();
            AddRiders(station);
            AddWatchedTime(station);
        }
    }

    public int WholeDayCount { get; }

    public int PartialDayCount { get; }

    public Availability Availability { get; }

    /// <summary>As seen, before any correction.</summary>
    public long Rentals { get; private set; }

    public long Returns { get; private set; }

    /// <summary>From the first rider to the last. Null if there is none.</summary>
    public TimeRange? Seen { get; private set; }

    /// <summary>For a fit on trips. The days of the counts stand for the days of the trips.</summary>
    public static Availability AvailabilityIn(CountHistory counts)
    {
        var availability = new Availability(counts.City);
        var slots = new LocalSlots(counts.City.Calendar);
        foreach (var station in counts.Stations())
        {
            foreach (var part in slots.Split(station.Spells().Where(spell => !spell.Reading.IsOutOfService)))
                availability.Add(station.Station, part.Slot, part.Seconds, part.Reading.Blocks());
        }
        return availability;
    }

    /// <summary>The bikes in the changes of this kind, both up and down.</summary>
    public long BikesOf(ChangeKind kind) => bikesByKind[(int)kind];

    /// <summary>The days with riders, in order.</summary>
    public List<RecordedDay> Days(IReadOnlyDictionary<LocalDate, Weather>? weather = null) =>
        History.UsableDays(days.Values, city.Calendar, weather);

    /// <param name="fitted">All of <see cref="Days"/>, or some.</param>
    public DemandModel Fit(IReadOnlyList<RecordedDay> fitted) =>
        WithHiddenRiders(PooledFit.Fit(city, fitted, Availability));

    public DemandModel WithHiddenRiders(DemandModel seen) =>
        pollSeconds is null ? seen : HiddenRiders.AddTo(seen, pollSeconds);

    private void AddRiders(StationHistory station)
    {
        var changes = station.Changes();
        foreach (var change in changes)
        {
            if (!change.IsByRiders && days.ContainsKey(slots.Of(change.At).Date))
                bikesByKind[(int)change.Kind] += Math.Abs(change.Bikes);
        }
        foreach (var request in station.Requests(changes))
        {
            var slot = slots.Of(request.StartedAt);
            if (!days.TryGetValue(slot.Date, out var day))
                continue;
            if (request.From == Trip.UnknownStation)
            {
                day.AddToSlot(station.Station, Side.Returns, slot.Slot);
                Returns++;
            }
            else
            {
                day.AddToSlot(station.Station, Side.Rentals, slot.Slot);
                Rentals++;
            }
            // Either end shows that the city was busy, and a trip has two.
            day.Trips = (day.Count + 1) / 2;
            var at = request.StartedAt;
            Seen = new TimeRange(Moment.Min(at, Seen?.From ?? at), Moment.Max(at, Seen?.To ?? at));
        }
    }

    /// <summary>A day on which a station was never seen in service says nothing about its riders.</summary>
    private void AddWatchedTime(StationHistory station)
    {
        var daysInService = new HashSet<LocalDate>();
        foreach (var part in slots.Split(station.Spells().Where(spell => !spell.Reading.IsOutOfService)))
            daysInService.Add(part.Slot.Date);
        foreach (var day in days.Values.Where(day => !daysInService.Contains(day.Date)))
            day.UnwatchedStations.Add(station.Station);

        daysInService.IntersectWith(days.Keys);
        foreach (var part in slots.Split(station.Spells()))
        {
            if (daysInService.Contains(part.Slot.Date))
                Availability.Add(station.Station, part.Slot, part.Seconds, part.Reading.Blocks());
        }
    }
}
