using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// Fits rates on all the days of a history, from broad to narrow: the city's curve for working days or weekends, the station's
/// share of it, the station's own curve in ever finer windows, and last the day of the week. A quiet station so keeps a smooth
/// curve and a busy one gets its own peaks. The month and the weather scale the whole city.
/// </summary>
internal sealed class PooledFit
{
    private const int Slots = DayRates.Slots;

    private static readonly int[] Working = [0, 1, 2, 3, 4];
    private static readonly int[] Weekend = [5, 6];
    private static readonly int[] Week = [.. Working, .. Weekend];
    private static readonly Shrinkage[] StationSteps = [new(16, 4), new(5, 4), new(1, 14)];
    private static readonly Shrinkage CityDay = new(4, 100);
    private static readonly Shrinkage StationWorkingDay = new(3, 30);
    private static readonly Shrinkage StationWeekendDay = new(3, 10);

    private readonly int stations;
    private readonly Availability? availability;
    private readonly Exposure exposure;
    private readonly DayRates[] counts;
    private readonly DayRates[] week;

    private PooledFit(int stations, IReadOnlyList<RecordedDay> days, Seasons seasons, Availability? availability)
    {
        this.stations = stations;
        this.availability = availability;
        exposure = new Exposure(stations, days, seasons);
        counts = Array.ConvertAll(Week, _ => new DayRates(stations));
        week = Array.ConvertAll(Week, _ => new DayRates(stations));
        foreach (var day in days)
            day.AddTo(counts[(int)day.Type.Day - 1]);
    }

    public static DemandModel Fit(City city, IEnumerable<Trip> trips)
    {
        var history = History.Of(city, trips);
        return Fit(city, history.Days()) with { Journeys = history.Journeys() };
    }

    public static DemandModel Fit(City city, IReadOnlyList<RecordedDay> days, Availability? availability = null)
    {
        var seasons = new Seasons(days);
        var fit = new PooledFit(city.Stations.Count, days, seasons, availability);
        foreach (var side in (Side[])[Side.Rentals, Side.Returns])
        {
            fit.FitGroup(Working, side);
            fit.FitGroup(Weekend, side);
        }
        return new DemandModel(
            fit.week,
            [.. DayType.All.Select(type => new DayDemand((int)type.Day - 1, seasons.Factor(type)))]
        )
        {
            UsualMonth = Seasons.UsualMonth(days),
        };
    }

    private void FitGroup(int[] group, Side side)
    {
        // A history with no such day lends all that it has.
        var source = group.Any(day => exposure.OfCity(day) > 0) ? group : Week;
        var (cityCurve, dayCurves) = CityCurves(group, source, side);
        var cityTrips = Math.Max(1, Sum(Week, side, 0, stations).Sum()) / Math.Max(1e-3f, Week.Sum(exposure.OfCity));
        float[] pooled = new float[Slots];
        float[] open = new float[Slots];
        for (var station = 0; station < stations; station++)
        {
            var share =
                Sum(Week, side, station, station + 1).Sum() / Math.Max(1e-3f, exposure.Of(station, Week)) / cityTrips;
            for (var slot = 0; slot < Slots; slot++)
                pooled[slot] = cityCurve[slot] * share;
            var seen = Sum(source, side, station, station + 1);
            DaysOpen(source, side, station, open);
            foreach (var step in StationSteps)
                step.Refine(pooled, seen, open);

            for (var i = 0; i < group.Length; i++)
            {
                var rates = week[group[i]].Of(side, station);
                for (var slot = 0; slot < Slots; slot++)
                    rates[slot] = pooled[slot] * dayCurves[i][slot] / cityCurve[slot];
                DaysOpen([group[i]], side, station, open);
                (group == Working ? StationWorkingDay : StationWeekendDay).Refine(
                    rates,
                    counts[group[i]].Of(side, station),
                    open
                );
            }
        }
    }

    private (float[] Group, float[][] Days) CityCurves(int[] group, int[] source, Side side)
    {
        var curve = new float[Slots];
        var days = Math.Max(1e-3f, source.Sum(exposure.OfCity));
        new Shrinkage(1, 0).Window(Sum(source, side, 0, stations), curve);
        for (var slot = 0; slot < Slots; slot++)
            curve[slot] = curve[slot] / 2 / days + 1e-4f;
        return (curve, Array.ConvertAll(group, day =>
            {
                float[] own = [.. curve];
                CityDay.Refine(own, Sum([day], side, 0, stations), [.. Enumerable.Repeat(exposure.OfCity(day), Slots)]);
                return own;
            }));
    }

    /// <summary>For each slot, the days' worth of time in which a trip could have been recorded.</summary>
    private void DaysOpen(ReadOnlySpan<int> days, Side side, int station, float[] open)
    {
        Array.Fill(open, exposure.Of(station, days));
        for (var slot = 0; slot < Slots && availability is not null; slot++)
            open[slot] *= availability.Share((IsoDayOfWeek)(days[0] + 1), side, station, slot);
    }

    private float[] Sum(int[] days, Side side, int firstStation, int endStation)
    {
        var sum = new float[Slots];
        foreach (var day in days)
        {
            for (var station = firstStation; station < endStation; station++)
            {
                var trips = counts[day].Of(side, station);
                for (var slot = 0; slot < Slots; slot++)
                    sum[slot] += trips[slot];
            }
        }
        return sum;
    }
}
