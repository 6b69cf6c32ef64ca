using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Feed;

/// <summary>
/// An awkward synthetic city with three days of trips: tiny and overfull stations, odd roads, slowdowns, night shifts, free handling.
/// </summary>
internal sealed record RandomCity(Forecast Forecast, Scenario Scenario)
{
    public City City => Forecast.City;

    /// <summary>The same city with broken bikes, walkers, valets, zones and an opening night shift.</summary>
    public RandomCity Richer(ulong seed, double travelSpread)
    {
        var dice = new SeededRandom(seed).For("richer");
        var plain = City.Definition;
        var richer = plain with
        {
            Stations = [.. plain.Stations.Select(station => station with { Zone = $"z{dice.Below(2)}" })],
            Vans = [.. plain.Vans.Select(van => van with { Zone = dice.Below(2) == 0 ? "z0" : null })],
            Valets =
            [
                .. plain.Vans.Select(van => new Valet(
                    $"s{dice.Below(plain.Stations.Count)}",
                    van.Shifts[0],
                    1 + dice.Below(9)
                )),
            ],
            World = new WorldSettings
            {
                BreakChance = 0.1 * dice.Uniform(),
                RepairHours = dice.Below(10),
                WalkShare = dice.Uniform(),
                WalkMeters = 1500,
                TravelSpread = travelSpread,
                OpenWithNightShifts = true,
            },
        };
        return new RandomCity(Forecast.With(richer), Scenario with { Seed = (long)seed });
    }

    public static RandomCity From(ulong seed)
    {
        var dice = new SeededRandom(seed);
        var count = 1 + dice.Below(9);
        var city = new City(
            new Town().Definition with
            {
                Stations =
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(i => new Station($"s{i}", "", Near(), 1 + dice.Below(15), dice.Below(13))),
                ],
                Depot = new Depot(Near(), dice.Below(20)),
                Vans =
                [
                    .. Enumerable
                        .Range(0, 1 + dice.Below(3))
                        .Select(i => new Van($"v{i}", 1 + dice.Below(16), Shifts())),
                ],
                Handling = new Handling(dice.Below(3) * 70, dice.Below(3) * 45),
                Roads =
                [
                    .. Enumerable
                        .Range(0, dice.Below(12))
                        .Select(_ => new Road(AnyPlace(), AnyPlace(), dice.Below(3000), 2)),
                ],
                Slowdowns =
                [
                    .. Enumerable
                        .Range(0, dice.Below(2) * dice.Below(6))
                        .Select(_ => new Slowdown(Shifts()[0], 1 + 4 * dice.Uniform())),
                ],
            }
        );
        var firstDay = dice.Below(4) == 0 ? new LocalDate(2025, 3, 29) : Town.Wednesday;
        return new RandomCity(new Forecast(city, PooledFit.Fit(city, Trips())), Scenario.Replaying(city, Trips()));

        Position Near() => new(45 + 0.03 * dice.Uniform(), 10 + 0.03 * dice.Uniform());

        Place AnyPlace()
        {
            var index = dice.Below(count + 1);
            return index == count ? Place.Depot : Place.Station(index);
        }

        Shift[] Shifts()
        {
            var from = LocalTime.FromMinutesSinceMidnight(dice.Below(1440));
            var to = from.PlusMinutes(5 + dice.Below(600));
            return dice.Below(3) == 0 ? [new(from, to), new(to, to.PlusHours(2))] : [new(from, to)];
        }

        List<Trip> Trips() =>
            [
                .. Enumerable
                    .Range(0, 100 * count)
                    .Select(_ =>
                    {
                        var second = dice.Below(3 * Seconds.PerDay - Seconds.PerHour);
                        var start = city.Calendar.StartOf(firstDay) + second;
                        var low = Math.Min(dice.Below(count), dice.Below(count));
                        var high = dice.Below(count);
                        var end = start + dice.Below(1800);
                        return second % Seconds.PerDay < Seconds.PerDay / 2
                            ? new Trip(start, end, low, high)
                            : new Trip(start, end, high, low);
                    }),
            ];
    }
}
