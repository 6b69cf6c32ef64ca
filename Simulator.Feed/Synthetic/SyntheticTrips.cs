using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Synthetic;

/// <summary>
/// Made-up trips for a <see cref="SyntheticCity"/>. Riders go from home to work in the morning, and back after school and after
/// work: the paper's three peaks. They stay within their district.
/// </summary>
/// <remarks>The defaults are calibrated to the paper and frozen: see docs/paper.md.</remarks>
internal sealed record SyntheticTrips(long Seed)
{
    private const double MeanMinutes = 24;

    // Towards is +1 for home to work, -1 for the way back, and 0 for errands.
    private static readonly Peak[] Working =
    [
        new(0.22, 8.0, 0.6, +1),
        new(0.10, 10.0, 0.9, +1),
        new(0.14, 13.75, 0.5, -1),
        new(0.20, 18.2, 0.8, -1),
        new(0.34, 14.5, 4.2, 0),
    ];
    private static readonly Peak[] Weekend = [new(0.15, 10.5, 1.3, +1), new(0.15, 17.5, 1.6, -1), new(0.70, 15, 4, 0)];

    /// <summary>Trips per district on a working day.</summary>
    public double TripsPerDay { get; init; } = 940;

    /// <summary>How sharply stations divide into places to live and places to work.</summary>
    public double Imbalance { get; init; } = 0.2;

    /// <summary>How far the traffic gathers at a few stations: the standard deviation of the logarithm of their draw.</summary>
    public double Concentration { get; init; } = 1.2;

    public IEnumerable<Trip> Between(City city, LocalDate firstDay, int days)
    {
        var dice = new SeededRandom((ulong)Seed).For("trips");
        var districts = city
            .Stations.Index()
            .Chunk(SyntheticCity.DistrictStations)
            .Select(stations =>
                (
                    First: stations[0].Index,
                    Draw: DrawOf([.. stations.Select(s => s.Item)], dice.For("stations").For(stations[0].Index))
                )
            )
            .ToArray();
        for (var day = 0; day < days; day++)
        {
            var date = firstDay.PlusDays(day);
            var dayDice = dice.For(day);
            var kind = city.Calendar.KindOf(date);
            var midnight = city.Calendar.StartOf(date);
            var busy = kind switch
            {
                DayKind.Working => 1,
                DayKind.Saturday => 0.6,
                _ => 0.4,
            };
            var trips = new List<Trip>();
            foreach (var (first, draw) in districts)
            {
                foreach (var peak in kind == DayKind.Working ? Working : Weekend)
                {
                    var expected = TripsPerDay * busy * peak.Share * draw[0].Length / SyntheticCity.DistrictStations;
                    for (var count = dayDice.Exponential(); count < expected; count += dayDice.Exponential())
                    {
                        var start =
                            midnight + (long)((peak.Hour + peak.Width * dayDice.Normal() + 24) % 24 * Seconds.PerHour);
                        var minutes = 3 + (MeanMinutes - 3) * (dayDice.Exponential() + dayDice.Exponential()) / 2;
                        var from = dayDice.Pick(draw[1 - peak.Towards]);
                        var to = dayDice.Pick(draw[1 + peak.Towards]);
                        trips.Add(
                            new Trip(start, start + (long)(minutes * Seconds.PerMinute), first + from, first + to)
                        );
                    }
                }
            }
            foreach (var trip in trips.OrderBy(trip => trip.StartedAt.UnixSeconds))
                yield return trip;
        }
    }

    /// <summary>Running totals of the stations' draw as homes, for errands, and as workplaces, which lie towards the centre.</summary>
    private double[][] DrawOf(Station[] stations, SeededRandom dice)
    {
        var traits = stations
            .Select(
                (station, rank) =>
                    (
                        Size: station.Capacity * Math.Exp(Concentration * dice.Normal()),
                        Work: 0.5 - (double)rank / stations.Length + 0.8 * dice.Normal()
                    )
            )
            .ToArray();
        return
        [
            .. Enumerable
                .Range(-1, 3)
                .Select(towards =>
                {
                    var total = 0.0;
                    return traits
                        .Select(trait => total += trait.Size * Math.Exp(towards * Imbalance * trait.Work))
                        .ToArray();
                }),
        ];
    }

    private readonly record struct Peak(double Share, double Hour, double Width, int Towards);
}
