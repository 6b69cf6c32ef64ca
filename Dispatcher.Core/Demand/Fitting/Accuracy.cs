using BikeDispatch.Cities;

namespace BikeDispatch.Demand.Fitting;

/// <summary>A forecast's errors, per station, hour and side. Lower is better.</summary>
internal sealed record ForecastError(string Method, double Deviance, double AbsoluteError);

/// <summary>How well each method, fitted on the earlier days of a history, foresees its last fifth.</summary>
internal sealed record Accuracy(int HeldOutDays, IReadOnlyList<ForecastError> Errors)
{
    public const int LeastDays = 14;

    private const int SlotsPerHour = DayRates.Slots / 24;

    /// <summary>
    /// A forecast of zero would make one trip infinitely surprising, so for the deviance every method gives this share of its
    /// weight to the station's flat mean.
    /// </summary>
    private const double Hedge = 0.1;

    /// <returns>Null if the history is too short.</returns>
    /// <remarks>The held-out trips are censored as recorded, so the methods are compared without the correction for that.</remarks>
    public static Accuracy? Of(City city, List<RecordedDay> days, RepresentativeFit paper)
    {
        if (days.Count < LeastDays)
            return null;
        var heldOut = Math.Max(7, days.Count / 5);
        var earlier = days[..^heldOut];
        var stations = city.Stations.Count;
        var flat = new DayRates(stations);
        earlier.ForEach(day => day.AddTo(flat, 1f / earlier.Count));
        foreach (var side in (Side[])[Side.Rentals, Side.Returns])
        {
            for (var station = 0; station < stations; station++)
                flat.Of(side, station).Fill(flat.Of(side, station).ToArray().Average());
        }

        var test = days[^heldOut..];
        return new Accuracy(
            heldOut,
            [
                OfModel("pooled", PooledFit.Fit(city, earlier)),
                OfModel("paper", paper.Fit(city, earlier)),
                Score("sameDayLastWeek", test, flat, (day, forecast) =>
                    (
                        days.Find(other => other.Date == day.Date.PlusWeeks(-1))
                        ?? earlier.FindLast(other => other.Type.Day == day.Type.Day)
                        ?? earlier[^1]
                    ).AddTo(forecast)
                ),
                Score("stationMean", test, flat, (_, forecast) => forecast.Set(flat, 1)),
            ]
        );

        ForecastError OfModel(string name, DemandModel model) =>
            Score(name, test, flat, (day, forecast) =>
                forecast.Set(model.Profiles[model.Types[day.Type.Index].Profile], model.Types[day.Type.Index].Factor)
            );
    }

    private static ForecastError Score(
        string method,
        List<RecordedDay> test,
        DayRates flat,
        Action<RecordedDay, DayRates> fill
    )
    {
        var seen = new DayRates(flat.Stations);
        var forecast = new DayRates(flat.Stations);
        var deviance = 0.0;
        var absolute = 0.0;
        foreach (var day in test)
        {
            seen.Set(flat, 0);
            forecast.Set(flat, 0);
            day.AddTo(seen);
            fill(day, forecast);
            for (var cell = 0; cell < flat.Stations * 2 * 24; cell++)
            {
                var trips = Hour(seen, cell);
                var expected = Hour(forecast, cell);
                var hedged = (1 - Hedge) * expected + Hedge * Hour(flat, cell) + 1e-3;
                deviance += 2 * ((trips > 0 ? trips * Math.Log(trips / hedged) : 0) - trips + hedged);
                absolute += Math.Abs(trips - expected);
            }
        }
        var cells = (double)test.Count * flat.Stations * 2 * 24;
        return new ForecastError(method, deviance / cells, absolute / cells);
    }

    private static double Hour(DayRates rates, int cell)
    {
        var sum = 0.0;
        foreach (var rate in rates.Of((Side)(cell / 24 % 2), cell / 48).Slice(cell % 24 * SlotsPerHour, SlotsPerHour))
            sum += rate;
        return sum;
    }
}
