using System.Globalization;
using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class TripFileTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Theory]
    [InlineData("2025-03-17 14:05:00")]
    [InlineData("2025-03-17T14:05")]
    [InlineData("2025/3/17 14:05:00.250")]
    [InlineData("2025-03-17T13:05:00Z")]
    [InlineData("2025-03-17 09:05:00 -0400")]
    [InlineData("2025-03-17T18:35:00+05:30")]
    [InlineData("17/03/2025 14:05")]
    [InlineData("3/17/25 2:05 PM")]
    [InlineData("17.03.2025 14:05:00")]
    [InlineData("45733.5868055556")]
    [InlineData("17-Mar-2025 14:05")]
    public void Each_spelling_of_a_time_gives_the_same_instant(string time) =>
        Assert.Equal([new Trip(Utc(3, 17, 13, 5), Utc(3, 17, 13, 5), 0, 1)], city.Trips($"{time},{time},007,b"));

    [Theory]
    [InlineData("10-26 01:50", "10-26 02:10", -10, 20)]
    [InlineData("10-26 02:10", "10-26 02:30", 10, 20)]
    [InlineData("10-26 02:50", "10-26 02:10", 50, 20)]
    [InlineData("10-26 02:50", "10-26 03:10", 110, 20)]
    [InlineData("03-30 01:50", "03-30 03:10", 50, 20)]
    [InlineData("03-30 01:50", "03-30 02:10", 50, 20)]
    [InlineData("03-30 02:50", "03-30 03:10", 110, 20)]
    public void A_trip_across_a_clock_change_keeps_its_length(
        string start,
        string end,
        int minutesAfterUtcMidnight,
        int minutes
    )
    {
        // The first row has both seasons known before the change is met.
        var trip = city.Trips($"2025-01-01 00:00,2025-07-01 00:00,b,b\n2025-{start},2025-{end},007,b")[1];
        var midnight = start[0] == '1' ? Utc(10, 26, 0, 0) : Utc(3, 30, 0, 0);
        Assert.Equal(
            (minutesAfterUtcMidnight * 60, minutes * 60),
            (trip.StartedAt - midnight, trip.EndedAt - trip.StartedAt)
        );
    }

    [Fact]
    public void A_year_of_times_agrees_with_the_calendar()
    {
        var times = Enumerable
            .Range(0, 365 * 48)
            .Select(i => new LocalDateTime(2025, 1, 1, 0, 0).PlusMinutes(30 * i))
            .ToArray();
        var rows = times
            .Select(time => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))
            .Select(time => $"{time},{time},b,b\n");
        Assert.Equal(
            times.Select(city.Open().City.Calendar.At),
            city.Trips(string.Concat(rows)).Select(trip => trip.StartedAt)
        );
    }

    [Theory]
    [InlineData("03/04/2025", "13/04/2025", 4, 3)]
    [InlineData("03/04/2025", "04/13/2025", 3, 4)]
    [InlineData("03.04.2025", "04.13.2025", 3, 4)]
    [InlineData("03.04.2025", "04.04.2025", 4, 3)]
    public void The_whole_file_decides_between_day_and_month(string first, string later, int month, int day)
    {
        var trips = city.Trips($"{first} 12:00,{first} 12:10,b,b\n{later} 12:00,{later} 12:10,b,b");
        Assert.Equal(new LocalDate(2025, month, day), city.Open().City.Calendar.DateOf(trips[0].StartedAt));
    }

    [Theory]
    [InlineData("", "has no trip")]
    [InlineData("2025-03-17 08:00,2025-03-17 08:10,x,y", "no usable trip: 1 with an unknown station")]
    [InlineData("13/04/2025 08:00,04/13/2025 08:10,b,b", "in the other order")]
    public void A_file_that_cannot_be_replayed_is_refused(string rows, string expected) =>
        Assert.Contains(expected, Refusal(() => city.Trips(rows)));

    [Fact]
    public void Unusable_rows_are_counted_by_reason_and_the_rest_keep_their_order()
    {
        var trips = city.Trips(
            """
            2025-03-18 08:00,2025-03-28 08:00,7.0,B
            2025-03-17 08:00,2025-03-17 08:10,b,depot
            2025-03-17 08:00,2025-03-17 08:10,70,b
            2025-03-17 08:00,2025-03-17 08:10,,b
            2025-03-17 08:00,2025-03-17 07:59,b,b
            2025-02-30 08:00,2025-03-17 08:10,b,b
            1970-01-01 00:00,2025-03-17 08:10,b,b
            2025-03-17 08:00,2025-03-17 08:00:01,b,007
            """
        );
        Assert.Equal([(0, 1), (1, 0)], trips.Select(trip => (trip.From, trip.To)));
        Assert.EndsWith(
            "6 of 8 rows are left out: 2 with an unknown station (first: line 3, \"depot\"); "
                + "1 with no station (first: line 5); "
                + "1 with an end before the start (first: line 6, \"2025-03-17 07:59\"); "
                + "2 with a time that cannot be read (first: line 7, \"2025-02-30 08:00\").",
            Assert.Single(city.Warnings)
        );
    }

    [Fact]
    public void An_id_that_could_mean_two_stations_means_neither()
    {
        city.Write("stations.csv", Stations + "07,Other,45.5,10.2,5,1");
        var trips = city.Trips("2025-03-17 08:00,2025-03-17 08:10,7,b\n2025-03-17 08:00,2025-03-17 08:10,07,007");
        Assert.Equal([(2, 0)], trips.Select(trip => (trip.From, trip.To)));
    }

    public void Dispose() => city.Dispose();

    private static Moment Utc(int month, int day, int hour, int minute) =>
        Moment.Of(Instant.FromUtc(2025, month, day, hour, minute));
}
