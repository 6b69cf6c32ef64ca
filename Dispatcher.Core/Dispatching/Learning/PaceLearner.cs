using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Learning;

/// <summary>One stop as a van's events timed it.</summary>
/// <param name="LegSeconds">From leaving to having parked.</param>
/// <param name="WorkSeconds">From having parked to being done.</param>
/// <param name="Bikes">The bikes handled, either way.</param>
internal readonly record struct TimedStop(
    Place From,
    Place To,
    Moment DepartedAt,
    int LegSeconds,
    int WorkSeconds,
    int Bikes
);

/// <summary>
/// Learns driving, parking and handling times from the last stops of all vans. It starts from the city's settings, and
/// uses only medians, because drivers tap late and forget. If the vans keep exactly to the settings, so does it.
/// </summary>
internal sealed class PaceLearner
{
    /// <summary>With fewer, the settings hold as they are.</summary>
    public const int FewestStops = 5;

    private const int StopsKept = 300;

    /// <summary>The settings weigh as much as this many stops.</summary>
    private const double WeightOfSettings = 3;

    /// <summary>A time further than this factor from the settings' is taken for a wrong tap.</summary>
    private const double WidestFactor = 5;

    /// <summary>The margin for the way home covers this share of all drives.</summary>
    private const double ShareOnTime = 0.9;
    private const double WidestMargin = 1;

    /// <summary>Driving and parking can be told apart only if long and short drives differ by this much.</summary>
    private const double LeastSpreadSeconds = 2 * Seconds.PerMinute;

    private readonly City city;
    private readonly List<Sample> samples = [];

    public PaceLearner(City city)
    {
        this.city = city;
        Travel = city.Travel;
    }

    /// <summary>The city's roads at the pace learnt so far.</summary>
    public Travel Travel { get; private set; }

    /// <summary>What it has learnt from, oldest first.</summary>
    public IEnumerable<TimedStop> Stops => samples.Select(sample => sample.Stop);

    public int StopCount => samples.Count;

    public void Restore(IEnumerable<TimedStop> stops)
    {
        samples.Clear();
        samples.AddRange(stops.Select(SampleOf));
        Fit();
    }

    public void Add(TimedStop stop)
    {
        // After an undo, the same stop is finished a second time.
        samples.RemoveAll(old =>
            old.Stop.DepartedAt == stop.DepartedAt && old.Stop.From == stop.From && old.Stop.To == stop.To
        );
        var sample = SampleOf(stop);
        if (IsBelievable(sample))
            samples.Add(sample);
        if (samples.Count > StopsKept)
            samples.RemoveAt(0);
        Fit();
    }

    private static double Blend(double setting, double seen, int count) =>
        setting + (seen - setting) * count / (count + WeightOfSettings);

    private Sample SampleOf(TimedStop stop)
    {
        var assumedLeg = city.Travel.Arrival(stop.From, stop.To, stop.DepartedAt) - stop.DepartedAt;
        return new Sample(stop, AssumedDriving: assumedLeg - city.Handling.ParkingSeconds);
    }

    private bool IsBelievable(Sample sample)
    {
        var stop = sample.Stop;
        // Two taps in a row, with work between them, mean that the first one came late.
        var quickestWork = Math.Min(5 + 2 * stop.Bikes, stop.Bikes * city.Handling.SecondsPerBike);
        var assumedLeg = sample.AssumedDriving + city.Handling.ParkingSeconds;
        var longestLeg = WidestFactor * assumedLeg + 10 * Seconds.PerMinute;
        return stop.WorkSeconds >= quickestWork
            && stop.LegSeconds >= assumedLeg / WidestFactor
            && stop.LegSeconds <= longestLeg;
    }

    private void Fit()
    {
        var pace = city.Travel.Pace;
        if (samples.Count >= FewestStops)
        {
            var assumedParking = city.Handling.ParkingSeconds;
            if (samples.Exists(sample => sample.Stop.LegSeconds != sample.AssumedDriving + assumedParking))
                pace = FitLegs();
            pace = pace with { Handling = pace.Handling with { SecondsPerBike = FitSecondsPerBike() } };
        }
        if (pace != Travel.Pace)
            Travel = city.Travel.At(pace);
    }

    /// <summary>A resistant line: a leg's time is the parking time, plus a factor times the assumed driving.</summary>
    private Pace FitLegs()
    {
        var assumedParking = city.Handling.ParkingSeconds;
        var seenFactor = Math.Clamp(SlopeOfLegs(), 1 / WidestFactor, WidestFactor);
        var seenParking = samples
            .Select(sample => sample.Stop.LegSeconds - seenFactor * sample.AssumedDriving)
            .Median();
        var factor = Math.Round(Blend(1, seenFactor, samples.Count), digits: 2);
        var parking = (int)Math.Round(Math.Max(0, Blend(assumedParking, seenParking, samples.Count)));

        var overruns = samples.Select(sample =>
            sample.Stop.LegSeconds / Math.Max(1, factor * sample.AssumedDriving + parking) - 1
        );
        var margin = Math.Round(Math.Clamp(overruns.Quantile(ShareOnTime), 0, WidestMargin), digits: 2);
        return new Pace(factor, city.Handling with { ParkingSeconds = parking }, margin);
    }

    /// <summary>The slope from the median of the shortest third of the drives to that of the longest third.</summary>
    private double SlopeOfLegs()
    {
        var byLength = samples.OrderBy(sample => sample.AssumedDriving).ToArray();
        var third = (byLength.Length + 1) / 3;
        var shortest = byLength[..third];
        var longest = byLength[^third..];
        var spread = MedianDriving(longest) - MedianDriving(shortest);
        if (spread < LeastSpreadSeconds)
        {
            // Drives of one length cannot tell, so driving and parking are taken to be off by the same factor.
            var parking = city.Handling.ParkingSeconds;
            return samples
                .Select(sample => sample.Stop.LegSeconds / Math.Max(1.0, sample.AssumedDriving + parking))
                .Median();
        }

        // A second round corrects for the drives within each third that are not of the same length.
        var slope = 1.0;
        for (var round = 0; round < 2; round++)
            slope += (MedianExcess(longest, slope) - MedianExcess(shortest, slope)) / spread;
        return slope;

        static double MedianDriving(Sample[] some) => some.Select(sample => (double)sample.AssumedDriving).Median();

        static double MedianExcess(Sample[] some, double slope) =>
            some.Select(sample => sample.Stop.LegSeconds - slope * sample.AssumedDriving).Median();
    }

    private int FitSecondsPerBike()
    {
        var assumed = city.Handling.SecondsPerBike;
        var withWork = 0;
        var asAssumed = 0;
        foreach (var (stop, _) in samples)
        {
            withWork += stop.Bikes > 0 ? 1 : 0;
            asAssumed += stop.Bikes > 0 && stop.WorkSeconds == stop.Bikes * assumed ? 1 : 0;
        }
        // Most stops as assumed make that the median, which spares a simulation the sorting.
        if (withWork < FewestStops || 2 * asAssumed > withWork)
            return assumed;

        var seen = Stops.Where(stop => stop.Bikes > 0).Select(stop => (double)stop.WorkSeconds / stop.Bikes).Median();
        var longest = WidestFactor * Math.Max(assumed, Seconds.PerMinute);
        return (int)Math.Round(Blend(assumed, Math.Min(seen, longest), withWork));
    }

    private readonly record struct Sample(TimedStop Stop, long AssumedDriving);
}
