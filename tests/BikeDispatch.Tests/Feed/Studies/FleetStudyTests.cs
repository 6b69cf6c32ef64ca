using BikeDispatch.Cities;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Fleets;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Host.Reports.Studies;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Feed.Studies;

public class FleetStudyTests
{
    private static readonly Sampling SingleDays = new(Count: 12, Seed: 1);

    [Fact]
    public void A_days_cost_adds_service_driving_stops_and_fines()
    {
        var day = new DayFigures
        {
            LostRentals = 1,
            LostReturns = 2,
            SecondsEmpty = 3 * 3600,
            SecondsFull = 4 * 3600,
            Km = 5,
            Stops = 6,
            Fines = 7_000_000,
        };
        var costs = new Costs(LostRental: 1, LostReturn: 10, HourEmpty: 100, HourFull: 1000, Km: 10_000)
        {
            StatedStop = 100_000,
        };

        Assert.Equal(7_654_321, TotalCost.At(costs).Of(day));
    }

    [Fact]
    public void Shifts_are_added_one_at_a_time_and_the_first_goes_where_the_riders_are()
    {
        var study = Run(EveningRush().Definition, mostShifts: null);
        var fleets = study.Fleets!;

        Assert.Equal([0, 4, 8, 12, 16], fleets.Series.Select(fleet => fleet.VanHours));
        Assert.Equal("17:00–21:00", StudyText.Times(fleets.Series[1].Added!.Shift));
        Assert.Equal(
            ["07:00–11:00", "17:00–21:00"],
            study.After.City.Vans.SelectMany(van => van.Shifts).Select(StudyText.Times)
        );
        Assert.Null(fleets.Cheapest);
        Assert.Null(study.Roster);
        Assert.Contains("It pays for itself if a van-hour costs less than", study.Finding);
    }

    [Fact]
    public void The_break_even_price_is_where_the_cheapest_fleet_changes()
    {
        var fleets = Run(EveningRush().Definition, mostShifts: 1).Fleets!;
        var price = fleets.BreakEvenPrice(fleets.Series[1]).Mean;

        var justBelow = fleets with { VanHourCost = 0.99 * price };
        var justAbove = fleets with { VanHourCost = 1.01 * price };

        Assert.Equal("1 shift in all", justBelow.Cheapest!.Label);
        Assert.Equal("No shift", justAbove.Cheapest!.Label);
        Assert.Contains("It is within the noise of “No shift”.", FleetText.Finding(justBelow, SingleDays));
    }

    [Fact]
    public void The_finding_starts_with_one_more_shift_and_the_table_shows_a_saving_with_a_minus()
    {
        var study = Run(EveningRush().Definition, mostShifts: 1, vanHourCost: 0.1);
        var changes = FleetTable.Of(study.Fleets!)[1];
        var hours = study.Fleets!.TodayAndOneMore.Saving(Metric.Hours).Mean;

        Assert.StartsWith($"One more shift on today's roster, at 17:00–21:00, saves {hours:0.0}", study.Finding);
        Assert.StartsWith($"-{hours:0.0}", changes.Rows[^1].Cells[2]);
    }

    [Fact]
    public void The_given_price_replaces_the_citys_and_the_edges_of_the_search_are_named()
    {
        var dear = EveningRush().Definition with
        {
            Vans = [],
            Costs = new Costs { VanHour = 1000 },
        };

        var atCitysPrice = Run(dear, mostShifts: 1);
        var forFree = Run(dear, mostShifts: 1, vanHourCost: 0);

        Assert.Contains("the cheapest fleet tried is today's. It is the smallest tried", atCitysPrice.Finding);
        Assert.Null(atCitysPrice.Roster);
        Assert.Contains("It is the largest tried", forFree.Finding);
        Assert.Single(forFree.Roster!);
    }

    [Fact]
    public void Fines_raise_what_a_shift_is_worth()
    {
        var plain = Run(EveningRush().Definition, mostShifts: 1).Fleets!;
        var fined = Run(EveningRush().Rule("Alone", new RuleScope.Nearest(0)).Definition, mostShifts: 1).Fleets!;

        Assert.True(fined.Series[1].Saving(Metric.Fines).Mean > 0);
        Assert.True(fined.BreakEvenPrice(fined.Series[1]).Mean > plain.BreakEvenPrice(plain.Series[1]).Mean);
    }

    [Fact]
    public void Van_hours_are_a_mean_over_the_week_and_other_days_keep_their_shifts()
    {
        Shift[] shifts =
        [
            Town.Shift("07:00", "14:00", ShiftDays.Weekdays),
            Town.Shift("07:00", "21:00", ShiftDays.Sat),
        ];
        var city = EveningRush().Definition with { Vans = [new Van("v", Capacity: 10, shifts)] };
        var week = new Sampling(Count: 1, Seed: 1) { Days = 7 };

        var study = Run(city, mostShifts: 1, sampling: week);

        Assert.Equal([2, 7, 7, 12], study.Fleets!.All.Select(fleet => fleet.VanHours));
        Assert.Contains("under a week of warm-up", study.Finding);
    }

    [Fact]
    public void A_warm_up_leaves_only_the_later_days_in_the_figures()
    {
        var city = EveningRush().Rule("Alone", new RuleScope.Nearest(0)).Definition;
        RunFigures Simulate(Sampling sampling) => Runner(city, sampling).Compare("", [])[0].Result.Runs[0];

        var whole = Simulate(new Sampling(Count: 1, Seed: 1) { Days = 3 });
        var later = Simulate(new Sampling(Count: 1, Seed: 1) { Days = 1, WarmUpDays = 2 });

        var day = Assert.Single(later.Days);
        Assert.Equal(whole.Days[2], day);
        Assert.Equal(day.SecondsEmpty, later.Stations.Sum(station => station.SecondsEmpty));
        Assert.Equal(day.LostRentals, later.LostRentalsByTime.Sum());
        Assert.Equal(day.LostReturns, later.LostReturnsByTime.Sum());
        Assert.Equal(day.VanSeconds, later.SecondsByLoad.Sum());
        Assert.Equal(day.Fines, later.FinedSeconds.Sum() / 60.0, 1e-6);
    }

    [Theory]
    [InlineData("15:00", "23:00", null, 1)]
    [InlineData("14:00", "22:00", null, 2)]
    [InlineData("15:00", "23:00", "north", 2)]
    public void A_shift_needs_a_new_van_if_the_others_are_busy_or_have_a_zone(
        string from,
        string to,
        string? zone,
        int vans
    )
    {
        var city = new Town().Definition;
        var zoned = city with { Vans = [city.Vans[0] with { Zone = zone }] };

        Assert.Equal(vans, ShiftSearch.WithShift(zoned, Town.Shift(from, to)).Vans.Count);
    }

    [Fact]
    public void On_a_day_with_no_shift_the_other_days_keep_theirs()
    {
        var van = new Van("van-1", Capacity: 10, [Town.Shift("07:00", "11:00", ShiftDays.Weekdays)]);
        var sundays = SingleDays with { Kind = DayKind.Sunday };

        var (roster, days) = PresentRoster.Of(Runner(new Town().Definition with { Vans = [van] }, sundays));

        Assert.Empty(roster.Shifts);
        Assert.Equal(ShiftDays.Sat | ShiftDays.Sun | ShiftDays.Holiday, days);
    }

    private static Town EveningRush() =>
        new Town().Van(to: "11:00").Rentals("A", "18:00", "21:00", 18).Returns("B", "18:00", "21:00", 18);

    private static Study Run(
        CityDefinition city,
        int? mostShifts,
        double? vanHourCost = null,
        Sampling? sampling = null
    ) =>
        FleetStudy.Run(
            Runner(city, sampling ?? SingleDays),
            new RosterLimits { LatestEnd = 21 * 60 },
            mostShifts,
            vanHourCost
        );

    private static VariantRunner Runner(CityDefinition city, Sampling sampling) =>
        new(EveningRush().Forecast().With(city), PolicyCatalog.Find("greedy"), sampling, (_, trials) =>
            new Evaluation().Run(trials)
        );
}
