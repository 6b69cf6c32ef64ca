using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Synthetic;

/// <summary>
/// Made-up trips for a <see cref="SyntheticCity"/>. Riders go from home to work in the morning, and back after school
/// and after work: the paper's three peaks. They stay within their district.
/// </summary>
/// <remarks>The defaults are calibrated to the paper and frozen: see docs/paper.md.</remarks>
internal sealed record SyntheticTrips(long Seed)
{
    private const double MeanMinutes = 24;
    private const double LeastMinutes = 3;
    private const int HoursPerDay = 24;

    /// <summary>The standard deviation of how far a station is a workplace, beyond what its place explains.</summary>
    private const double WorkNoise = 0.8;

    private static readonly Peak[] WorkingDayPeaks =
    [
        new(Share: 0.22, Hour: 8.0, WidthHours: 0.6, Purpose.ToWork),
        new(Share: 0.10, Hour: 10.0, WidthHours: 0.9, Purpose.ToWork),
        new(Share: 0.14, Hour: 13.75, WidthHours: 0.5, Purpose.ToHome),
        new(Share: 0.20, Hour: 18.2, WidthHours: 0.8, Purpose.ToHome),
        new(Share: 0.34, Hour: 14.5, WidthHours: 4.2, Purpose.Errand),
    ];
    private static readonly Peak[] WeekendPeaks =
    [
        new(Share: 0.15, Hour: 10.5, WidthHours: 1.3, Purpose.ToWork),
        new(Share: 0.15, Hour: 17.5, WidthHours: 1.6, Purpose.ToHome),
        new(Share: 0.70, Hour: 15, WidthHours: 4, Purpose.Errand),
    ];

    private enum Purpose
    {
        ToWork,
        ToHome,
        Errand,
    }

    /// <summary>Trips per district on a working day.</summary>
    public double TripsPerDay { get; init; } = 940;

    /// <summary>How sharply stations divide into places to live and places to work.</summary>
    public double Imbalance { get; init; } = 0.2;

    /// <summary>
    /// How far the traffic gathers at a few stations: the standard deviation of the logarithm of their popularity.
    /// </summary>
    public double Concentration { get; init; } = 1.2;

    public IEnumerable<Trip> Between(City city, LocalDate firstDay, int days)
    {
        var random = new SeededRandom((ulong)Seed).For("trips");
        var districts = new List<District>();
        for (var first = 0; first < city.Stations.Count; first += SyntheticCity.DistrictStations)
        {
            var stations = city.Stations.Skip(first).Take(SyntheticCity.DistrictStations).ToArray();
            districts.Add(MakeDistrict(first, stations, random.For("stations").For(first)));
        }
        for (var day = 0; day < days; day++)
        {
            var trips = TripsOn(firstDay.PlusDays(day), city.Calendar, districts, random.For(day));
            foreach (var trip in trips.OrderBy(trip => trip.StartedAt.UnixSeconds))
                yield return trip;
        }
    }

    private static Trip MakeTrip(Moment midnight, Peak peak, District district, SeededRandom random)
    {
        var hour = (peak.Hour + peak.WidthHours * random.Normal() + HoursPerDay) % HoursPerDay;
        var start = midnight + (long)(hour * Seconds.PerHour);
        var minutes = LeastMinutes + (MeanMinutes - LeastMinutes) * (random.Exponential() + random.Exponential()) / 2;
        var (origins, destinations) = peak.Purpose switch
        {
            Purpose.ToWork => (district.Homes, district.Workplaces),
            Purpose.ToHome => (district.Workplaces, district.Homes),
            _ => (district.Errands, district.Errands),
        };
        var from = district.FirstStation + random.Pick(origins);
        var to = district.FirstStation + random.Pick(destinations);
        return new Trip(start, start + (long)(minutes * Seconds.PerMinute), from, to);
    }

    private List<Trip> TripsOn(LocalDate date, CityCalendar calendar, List<District> districts, SeededRandom random)
    {
        var kind = calendar.KindOf(date);
        var midnight = calendar.StartOf(date);
        var peaks = kind == DayKind.Working ? WorkingDayPeaks : WeekendPeaks;
        var dayFactor = kind switch
        {
            DayKind.Working => 1,
            DayKind.Saturday => 0.6,
            _ => 0.4,
        };
        var trips = new List<Trip>();
        foreach (var district in districts)
        {
            foreach (var peak in peaks)
            {
                var expected = TripsPerDay * dayFactor * peak.Share * district.Size / SyntheticCity.DistrictStations;
                // Exponential gaps make the number of trips Poisson.
                for (var elapsed = random.Exponential(); elapsed < expected; elapsed += random.Exponential())
                    trips.Add(MakeTrip(midnight, peak, district, random));
            }
        }
        return trips;
    }

    /// <param name="stations">From the centre outwards. Workplaces lie towards the centre.</param>
    private District MakeDistrict(int firstStation, Station[] stations, SeededRandom random)
    {
        var popularity = new double[stations.Length];
        var workScore = new double[stations.Length];
        for (var rank = 0; rank < stations.Length; rank++)
        {
            popularity[rank] = stations[rank].Capacity * Math.Exp(Concentration * random.Normal());
            workScore[rank] = 0.5 - (double)rank / stations.Length + WorkNoise * random.Normal();
        }
        return new District(
            firstStation,
            Homes: RunningTotals(workWeight: -Imbalance),
            Errands: RunningTotals(workWeight: 0),
            Workplaces: RunningTotals(workWeight: Imbalance)
        );

        double[] RunningTotals(double workWeight)
        {
            var totals = new double[stations.Length];
            var total = 0.0;
            for (var rank = 0; rank < stations.Length; rank++)
            {
                total += popularity[rank] * Math.Exp(workWeight * workScore[rank]);
                totals[rank] = total;
            }
            return totals;
        }
    }

    /// <param name="Share">Of the day's trips.</param>
    private readonly record struct Peak(double Share, double Hour, double WidthHours, Purpose Purpose);

    /// <summary>Each array holds the running totals of how popular the district's stations are for that use.</summary>
    private sealed record District(int FirstStation, double[] Homes, double[] Errands, double[] Workplaces)
    {
        public int Size => Homes.Length;
    }
}
