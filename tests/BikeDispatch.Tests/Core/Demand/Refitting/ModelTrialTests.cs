using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Refitting;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Core.Demand.Refitting;

public sealed class ModelTrialTests
{
    private const int PollSeconds = 15 * Seconds.PerMinute;

    private static readonly City City = new(new Town().Definition);
    private static readonly DemandModel NoRiders = new Town().Forecast().Model;

    [Fact]
    public void Nothing_of_the_judging_days_reaches_the_candidate()
    {
        var usual = Judge(Counts(days: 9, (_, _, slot) => Commute(slot)), NoRiders);
        var emptied = Judge(Counts(days: 9, (_, day, slot) => day < 6 ? Commute(slot) : slot / 95), NoRiders);

        Assert.Equal(new DateInterval(Town.Wednesday.PlusDays(6), Town.Wednesday.PlusDays(8)), usual.Days);
        Assert.Equal(new DateInterval(Town.Wednesday, Town.Wednesday.PlusDays(5)), usual.Candidate.FittedOn);
        Assert.Equal(usual.Days, emptied.Days);
        Assert.Equal(RentalsOf(usual.Candidate, "A"), RentalsOf(emptied.Candidate, "A"));
        Assert.True(usual.IsBetter);
    }

    [Fact]
    public void The_same_model_again_is_neither_better_nor_worse()
    {
        var counts = Counts(days: 9, (_, _, slot) => Commute(slot));
        var again = Judge(counts, Judge(counts, NoRiders).Candidate);

        Assert.Equal((false, false, false), (again.IsBetter, again.IsWorse, again.CurrentSawTheDays));
    }

    [Fact]
    public void A_model_is_not_punished_for_riders_at_a_station_that_was_empty()
    {
        var counts = Counts(days: 9, (station, _, slot) => station == 0 ? 0 : Commute(slot));
        var knowsThem = new Town().Rentals("A", "07:00", "09:00", count: 40).Forecast().Model;

        Assert.Equal(Judge(counts, NoRiders).CurrentError, Judge(counts, knowsThem).CurrentError);
    }

    [Fact]
    public void The_true_rates_beat_the_lower_ones_that_polls_show()
    {
        // With one rental and one return expected between polls, about half of the riders hide each other.
        var random = new Random(1);
        var bikes = new int[City.Stations.Count];
        int Riders() => Enumerable.Range(0, 100).Count(_ => random.Next(100) == 0);
        var counts = Counts(days: 9, (station, _, _) => 500 + (bikes[station] += Riders() - Riders()), stands: 1000);

        Assert.True(Judge(counts, Flat(1)).CurrentError < Judge(counts, Flat(0.52f)).CurrentError);
    }

    [Fact]
    public void A_station_that_opened_on_the_judging_days_gets_its_neighbours_demand()
    {
        var counts = Counts(days: 9, (station, day, slot) => station == 3 && day < 6 ? null : Commute(slot));
        var candidate = Judge(counts, NoRiders).Candidate;

        Assert.Equal(RentalsOf(candidate, "A").Sum(), RentalsOf(candidate, "D").Sum(), tolerance: 0.01);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(10, 10)]
    [InlineData(56, 14)]
    [InlineData(null, 14)]
    public void A_longer_fit_takes_more_days_to_replace(int? fittedDays, int needed)
    {
        var span = fittedDays is { } days ? new DateInterval(Town.Wednesday, Town.Wednesday.PlusDays(days - 1)) : null;
        Assert.Equal(needed, ModelTrial.LeastDaysAgainst(NoRiders with { FittedOn = span }));
    }

    /// <summary>Four bikes leave from 08:00, and come back from 18:00.</summary>
    private static int Commute(int slot) => 6 - Math.Clamp(slot - 32, 0, 4) + Math.Clamp(slot - 72, 0, 4);

    private static DemandModel Flat(float perSlot)
    {
        var rates = new DayRates(City.Stations.Count);
        for (var station = 0; station < rates.Stations; station++)
        {
            rates.Rentals(station).Fill(perSlot);
            rates.Returns(station).Fill(perSlot);
        }
        return DemandModel.Always(rates);
    }

    private static float[] RentalsOf(DemandModel model, string station) =>
        model.For(DayType.Of(Town.Wednesday, Town.Calendar)).Rentals(Town.Index(station)).ToArray();

    /// <param name="bikesAt">Is given a station, a day and a slot. Null if the station is not in the record.</param>
    private static CountHistory Counts(int days, Func<int, int, int, int?> bikesAt, int stands = 10)
    {
        var collector = new CountCollector(City);
        for (var poll = 0; poll < days * DayRates.Slots; poll++)
        {
            var (day, slot) = Math.DivRem(poll, DayRates.Slots);
            for (var station = 0; station < City.Stations.Count; station++)
            {
                if (bikesAt(station, day, slot) is { } bikes)
                    collector.Add(station, new(Town.At("00:00") + poll * PollSeconds, bikes, stands - bikes));
            }
        }
        return collector.Finish();
    }

    private static TrialResult.Judged Judge(CountHistory counts, DemandModel current)
    {
        var trial = new ModelTrial(current, ModelTrial.LeastDaysAgainstGuess);
        var result = trial.Run(counts, new ObservedDemand(counts).Days(), TestContext.Current.CancellationToken);
        return Assert.IsType<TrialResult.Judged>(result);
    }
}
