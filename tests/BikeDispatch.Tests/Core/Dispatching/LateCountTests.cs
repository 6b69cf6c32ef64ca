using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using CsCheck;
using static BikeDispatch.Messages.StatusCause;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>
/// What the dispatcher believes of a station when its counts and the vans' reports come in any order.
/// </summary>
public class LateCountTests
{
    private readonly DispatcherHarness town = new Town().Stock("A", 0, capacity: 30).Van(capacity: 20).Dispatch("none");

    [Fact]
    public void A_count_that_shows_part_of_the_work_and_comes_after_the_vans_report_is_not_added_to_it()
    {
        town.Start(load: 10).Van("07:05", Arrived, "A", 10);
        town.Van("07:13", Finished, "A", 2);

        town.Status("07:10", "A", 5, Poll);
        Assert.Equal(8, town.Bikes("A"));
        town.Status("07:12", "A", 7, Poll);
        Assert.Equal(8, town.Bikes("A"));
    }

    [Fact]
    public void Work_that_the_station_showed_before_a_late_arrived_counts_once()
    {
        town.Start(load: 10).Van("07:00", Departed, "A", 10);
        town.Status("07:11", "A", 6, Poll);

        town.Van("07:13", Arrived, "A", 10);
        town.Van("07:13", Finished, "A", 2);

        Assert.Equal(8, town.Bikes("A"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Work_before_a_late_arrived_counts_once_however_slowly_done_follows(bool tapsNothingMovedFirst)
    {
        town.Status("06:00", "A", 12, Poll);
        town.Status("06:30", "A", 0, Poll);
        town.Start(load: 10).Van("07:00", Departed, "A", 10);
        town.Status("07:13", "A", 8, Poll);
        town.Van("07:14", Arrived, "A", 10);
        if (tapsNothingMovedFirst)
        {
            town.Van("07:15", Finished, "A", 10);
            var last = town.Dispatcher.Van(Town.FirstVan).Report.LastEventId;
            town.Send(
                new VanEvent("undo", Town.At("07:16").ToInstant(), "van-1", Undone, "A", new Cargo(10))
                {
                    Undoes = last,
                }
            );
        }

        town.Van("07:25", Finished, "A", 2);

        Assert.Equal(8, town.Bikes("A"));
    }

    [Fact]
    public void Correcting_the_load_lets_vans_go_back_to_a_station_that_never_showed_the_move()
    {
        var slip = new Town().Stock("A", 0).Dispatch("greedy").Start();
        slip.Van("07:10", Finished, "A", 0);
        slip.Status("07:12", "A", 0, Poll);

        slip.Van("07:13", Corrected, "A", 5);

        Assert.StartsWith("A", slip.Places());
    }

    [Fact]
    public void Leaving_without_finished_counts_the_new_load_at_the_stop_and_can_be_undone()
    {
        town.Start(load: 10).Van("07:05", Arrived, "A", 10);

        town.Van("07:13", Departed, "B", 2);
        Assert.Equal(8, town.Bikes("A"));
        Assert.Equal(5, town.Bikes("B"));

        var last = town.Dispatcher.Van(Town.FirstVan).Report.LastEventId;
        town.Send(
            new VanEvent("undo", Town.At("07:14").ToInstant(), "van-1", Undone, "A", new Cargo(10)) { Undoes = last }
        );
        Assert.Equal(0, town.Bikes("A"));
    }

    [Fact]
    public void Once_the_lag_is_learnt_a_count_that_is_older_than_it_claims_does_not_undo_a_move()
    {
        TeachLagOfTwoMinutes();
        Assert.Equal(120, town.Dispatcher.Learnt.FeedLagSeconds);
        town.Van("11:05", Arrived, "A", 4);
        town.Van("11:09", Finished, "A", 0);

        town.Status("11:10", "A", 12, Poll);
        Assert.Equal(16, town.Bikes("A"));
        // A rider's rental is still believed.
        town.Status("11:11", "A", 11, Poll);
        Assert.Equal(15, town.Bikes("A"));
        town.Status("11:12", "A", 15, Poll);
        Assert.Equal(15, town.Bikes("A"));
    }

    [Fact]
    public void A_move_that_never_shows_gives_way_to_the_count_after_the_lag()
    {
        TeachLagOfTwoMinutes();
        town.Van("11:09", Finished, "A", 0);
        town.Status("11:10", "A", 12, Poll);

        town.Clock("11:12");
        Assert.Equal(16, town.Bikes("A"));
        town.Clock("11:20");
        Assert.Equal(12, town.Bikes("A"));
    }

    [Fact]
    public void A_restart_keeps_the_lag_and_a_reset_forgets_it()
    {
        TeachLagOfTwoMinutes();
        var forecast = new Forecast(town.Dispatcher.City, DemandModel.Always(new DayRates(stations: 4)));
        var restarted = new Dispatcher(
            forecast,
            new NonePolicy(),
            SavedState.FromJson(town.Dispatcher.Save().ToJson())
        );
        Assert.Equal(120, restarted.Learnt.FeedLagSeconds);

        restarted.Apply(new Reset("reset", Town.At("12:00").ToInstant()));

        Assert.Null(restarted.Learnt.FeedLagSeconds);
    }

    [Fact]
    public void With_no_riders_the_belief_is_right_from_the_vans_report_on_whatever_the_delay() =>
        Gen.Select(Gen.Int[1, 10], Gen.Int[0, 12], Gen.Int[1, 4], Gen.Bool)
            .Sample(
                (bikes, delayMinutes, pollMinutes, tapsArrivedLate) =>
                {
                    var late = new Town().Stock("A", 0).Dispatch("none").Start(load: 10);
                    late.Van("07:00", Departed, "A", 10);
                    var doneAt = 5 + bikes;
                    for (var minute = 1; minute < 40; minute++)
                    {
                        if (minute == (tapsArrivedLate ? doneAt : 5))
                            late.Van($"07:{minute:00}", Arrived, "A", 10);
                        if (minute == doneAt)
                            late.Van($"07:{minute:00}", Finished, "A", 10 - bikes);
                        var countedAt = minute - delayMinutes;
                        if (countedAt >= 0 && countedAt % pollMinutes == 0)
                            late.Status($"07:{countedAt:00}", "A", Math.Clamp(countedAt - 5, 0, bikes), Poll);
                        if (minute >= doneAt)
                            Assert.Equal(bikes, late.Bikes("A"));
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 300,
                threads: 1
            );

    [Theory]
    [InlineData("greedy")]
    [InlineData("shortage")]
    [InlineData("lookahead")]
    public void A_station_whose_count_stands_still_gets_one_van_and_then_none_until_it_changes(string policy)
    {
        var stuck = new Town().Stock("A", 0).Rentals("A", "07:00", "15:00", 30).Dispatch(policy);
        stuck.Send(new StationStatus("old", Town.At("07:00", day: -3).ToInstant(), "A", 0));
        stuck.Clock("06:59");
        stuck.Start(load: 10);
        Assert.Contains("A", stuck.Places());
        stuck.Van("07:10", Finished, "A", 5);

        foreach (var time in (string[])["07:15", "09:00", "13:00"])
        {
            stuck.Status(time, "A", 0, Poll);
            stuck.Clock(time);
            Assert.DoesNotContain("A", stuck.Places());
        }

        stuck.Status("13:01", "A", 1, Poll);
        stuck.Status("13:02", "A", 0, Poll);
        stuck.Clock("13:02");
        Assert.Contains("A", stuck.Places());
    }

    /// <summary>Three drops of 4 bikes, each of which the station shows only at its third poll after.</summary>
    private void TeachLagOfTwoMinutes()
    {
        town.Start(load: 16);
        for (var visit = 0; visit < 3; visit++)
        {
            var hour = $"{8 + visit:00}";
            town.Van($"{hour}:00", Arrived, "A", 16 - 4 * visit);
            town.Van($"{hour}:04", Finished, "A", 12 - 4 * visit);
            town.Status($"{hour}:05", "A", 4 * visit + 2, Poll);
            town.Status($"{hour}:06", "A", 4 * visit + 3, Poll);
            town.Status($"{hour}:07", "A", 4 * visit + 4, Poll);
        }
    }
}
