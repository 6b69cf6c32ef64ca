using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;
using NodaTime;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class CityFolderTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Fact]
    public void Demand_comes_from_the_history_alone_and_the_known_end_of_a_trip_counts()
    {
        city.Write("replay.csv.gz", "not to be read");
        Assert.Null(city.Open().ReadDemand());

        city.Write(
            "History.CSV",
            TripHeader + "2025-03-17 08:00,2025-03-17 08:10,007,b\n2025-03-17 09:00,2025-03-17 09:10,007,gone"
        );
        var rates = city.Open().ReadDemand()!.For(new DayType(NodaTime.IsoDayOfWeek.Monday, 3));
        Assert.Equal(2, rates.Rentals(0).ToArray().Sum(), 0.01);
        Assert.Equal(1, rates.Returns(1).ToArray().Sum(), 0.01);
        Assert.Contains("count at one end only: 1 with an unknown station", Assert.Single(city.Warnings));
        Assert.Equal(4, Directory.GetFileSystemEntries(city.Folder).Length);
    }

    [Fact]
    public void A_measured_drive_holds_one_way()
    {
        var formula = city.Open().City.Travel;
        var travel = city.With(
            "travel.csv",
            "from;to;seconds;meters\ndepot;b;99,2;1.234,5\nb;007;;\ngone;b;1;1"
        ).Travel;
        var first = Place.Station(0);
        var second = Place.Station(1);
        Assert.Equal(new Leg(100 + 120, 1.2345), travel.Between(Place.Depot, second));
        Assert.Equal(formula.Between(second, Place.Depot), travel.Between(second, Place.Depot));
        Assert.Equal(formula.Between(second, first), travel.Between(second, first));
        Assert.Contains("2 rows are left out", Assert.Single(city.Warnings));
    }

    [Theory]
    [InlineData("b,007,60,500\nb,007,70,500", "line 3: an earlier row gives other figures")]
    [InlineData("b,007,-1,500", "line 2: seconds \"-1\" is out of range")]
    public void A_bad_drive_is_refused(string rows, string expected) =>
        Assert.Contains(expected, Refusal(() => city.With("travel.csv", "from,to,seconds,meters\n" + rows)));

    [Fact]
    public void A_station_far_from_the_rest_is_pointed_out()
    {
        city.With("stations.csv", Stations + "c,Nowhere,0,0,5,1");
        Assert.Contains("line 4: station \"c\" is over 200 km", Assert.Single(city.Warnings));
    }

    [Fact]
    public void A_wrong_path_says_what_is_missing()
    {
        Assert.Contains(
            "no city folder",
            Refusal(() => CityFolder.Open(Path.Combine(city.Folder, "other"), new TestLog(city.Warnings.Add)))
        );
        Assert.Contains(
            "is a file",
            Refusal(() => CityFolder.Open(Path.Combine(city.Folder, "city.json"), new TestLog(city.Warnings.Add)))
        );
        Assert.Contains(
            "no file",
            Refusal(() =>
                TripFile.Read(Path.Combine(city.Folder, "none.csv"), city.Open().City, new TestLog(city.Warnings.Add))
            )
        );
        File.Delete(Path.Combine(city.Folder, "stations.csv"));
        Assert.Contains("has no stations.csv", Refusal(city.Open));
    }

    [Fact]
    public void A_written_city_reads_back_the_same_and_holds_no_formula()
    {
        string[] names = ["=1+1", "'@x", "\"Old\", new; Città", "'t Zand"];
        Shift[] shifts =
        [
            new(new(16, 0), LocalTime.Midnight, ShiftDays.Sat | ShiftDays.Holiday),
            new(new(7, 0, 30), new(9, 0)),
        ];
        var written = city.Open().City.Definition with
        {
            Name = "Città \"<b>\"",
            Synthetic = true,
            Travel = new(17.5, 1.2),
            Handling = new(60, 20),
            Stations = [.. names.Select((name, i) => new Station($"-{i}", name, new(45.5 + i / 300.0, 10.2), 5, i))],
            Vans = [new Van("a/b", 9, shifts)],
        };
        city.Write("city.json", CityWriter.Settings(written));
        var read = city.With("stations.csv", CityWriter.Stations(written)).Definition;

        Assert.Equal(written.Stations, read.Stations);
        Assert.Equal(("a/b", 9, "Europe/Rome"), (read.Vans[0].Id, read.Vans[0].Capacity, read.Calendar.Zone.Id));
        Assert.Equal(shifts, read.Vans[0].Shifts);
        Assert.Equal(
            written,
            read with
            {
                Stations = written.Stations,
                Vans = written.Vans,
                Calendar = written.Calendar,
                Roads = written.Roads,
            }
        );
        Assert.Contains("\n-0,'=1+1,", CityWriter.Stations(written));
        Assert.Contains("\"to\": \"24:00\"", CityWriter.Vans(written.Vans));
    }

    public void Dispose() => city.Dispose();
}
