using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Trips;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class StockHistoryFileTests : IDisposable
{
    private readonly ScratchCity city = new();

    public void Dispose() => city.Dispose();

    [Theory]
    [InlineData("time,station_id,bikes,free_stands\n2025-03-17 09:00,007,0,10\n2025-03-17 08:00,007,4,6")]
    [InlineData("station_id,num_bikes_available,last_reported\n7,4,1742194800\n7,0,1742198400000")]
    [InlineData("Date;Time;Station;Available bikes\n17/03/2025;08:00;007;4,0\n17/03/2025;09:00;007;0")]
    [InlineData("timestamp_utc,id,free_bikes,empty_slots\n2025-03-17T07:00,007,4,\n2025-03-17T08:00,007,0,10")]
    public void Each_layout_gives_the_readings_in_time_order(string text) =>
        Assert.Equal("07:00 4/6, 08:00 0/10", Read(text));

    [Fact]
    public void The_repeated_hour_keeps_its_order() =>
        Assert.Equal(
            "00:40 1/9, 01:10 2/8",
            Read("time,station_id,bikes\n2025-10-26 02:40,007,1\n2025-10-26 02:10,007,2")
        );

    [Fact]
    public void The_repeated_hour_is_right_with_the_newest_row_first()
    {
        var times = "03:40 03:10 02:40 02:10 02:40 02:10 01:40".Split(' ');
        var rows = times.Select((time, index) => $"2025-10-26 {time},007,{7 - index}\n");

        Assert.Equal(
            "23:40 1/9, 00:10 2/8, 00:40 3/7, 01:10 4/6, 01:40 5/5, 02:10 6/4, 02:40 7/3",
            Read("time,station_id,bikes\n" + string.Concat(rows))
        );
    }

    [Fact]
    public void Bad_rows_are_counted_by_reason()
    {
        Assert.Equal(
            "07:00 9/0",
            Read("time,station_id,bikes\n2025-03-17 08:00,b,9\n2025-03-17 08:00,x,1\nsoon,b,1\n2025-03-17 09:00,b,-1")
        );
        Assert.All(["3 of 4 rows", "unknown station", "time that cannot", "no count"], words =>
            Assert.Contains(words, city.Warnings[^1])
        );
        Assert.Contains(
            "no usable reading",
            ScratchCity.Refusal(() => Read("time,station_id,bikes\n2025-03-17 08:00,x,1"))
        );
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    [InlineData("")]
    public void Saved_feeds_may_be_joined_in_one_file(string between) =>
        Assert.Equal(
            "07:00 4/6, 08:00 0/10",
            Read(SavedFeed(1742194800, bikes: 4) + between + SavedFeed(1742198400, bikes: 0))
        );

    [Fact]
    public void A_folder_of_saved_feeds_is_read_in_time_order_and_a_damaged_file_is_named()
    {
        var folder = Directory.CreateDirectory(Path.Combine(city.Folder, "polls")).FullName;
        city.Write("polls/10.json", SavedFeed(1742198400, bikes: 0));
        city.Write("polls/8.json", "<html>Bad gateway</html>");
        city.Write("polls/9.json", SavedFeed(1742194800, bikes: 4));

        Assert.Equal("07:00 4/6, 08:00 0/10", ReadPath(folder));
        Assert.Contains("8.json", city.Warnings[^1]);
    }

    private static string SavedFeed(long time, int bikes) =>
        $$$"""
            {"last_updated":{{{time}}},"data":{"stations":[{"station_id":"007","num_bikes_available":{{{bikes}}}}]}}
            """;

    private string Read(string text) => ReadPath(city.Write("stock.csv", text));

    private string ReadPath(string path)
    {
        var town = city.Open().City;
        var read = StockHistory.Read(
            [path],
            town,
            TripFormat.Of(town),
            new TestLog(city.Warnings.Add),
            TestContext.Current.CancellationToken
        );
        var readings = read.History.Stations().SelectMany(station => station.Readings);
        return string.Join(
            ", ",
            readings.Select(reading => $"{reading.At.ToInstant():HH:mm} {reading.Bikes}/{reading.FreeStands}")
        );
    }
}
