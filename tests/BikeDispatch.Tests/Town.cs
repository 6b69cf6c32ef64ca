using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests;

/// <summary>
/// A synthetic town small enough to check by hand. The depot and stations A to D stand on one road, a kilometre apart.
/// A kilometre takes 4 minutes, parking 1 and each bike 1. Stations have 10 stands and 5 bikes, and there is no demand,
/// unless a test says otherwise.
/// </summary>
internal sealed class Town
{
    public static readonly VanIndex FirstVan = new(0);
    public static readonly LocalDate Wednesday = new(2025, 5, 14);
    public static readonly CityCalendar Calendar = new(DateTimeZoneProviders.Tzdb["Europe/Rome"], date =>
        date is { Month: 6, Day: 2 }
    );

    private const double DegreesPerKm = 180 / Math.PI / GlobePoint.EarthRadiusKm;

    private readonly Station[] stations = [.. "ABCD".Select(NewStation)];
    private readonly List<Van> vans = [];
    private readonly List<ServiceRule> rules = [];
    private readonly DayRates rates = new(stations: 4);
    private int depotBikes = 20;

    public CityDefinition Definition =>
        new()
        {
            Name = "Synthetic town",
            Synthetic = true,
            Calendar = Calendar,
            Stations = [.. stations],
            Depot = new Depot(new Position(45, 10), depotBikes),
            Vans = vans.Count > 0 ? [.. vans] : [new Van("van-1", Capacity: 10, [Shift("07:00", "15:00")])],
            Travel = new TravelSettings(SpeedKmh: 15, Detour: 1),
            Handling = new Handling(ParkingSeconds: 60, SecondsPerBike: 60),
            ServiceRules = [.. rules],
        };

    public static LocalTime Time(string time) => LocalTime.FromTimeOnly(TimeOnly.Parse(time, null));

    public static Moment At(string time, int day = 0) => Calendar.At(Wednesday.PlusDays(day) + Time(time));

    public static Shift Shift(string from, string to, ShiftDays days = ShiftDays.Every) =>
        new(Time(from), Time(to), days);

    public static Place Place(string id) => id == Depot.Id ? Cities.Place.Depot : Cities.Place.Station(Index(id));

    /// <summary>A station's index in the city, and in the demand's tables.</summary>
    public static int Index(string station) => station[0] - 'A';

    public static Trip Trip(string from, string start, string to, string end, int day = 0) =>
        new(At(start, day), At(end, day), Index(from), Index(to));

    public Town Stock(string id, int bikes, int capacity = 10)
    {
        stations[Index(id)] = stations[Index(id)] with { Bikes = bikes, Capacity = capacity };
        return this;
    }

    public Town DepotStock(int bikes)
    {
        depotBikes = bikes;
        return this;
    }

    public Town Van(int capacity = 10, string from = "07:00", string to = "15:00")
    {
        vans.Add(new Van($"van-{vans.Count + 1}", capacity, [Shift(from, to)]));
        return this;
    }

    /// <summary>A rule with an hour of grace and a fine of 1 a minute. Without hours, it is always in force.</summary>
    public Town Rule(string name, RuleScope scope, Shift? hours = null)
    {
        rules.Add(new ServiceRule(name, scope, hours ?? Shift("00:00", "00:00"), Seconds.PerHour, FinePerHour: 60));
        return this;
    }

    /// <summary>So many rentals, spread evenly between two quarters of an hour.</summary>
    public Town Rentals(string id, string from, string to, float count) =>
        Spread(rates.Rentals(Index(id)), from, to, count);

    public Town Returns(string id, string from, string to, float count) =>
        Spread(rates.Returns(Index(id)), from, to, count);

    public Forecast Forecast() => new(new City(Definition), DemandModel.Always(rates));

    public DispatcherHarness Dispatch(string policy) => Dispatch(PolicyCatalog.Find(policy));

    public DispatcherHarness Dispatch(PolicyChoice policy)
    {
        var forecast = Forecast();
        return new DispatcherHarness(new(forecast, policy.Prepare(forecast)()));
    }

    private static Station NewStation(char id, int index) =>
        new($"{id}", $"Station {id}", new Position(45 + (index + 1) * DegreesPerKm, 10), Capacity: 10, Bikes: 5);

    private Town Spread(Span<float> slots, string from, string to, float count)
    {
        var first = DayRates.SlotOf(Time(from));
        var end = DayRates.SlotOf(Time(to));
        slots[first..end].Fill(count / (end - first));
        return this;
    }
}
