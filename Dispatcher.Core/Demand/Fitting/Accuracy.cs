using BikeDispatch.Cities;

namespace BikeDispatch.Demand.Fitting;

/// <summary>How well each method, fitted on the earlier days of a history, forecasts its last fifth.</summary>
internal sealed record Accuracy(int HeldOutDays, IReadOnlyList<ForecastError> Errors)
{
    public const int LeastDays = 14;

    private const int LeastHeldOutDays = 7;
    private const int HoursPerDay = 24;
    private const int SlotsPerHour = DayRates.Slots / HoursPerDay;

    /// <summary>
    /// A forecast of zero would give one trip an infinite deviance. So for the deviance, this share of every forecast
    /// is the station's flat mean.
    /// </summary>
    private const double FlatMeanShare = 0.1;

    /// <summary>Added to every forecast for the same reason, since a flat mean can be zero too.</summary>
    private const double LeastTrips = 1e-3;

    private static readonly Side[] Sides = [Side.Rentals, Side.Returns];

    /// <returns>Null if the history is too short.</returns>
    /// <remarks>
    /// The held-out trips lack the riders who were turned away, so no method is given the correction for those.
    /// </remarks>
    public static Accuracy? Of(City city, List<RecordedDay> days, RepresentativeFit paper)
    {
        if (days.Count < LeastDays)
            return null;

        var heldOutDays = Math.Max(LeastHeldOutDays, days.Count / 5);
        var earlier = days[..^heldOutDays];
        var heldOut = days[^heldOutDays..];
        var flatMeans = FlatMeans(city.Stations.Count, earlier);
        return new Accuracy(
            heldOutDays,
            [
                ScoreModel("pooled", PooledFit.Fit(city, earlier)),
                ScoreModel("paper", paper.Fit(city, earlier)),
                Score("sameDayLastWeek", heldOut, flatMeans, (day, forecast) => SameDayLastWeek(day).AddTo(forecast)),
                Score("stationMean", heldOut, flatMeans, (_, forecast) => forecast.Set(flatMeans, factor: 1)),
            ]
        );

        ForecastError ScoreModel(string method, DemandModel model) =>
            Score(method, heldOut, flatMeans, (day, forecast) =>
            {
                var demand = model.Types[day.Type.Index];
                forecast.Set(model.Profiles[demand.Profile], demand.Factor);
            });

        RecordedDay SameDayLastWeek(RecordedDay day) =>
            days.Find(other => other.Date == day.Date.PlusWeeks(-1))
            ?? earlier.FindLast(other => other.Type.Day == day.Type.Day)
            ?? earlier[^1];
    }

    /// <summary>Each station's mean rate, the same in every slot.</summary>
    public static DayRates FlatMeans(int stationCount, IReadOnlyList<RecordedDay> days)
    {
        var means = new DayRates(stationCount);
        foreach (var day in days)
            day.AddTo(means, weight: 1f / days.Count);
        foreach (var side in Sides)
        {
            for (var station = 0; station < stationCount; station++)
            {
                var rates = means.Of(side, station);
                rates.Fill(rates.ToArray().Average());
            }
        }
        return means;
    }

    /// <param name="writeForecast">Writes the method's forecast for a day into rates that are all zero.</param>
    private static ForecastError Score(
        string method,
        List<RecordedDay> heldOut,
        DayRates flatMeans,
        Action<RecordedDay, DayRates> writeForecast
    )
    {
        var hours = EveryStationHour(flatMeans.Stations);
        var recorded = new DayRates(flatMeans.Stations);
        var forecast = new DayRates(flatMeans.Stations);
        var deviance = 0.0;
        var absoluteError = 0.0;
        foreach (var day in heldOut)
        {
            recorded.Set(flatMeans, factor: 0);
            forecast.Set(flatMeans, factor: 0);
            day.AddTo(recorded);
            writeForecast(day, forecast);
            foreach (var hour in hours)
            {
                var trips = hour.TripsIn(recorded);
                var expected = hour.TripsIn(forecast);
                deviance += Deviance(trips, expected, hour.TripsIn(flatMeans));
                absoluteError += Math.Abs(trips - expected);
            }
        }
        var count = (double)heldOut.Count * hours.Count;
        return new ForecastError(method, deviance / count, absoluteError / count);
    }

    /// <summary>The Poisson deviance of one forecast.</summary>
    public static double Deviance(double trips, double forecast, double flatMean)
    {
        var expected = (1 - FlatMeanShare) * forecast + FlatMeanShare * flatMean + LeastTrips;
        var logTerm = trips > 0 ? trips * Math.Log(trips / expected) : 0;
        return 2 * (logTerm - trips + expected);
    }

    private static List<StationHour> EveryStationHour(int stationCount)
    {
        var hours = new List<StationHour>(stationCount * Sides.Length * HoursPerDay);
        for (var station = 0; station < stationCount; station++)
        {
            foreach (var side in Sides)
            {
                for (var hour = 0; hour < HoursPerDay; hour++)
                    hours.Add(new StationHour(station, side, hour));
            }
        }
        return hours;
    }

    private readonly record struct StationHour(int Station, Side Side, int Hour)
    {
        public double TripsIn(DayRates rates)
        {
            var sum = 0.0;
            foreach (var rate in rates.Of(Side, Station).Slice(Hour * SlotsPerHour, SlotsPerHour))
                sum += rate;
            return sum;
        }
    }
}
