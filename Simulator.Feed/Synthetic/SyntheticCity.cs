using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Synthetic;

/// <summary>
/// A made-up city in the image of the paper's Brescia: 85 stations with 827 stands and 360 bikes on 55 km². A larger city is a
/// grid of such districts. With the defaults this is the bundled city.
/// </summary>
/// <remarks>The defaults are calibrated to the paper and frozen: see docs/paper.md.</remarks>
internal sealed record SyntheticCity
{
    public const int DistrictStations = 85;

    private const double DistrictKm2 = 55;
    private const double BikesPerStand = 360.0 / 827;
    private const double FullestOpening = 0.65;
    private static readonly Position Brescia = new(45.5398, 10.2200);

    // The paper gives the total, the mode, the seven smallest and the one largest; the rest is filled in to fit.
    private static readonly (int Stands, int Stations)[] Sizes =
    [
        (30, 1),
        (15, 1),
        (14, 2),
        (13, 2),
        (12, 9),
        (10, 37),
        (9, 4),
        (8, 18),
        (7, 4),
        (6, 7),
    ];

    public int Stations { get; init; } = DistrictStations;

    public int Vans { get; init; } = 3;

    public long Seed { get; init; } = 1;

    /// <summary>How far the opening stocks stray from an even fill.</summary>
    public double OpeningSpread { get; init; } = 1.7;

    public double SpeedKmh { get; init; } = 30;

    public CityDefinition Build(Func<LocalDate, bool> isHoliday)
    {
        var dice = new SeededRandom((ulong)Seed);
        var districts = (Stations + DistrictStations - 1) / DistrictStations;
        var stations = Enumerable
            .Range(0, districts)
            .SelectMany(district => District(district, districts, dice.For("layout").For(district)))
            .Take(Stations)
            .ToList();
        var vans = Enumerable.Range(0, Vans).Select(Van).ToList();
        return new CityDefinition
        {
            Name = Stations == DistrictStations ? "Synthetic Brescia" : $"Synthetic city of {Stations} stations",
            Country = "IT",
            Synthetic = true,
            Calendar = new CityCalendar(DateTimeZoneProviders.Tzdb["Europe/Rome"], isHoliday),
            Stations = WithOpeningStock(stations, dice.For("stock")),
            Depot = new Depot(Offset(-0.9, -0.7), vans.Sum(van => van.StartingLoad)),
            Vans = vans,
            Travel = new TravelSettings(SpeedKmh, 1.35),
            Handling = new Handling(120, 30),
        };
    }

    private static Position Offset(double kmEast, double kmNorth)
    {
        var kmPerDegree = double.DegreesToRadians(GlobePoint.EarthRadiusKm);
        return new Position(
            Math.Round(Brescia.Lat + kmNorth / kmPerDegree, 6),
            Math.Round(Brescia.Lon + kmEast / kmPerDegree / Math.Cos(double.DegreesToRadians(Brescia.Lat)), 6)
        );
    }

    // Of every three vans, two of 14 bikes work the morning and a flatbed of 20 the afternoon; one also works Saturday.
    private static Van Van(int index)
    {
        Shift morning = new(new(7, 0), new(15, 0), ShiftDays.Weekdays);
        Shift afternoon = new(new(11, 30), new(19, 30), ShiftDays.Weekdays);
        var id = $"van-{index + 1}";
        return (index % 3) switch
        {
            0 => new Van(id, 14, [morning, new(new(7, 0), new(13, 0), ShiftDays.Sat)]),
            1 => new Van(id, 14, [morning]),
            _ => new Van(id, 20, [afternoon]),
        };
    }

    // A sunflower spiral, denser towards the centre, spaces the stations as a planner would.
    private static IEnumerable<Station> District(int district, int districts, SeededRandom dice)
    {
        string[] compass = ["East", "North-East", "North", "North-West", "West", "South-West", "South", "South-East"];
        var radius = Math.Sqrt(DistrictKm2 / Math.PI);
        var columns = (int)Math.Ceiling(Math.Sqrt(districts));
        var rows = (districts + columns - 1) / columns;
        var east = (district % columns - (columns - 1) / 2.0) * 2 * radius;
        var north = (district / columns - (rows - 1) / 2.0) * 2 * radius;
        var sizes = Sizes
            .SelectMany(size => Enumerable.Repeat(size.Stands, size.Stations))
            .Select((stands, rank) => (Stands: stands, Order: rank == 0 ? double.MinValue : rank + 15 * dice.Normal()))
            .OrderBy(size => size.Order)
            .ToArray();
        for (var rank = 0; rank < DistrictStations; rank++)
        {
            var km = radius * Math.Pow((double)rank / (DistrictStations - 1), 0.8);
            var angle = (rank * Math.PI * (3 - Math.Sqrt(5)) + 0.12 * dice.Normal() + Math.Tau) % Math.Tau;
            var number = district * DistrictStations + rank + 1;
            var name =
                rank == 0 ? "Railway Station"
                : km < 1 ? "Centre"
                : compass[(int)Math.Round(angle / Math.Tau * 8) % 8];
            yield return new Station(
                $"{number}",
                $"{name} {number}",
                Offset(east + km * Math.Cos(angle), north + km * Math.Sin(angle)),
                sizes[rank].Stands,
                0
            );
        }
    }

    private List<Station> WithOpeningStock(List<Station> stations, SeededRandom dice)
    {
        var appetite = stations.Select(station => station.Capacity * Math.Exp(OpeningSpread * dice.Normal())).ToArray();
        var bikes = new int[stations.Count];
        var queue = new PriorityQueue<int, double>(appetite.Select((weight, station) => (station, 0.5 / weight)));
        for (var left = (int)Math.Round(BikesPerStand * stations.Sum(station => station.Capacity)); left > 0; left--)
        {
            var station = queue.Dequeue();
            if (++bikes[station] < FullestOpening * stations[station].Capacity - 0.5)
                queue.Enqueue(station, (bikes[station] + 0.5) / appetite[station]);
        }
        return [.. stations.Select((station, index) => station with { Bikes = bikes[index] })];
    }
}
