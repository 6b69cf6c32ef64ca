using BikeDispatch.Cities;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Feed.Studies;

public class ShiftBreaksTests
{
    private const string Assumption = "usual break of 30 minutes, between 3 and 5 hours after its start";

    private static readonly Shift Morning = Town.Shift("07:00", "15:00") with { Break = Break("10:00", "12:00") };

    [Theory]
    [InlineData("11:30", "19:30", "14:30", "16:30")]
    [InlineData("20:00", "04:00", "23:00", "01:00")]
    [InlineData("19:00", "00:00", "22:00", "00:00")]
    public void A_new_shift_gets_the_usual_break_as_long_after_its_start(
        string from,
        string to,
        string opens,
        string closes
    )
    {
        var night = Town.Shift("22:00", "06:00") with { Break = Break("01:00", "03:00") };
        var unusual = Town.Shift("05:00", "13:00") with { Break = Break("06:00", "07:00") };

        Assert.Equal([Break(opens, closes)], BreaksGiven([unusual, Morning, night], Town.Shift(from, to)));
    }

    [Fact]
    public void A_new_shift_that_ends_before_the_window_does_has_no_break() =>
        Assert.Equal([null], BreaksGiven([Morning], Town.Shift("06:00", "10:59")));

    [Fact]
    public void Shifts_that_keep_their_hours_keep_their_own_breaks()
    {
        var later = Morning with { Break = Break("12:00", "13:00") };
        var without = Town.Shift("09:00", "17:00");
        var morningHours = Morning with { Break = null };

        Assert.Equal(
            [Morning.Break, later.Break, null],
            BreaksGiven([Morning, later, without], morningHours, morningHours, without)
        );
    }

    [Theory]
    [InlineData(ShiftsStudy.Name)]
    [InlineData(TuningStudy.Name)]
    [InlineData(RosterStudy.Name)]
    [InlineData(VanCapacityStudy.Name)]
    public void Every_shift_that_a_study_simulates_has_its_break(string name)
    {
        var simulated = new List<Shift>();
        var forecast = new Town().Rentals("A", "18:00", "21:00", 18).Forecast().With(CityWith([Morning]));
        var runner = new VariantRunner(
            forecast,
            PolicyCatalog.Find("greedy"),
            new Sampling(Count: 1, Seed: 1),
            (_, trials) =>
            {
                simulated.AddRange(trials.SelectMany(trial => trial.Forecast.City.Vans).SelectMany(van => van.Shifts));
                return new Evaluation().Run(trials);
            }
        );

        var study = name switch
        {
            ShiftsStudy.Name => ShiftsStudy.Run(runner, ShiftPair.Overlapping, mostVans: 1, vanCapacity: null),
            TuningStudy.Name => TuningStudy.Run(runner, ShiftPair.Overlapping, mostVans: 1, vanCapacity: null),
            RosterStudy.Name => RosterStudy.Run(runner, new RosterLimits()),
            _ => VanCapacityStudy.Run(runner, sizes: [4, 8]),
        };

        Assert.NotEmpty(simulated);
        Assert.All(simulated, shift =>
            Assert.Equal(new BreakRule(Minutes: 30, shift.From.PlusHours(3), shift.From.PlusHours(5)), shift.Break)
        );
        var makesUpShifts = name != VanCapacityStudy.Name;
        Assert.Equal(makesUpShifts, study.Assumptions.Any(sentence => sentence.Contains(Assumption)));
    }

    private static BreakRule Break(string from, string to) => new(Minutes: 30, Town.Time(from), Town.Time(to));

    private static CityDefinition CityWith(Shift[] shifts) =>
        new Town().Definition with
        {
            Vans = [.. shifts.Select((shift, index) => new Van($"van-{index + 1}", Capacity: 10, [shift]))],
        };

    private static List<BreakRule?> BreaksGiven(Shift[] present, params Shift[] madeUp)
    {
        var city = new ShiftBreaks(CityWith(present), present).AddTo(CityWith(madeUp));
        return [.. city.Vans.Select(van => van.Shifts[0].Break)];
    }
}
