using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Demand.Refitting;

/// <summary>
/// Scores models on some days of counts. Counts lack the riders who were turned away, and those who hid each other
/// between two polls. Both are taken out of each forecast, or a model would be punished for knowing of them.
/// </summary>
internal sealed class CountsScore
{
    private const int HoursPerDay = 24;
    private const int SlotsPerHour = DayRates.Slots / HoursPerDay;

    private readonly IReadOnlyList<RecordedDay> days;
    private readonly int pollSeconds;
    private readonly DayRates flatMeans;

    /// <summary>For each day, the share of each slot in which a rental, or a return, could have been seen.</summary>
    private readonly Dictionary<LocalDate, DayRates> openShares;

    public CountsScore(CountHistory counts, IReadOnlyList<RecordedDay> days, CancellationToken cancellation)
    {
        this.days = days;
        pollSeconds = counts.PollSeconds;
        flatMeans = Accuracy.FlatMeans(counts.City.Stations.Count, days);
        openShares = days.ToDictionary(day => day.Date, _ => new DayRates(flatMeans.Stations));
        var slots = new LocalSlots(counts.City.Calendar);
        foreach (var station in counts.Stations())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var part in slots.Split(station.Spells()))
                AddOpenTime(station.Station, part);
        }
    }

    /// <summary>The mean Poisson deviance per station, hour and side. Lower is better.</summary>
    public double ErrorOf(DemandModel model) =>
        days.Sum(day => DevianceOf(model, day)) / (days.Count * flatMeans.Stations * 2.0 * HoursPerDay);

    private static double SumOfHour(ReadOnlySpan<float> slots, int hour)
    {
        var sum = 0.0;
        foreach (var value in slots.Slice(hour * SlotsPerHour, SlotsPerHour))
            sum += value;
        return sum;
    }

    private void AddOpenTime(int station, SpellPart part)
    {
        if (!openShares.TryGetValue(part.Slot.Date, out var shares))
            return;
        var share = (float)part.Seconds / DayRates.SlotSeconds;
        var isBlocked = part.Reading.Blocks();
        if (!isBlocked.Rentals)
            shares.Rentals(station)[part.Slot.Slot] += share;
        if (!isBlocked.Returns)
            shares.Returns(station)[part.Slot.Slot] += share;
    }

    private double DevianceOf(DemandModel model, RecordedDay day)
    {
        var recorded = new DayRates(flatMeans.Stations);
        day.AddTo(recorded);
        var forecast = VisiblePart(model.For(day.Type), openShares[day.Date]);
        var deviance = 0.0;
        foreach (var side in Enum.GetValues<Side>())
        {
            for (var station = 0; station < flatMeans.Stations; station++)
            {
                for (var hour = 0; hour < HoursPerDay; hour++)
                {
                    deviance += Accuracy.Deviance(
                        SumOfHour(recorded.Of(side, station), hour),
                        SumOfHour(forecast.Of(side, station), hour),
                        SumOfHour(flatMeans.Of(side, station), hour)
                    );
                }
            }
        }
        return deviance;
    }

    private DayRates VisiblePart(DayRates demand, DayRates open)
    {
        var visible = new DayRates(demand.Stations);
        for (var station = 0; station < demand.Stations; station++)
        {
            for (var slot = 0; slot < DayRates.Slots; slot++)
            {
                var rentals = demand.Rentals(station)[slot];
                var returns = demand.Returns(station)[slot];
                var pairs = HiddenRiders.PairsAmong(rentals, returns, pollSeconds);
                visible.Rentals(station)[slot] = Math.Max(0, rentals - pairs) * open.Rentals(station)[slot];
                visible.Returns(station)[slot] = Math.Max(0, returns - pairs) * open.Returns(station)[slot];
            }
        }
        return visible;
    }
}
