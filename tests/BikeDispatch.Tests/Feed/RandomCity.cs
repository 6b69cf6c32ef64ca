using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Feed;

/// <summary>
/// An awkward synthetic city with three days of trips: tiny and overfull stations, odd roads, slowdowns, night shifts,
/// and handling that takes no time.
/// </summary>
internal sealed record RandomCity(Forecast Forecast, Scenario Scenario)
{
    public City City => Forecast.City;

    /// <summary>The same city with broken bikes, walkers, valets, zones and an opening night shift.</summary>
    public RandomCity Richer(ulong seed, double travelSpread)
    {
        var random = new SeededRandom(seed).For("richer");
        var plain = City.Definition;
        var richer = plain with
        {
            Stations = [.. plain.Stations.Select(station => station with { Zone = $"z{random.Below(2)}" })],
            Vans = [.. plain.Vans.Select(van => van with { Zone = random.Below(2) == 0 ? "z0" : null })],
            Valets =
            [
                .. plain.Vans.Select(van => new Valet(
                    $"s{random.Below(plain.Stations.Count)}",
                    van.Shifts[0],
                    1 + random.Below(9)
                )),
            ],
            World = new WorldSettings
            {
                BreakChance = 0.1 * random.Uniform(),
                RepairHours = random.Below(10),
                WalkShare = random.Uniform(),
                WalkMeters = 1500,
                TravelSpread = travelSpread,
                OpenWithNightShifts = true,
            },
        };
        return new RandomCity(Forecast.With(richer), Scenario with { Seed = (long)seed });
    }

    public static RandomCity From(ulong seed)
    {
        var random = new SeededRandom(seed);
        var stationCount = 1 + random.Below(9);
        var definition = new Town().Definition with
        {
            Stations = Several(stationCount, NewStation),
            Depot = new Depot(NewPosition(), Bikes: random.Below(20)),
            Vans = Several(1 + random.Below(3), NewVan),
            Handling = new Handling(ParkingSeconds: random.Below(3) * 70, SecondsPerBike: random.Below(3) * 45),
            Roads = Several(random.Below(12), _ => new Road(
                AnyPlace(),
                AnyPlace(),
                Seconds: random.Below(3000),
                Km: 2
            )),
            Slowdowns = Several(random.Below(2) * random.Below(6), _ => NewSlowdown()),
        };
        var city = new City(definition);
        var beforeClocksChange = new LocalDate(2025, 3, 29);
        var firstDay = random.Below(4) == 0 ? beforeClocksChange : Town.Wednesday;
        var history = Several(100 * stationCount, _ => NewTrip());
        var replayed = Several(100 * stationCount, _ => NewTrip());
        return new RandomCity(new Forecast(city, PooledFit.Fit(city, history)), Scenario.Replaying(city, replayed));

        Station NewStation(int index) =>
            new($"s{index}", Name: "", NewPosition(), Capacity: 1 + random.Below(15), Bikes: random.Below(13));

        Van NewVan(int index) => new($"v{index}", Capacity: 1 + random.Below(16), NewShifts());

        Slowdown NewSlowdown() => new(NewShifts()[0], 1 + 4 * random.Uniform());

        Position NewPosition() => new(45 + 0.03 * random.Uniform(), 10 + 0.03 * random.Uniform());

        Place AnyPlace()
        {
            var index = random.Below(stationCount + 1);
            return index == stationCount ? Place.Depot : Place.Station(index);
        }

        Shift[] NewShifts()
        {
            var from = LocalTime.FromMinutesSinceMidnight(random.Below(1440));
            var to = from.PlusMinutes(5 + random.Below(600));
            return random.Below(3) == 0 ? [new(from, to), new(to, to.PlusHours(2))] : [new(from, to)];
        }

        // Riders leave the first stations in the morning and come back later, so that the vans have work.
        Trip NewTrip()
        {
            var second = random.Below(3 * Seconds.PerDay - Seconds.PerHour);
            var start = city.Calendar.StartOf(firstDay) + second;
            var home = Math.Min(random.Below(stationCount), random.Below(stationCount));
            var work = random.Below(stationCount);
            var end = start + random.Below(1800);
            var isMorning = second % Seconds.PerDay < Seconds.PerDay / 2;
            return isMorning ? new Trip(start, end, home, work) : new Trip(start, end, work, home);
        }
    }

    private static List<T> Several<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];
}
