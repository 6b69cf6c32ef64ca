using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Synthetic;

/// <summary>
/// A made-up city like the paper's Brescia: 85 stations with 827 stands and 360 bikes on 55 km². A larger city is a
/// grid of such districts. With the defaults this is the bundled city.
/// </summary>
/// <remarks>The defaults are calibrated to the paper and frozen: see docs/paper.md.</remarks>
internal sealed record SyntheticCity
{
    public const int DistrictStations = 85;

    private const double DistrictKm2 = 55;
    private const double BikesPerStand = 360.0 / 827;

    /// <summary>No station opens with a larger share of its stands filled.</summary>
    private const double FullestOpening = 0.65;

    /// <summary>0.5 would spread the stations evenly. More than that packs them towards the centre.</summary>
    private const double DistanceExponent = 0.8;

    // Standard deviations: of a station's angle from the spiral, and of its place in the order of sizes.
    private const double AngleNoiseRadians = 0.12;
    private const double SizeOrderNoise = 15;

    private static readonly double DistrictRadiusKm = Math.Sqrt(DistrictKm2 / Math.PI);
    private static readonly Position Brescia = new(45.5398, 10.2200);
    private static readonly Shift MorningShift = new(new LocalTime(7, 0), new LocalTime(15, 0), ShiftDays.Weekdays);
    private static readonly Shift LateShift = new(new LocalTime(11, 30), new LocalTime(19, 30), ShiftDays.Weekdays);
    private static readonly Shift SaturdayShift = new(new LocalTime(7, 0), new LocalTime(13, 0), ShiftDays.Sat);

    private static readonly string[] Directions =
    [
        "East",
        "North-East",
        "North",
        "North-West",
        "West",
        "South-West",
        "South",
        "South-East",
    ];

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
        var random = new SeededRandom((ulong)Seed);
        var districtCount = (Stations + DistrictStations - 1) / DistrictStations;
        var stations = Enumerable
            .Range(0, districtCount)
            .SelectMany(district => StationsOf(district, districtCount, random.For("layout").For(district)))
            .Take(Stations)
            .ToList();
        var vans = Enumerable.Range(0, Vans).Select(MakeVan).ToList();
        return new CityDefinition
        {
            Name = Stations == DistrictStations ? "Synthetic Brescia" : $"Synthetic city of {Stations} stations",
            Country = "IT",
            Synthetic = true,
            Calendar = new CityCalendar(DateTimeZoneProviders.Tzdb["Europe/Rome"], isHoliday),
            Stations = WithOpeningStock(stations, random.For("stock")),
            Depot = new Depot(FromCentre(kmEast: -0.9, kmNorth: -0.7), vans.Sum(van => van.StartingLoad)),
            Vans = vans,
            Travel = new TravelSettings(SpeedKmh, Detour: 1.35),
            Handling = new Handling(ParkingSeconds: 120, SecondsPerBike: 30),
        };
    }

    private static Position FromCentre(double kmEast, double kmNorth)
    {
        var kmPerDegree = double.DegreesToRadians(GlobePoint.EarthRadiusKm);
        var lat = Brescia.Lat + kmNorth / kmPerDegree;
        var lon = Brescia.Lon + kmEast / kmPerDegree / Math.Cos(double.DegreesToRadians(Brescia.Lat));
        return new Position(Math.Round(lat, digits: 6), Math.Round(lon, digits: 6));
    }

    // Of every three vans, two small ones work the morning and a large one the afternoon. One also works Saturday.
    private static Van MakeVan(int index)
    {
        var id = $"van-{index + 1}";
        return (index % 3) switch
        {
            0 => new Van(id, Capacity: 14, [MorningShift, SaturdayShift]),
            1 => new Van(id, Capacity: 14, [MorningShift]),
            _ => new Van(id, Capacity: 20, [LateShift]),
        };
    }

    // A sunflower spiral, denser towards the centre, spaces the stations as a planner would.
    private static IEnumerable<Station> StationsOf(int district, int districtCount, SeededRandom random)
    {
        var columns = (int)Math.Ceiling(Math.Sqrt(districtCount));
        var rows = (districtCount + columns - 1) / columns;
        var centreKmEast = (district % columns - (columns - 1) / 2.0) * 2 * DistrictRadiusKm;
        var centreKmNorth = (district / columns - (rows - 1) / 2.0) * 2 * DistrictRadiusKm;
        var stands = StandsFromCentreOutwards(random);
        for (var rank = 0; rank < DistrictStations; rank++)
        {
            var km = DistrictRadiusKm * Math.Pow((double)rank / (DistrictStations - 1), DistanceExponent);
            var spiralAngle = rank * Math.PI * (3 - Math.Sqrt(5));
            var angle = (spiralAngle + AngleNoiseRadians * random.Normal() + Math.Tau) % Math.Tau;
            var position = FromCentre(centreKmEast + km * Math.Cos(angle), centreKmNorth + km * Math.Sin(angle));
            var number = district * DistrictStations + rank + 1;
            var name = $"{AreaName(rank, km, angle)} {number}";
            yield return new Station($"{number}", name, position, stands[rank], Bikes: 0);
        }
    }

    /// <summary>The largest station is at the centre. The others get smaller outwards, but only roughly.</summary>
    private static int[] StandsFromCentreOutwards(SeededRandom random)
    {
        var largestFirst = Sizes.SelectMany(size => Enumerable.Repeat(size.Stands, size.Stations)).ToArray();
        var sortKeys = new double[largestFirst.Length];
        sortKeys[0] = double.MinValue;
        for (var rank = 1; rank < sortKeys.Length; rank++)
            sortKeys[rank] = rank + SizeOrderNoise * random.Normal();
        return [.. largestFirst.Index().OrderBy(size => sortKeys[size.Index]).Select(size => size.Item)];
    }

    private static string AreaName(int rank, double kmFromCentre, double angle)
    {
        if (rank == 0)
            return "Railway Station";
        if (kmFromCentre < 1)
            return "Centre";
        return Directions[(int)Math.Round(angle / Math.Tau * Directions.Length) % Directions.Length];
    }

    /// <summary>Shares the bikes out in proportion to random weights, by the Sainte-Laguë method.</summary>
    private List<Station> WithOpeningStock(List<Station> stations, SeededRandom random)
    {
        var weights = stations.ConvertAll(station => station.Capacity * Math.Exp(OpeningSpread * random.Normal()));
        var bikes = new int[stations.Count];
        var nextToFill = new PriorityQueue<int, double>(weights.Select((_, station) => (station, Priority(station))));
        var totalBikes = (int)Math.Round(BikesPerStand * stations.Sum(station => station.Capacity));
        for (var placed = 0; placed < totalBikes; placed++)
        {
            var station = nextToFill.Dequeue();
            bikes[station]++;
            if (bikes[station] < FullestOpening * stations[station].Capacity - 0.5)
                nextToFill.Enqueue(station, Priority(station));
        }
        return [.. stations.Select((station, index) => station with { Bikes = bikes[index] })];

        double Priority(int station) => (bikes[station] + 0.5) / weights[station];
    }
}
