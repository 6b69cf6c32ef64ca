using BikeDispatch.Cities;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Feed.Studies;

public class StudyTests
{
    [Theory]
    [InlineData(1, false, 10)]
    [InlineData(3, false, 14)]
    [InlineData(0, true, 14)]
    public void The_papers_rule_is_the_span_of_the_balance_and_a_margin(int margin, bool halve, int stands)
    {
        var outlook = new Town()
            .Rentals("A", "08:00", "10:00", 5)
            .Returns("A", "12:00", "15:00", 8)
            .Forecast()
            .From(Town.Wednesday);

        Assert.Equal(stands, StandsStudy.ByRule(outlook, station: 0, stands: 21, margin, halve));
    }

    [Fact]
    public void Stands_move_to_the_station_that_fills() =>
        Assert.Equal(
            [13, 10, 10, 7],
            StandsStudy.BestMoves(Busy().Definition.Stations, new StationCosts(Runner(Busy())), mostMoves: 3)
        );

    [Theory]
    [InlineData(8, new[] { 0, 1, 2, 5 })]
    [InlineData(28, new[] { 5, 6, 7, 10 })]
    public void Bikes_leave_by_stock_and_come_by_free_stands(int bikes, int[] stock) =>
        Assert.Equal(
            stock,
            OpeningStock
                .Scale(new Town().Stock("A", 0).Stock("B", 2).Stock("C", 4).Stock("D", 10).Definition.Stations, bikes)
                .Select(station => station.Bikes)
        );

    [Fact]
    public void The_best_opening_stock_keeps_the_bikes_and_favours_the_station_that_empties()
    {
        var stock = OpeningStock
            .Best(Busy().Definition.Stations, new StationCosts(Runner(Busy())))
            .ConvertAll(station => station.Bikes);

        Assert.Equal(20, stock.Sum());
        Assert.True(stock[0] <= 1 && stock[1] >= 8, string.Join(" ", stock));
    }

    [Fact]
    public void A_copy_of_the_city_differs_by_exactly_nothing()
    {
        var variants = Runner(Busy()).Compare("", [new CandidateChange("Copy", Busy().Definition)]);

        Assert.Equal(new Estimate(0, 0), variants[1].Difference(Metric.Hours));
        Assert.Contains("no difference beyond the noise", StudyText.Effect(variants[1], variants[0]));
    }

    [Fact]
    public void The_roster_moves_to_where_the_riders_are_and_keeps_the_limits()
    {
        var evening = new Town().Van(to: "11:00").Rentals("A", "18:00", "21:00", 18).Returns("B", "18:00", "21:00", 18);
        var study = RosterStudy.Run(Runner(evening), new RosterLimits { LatestEnd = 21 * 60 });
        var shift = ShiftSpan.Of(Assert.Single(Assert.Single(study.Roster!).Shifts));

        Assert.Equal(17 * 60, shift.Start);
        Assert.Equal(240, shift.Minutes);
        Assert.Contains("fewer requests", study.Finding);
        Assert.Contains(
            "--earliest",
            Assert
                .Throws<InputException>(() => RosterStudy.Run(Runner(evening), new RosterLimits { LatestEnd = 8 * 60 }))
                .Message
        );
    }

    [Fact]
    public void One_van_can_work_two_shifts_but_not_at_once_and_keeps_its_other_days()
    {
        Van[] fleet = [new("v", 10, [Town.Shift("07:00", "13:00", ShiftDays.Sat)])];

        Assert.Equal(
            3,
            new DayRoster([new(300, 480), new(780, 480)]).AssignTo(fleet, ShiftDays.Weekdays)![0].Shifts.Count
        );
        Assert.Null(new DayRoster([new(300, 480), new(779, 480)]).AssignTo(fleet, ShiftDays.Weekdays));
        Assert.Null(new DayRoster([new(23 * 60, 540)]).AssignTo(fleet, ShiftDays.Weekdays));
    }

    private static Town Busy() =>
        new Town()
            .Returns("A", "08:00", "12:00", 9)
            .Rentals("B", "08:00", "12:00", 9)
            .Returns("B", "05:00", "06:00", 1)
            .Rentals("C", "08:00", "20:00", 3)
            .Returns("C", "08:00", "20:00", 3)
            .Rentals("D", "08:00", "20:00", 0.5f);

    private static VariantRunner Runner(Town town) =>
        new(town.Forecast(), PolicyCatalog.Find("lookahead"), new Sampling(Count: 12, Seed: 1), (_, trials) =>
            new Evaluation().Run(trials)
        );
}
