using System.IO.Compression;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Storage;
using BikeDispatch.Tests.Host.Cli;
using NodaTime.Text;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class HolidayTests : IDisposable
{
    private const string ZurichWithChanges = """
        "country": "CH", "region": "ZH",
        "holidays": { "extra": ["2025-04-28", "12-24", "2026-01-02"], "excluded": ["01-02", "2026-12-24"] }
        """;

    private readonly ScratchCity city = new();

    [Theory]
    [InlineData("CA", null, "2025-08-04 2025-09-30 2025-11-11", "2025-06-24")]
    [InlineData("CA", "QC", "2025-06-24 2025-10-13", "2025-08-04 2025-09-30 2023-10-02 2025-11-11")]
    [InlineData("CA", "ca-bc", "2025-02-17 2025-09-30", "2025-06-24")]
    [InlineData("CH", null, "2025-08-01", "2025-04-18 2025-05-01")]
    [InlineData("CH", "ZH", "2025-04-18 2025-04-21 2025-05-01 2025-06-09 2025-12-26", "2025-06-19")]
    [InlineData("DE", "BY", "2025-01-06", "2025-10-31")]
    [InlineData("FR", "67", "2025-12-26", "2025-05-27")]
    [InlineData("GB", "SCT", "2025-08-04", "2025-08-25")]
    public void A_region_has_its_own_holidays(string country, string? region, string holidays, string otherDays)
    {
        var regionKey = region is null ? "" : $", \"region\": \"{region}\"";

        var read = With($"\"country\": \"{country}\"{regionKey}");

        Assert.Equal(holidays, HolidaysAmong(read, $"{holidays} {otherDays}"));
    }

    [Fact]
    public void Every_listed_region_has_Christmas_Day()
    {
        foreach (var country in "AU CA CH DE FR GB PT".Split(' '))
        {
            var regions = HolidayRegions.CodesOf(country);
            Assert.NotEmpty(regions);
            Assert.All(regions, region => Assert.True(Holidays.Of(country, region)!.Contains(new(2025, 12, 25))));
        }
    }

    [Fact]
    public void Extra_and_excluded_dates_hold_also_in_the_journals_copy_of_the_city()
    {
        const string Holidays = "2025-04-28 2025-05-01 2025-12-24 2026-01-02 2027-12-24";
        const string Days = $"{Holidays} 2025-01-02 2026-04-28 2026-12-24";
        var read = With(ZurichWithChanges);
        var archive = new CityArchive(new Forecast(read, DemandModel.Always(new DayRates(2))));
        using var unpacked = new GZipStream(new MemoryStream(archive.Pack()), CompressionMode.Decompress);

        var copy = city.With("city.json", (string)JsonNode.Parse(unpacked)!["files"]!["city.json"]!);

        Assert.Equal(Holidays, HolidaysAmong(read, Days));
        Assert.Equal(Holidays, HolidaysAmong(copy, Days));
        Assert.Equal(CityWriter.Settings(read.Definition), CityWriter.Settings(copy.Definition));
    }

    [Theory]
    [InlineData(""" "region": "QC" """, "needs a country")]
    [InlineData(""" "country": "CA", "region": "Quebec" """, "Give one of AB, BC")]
    [InlineData(""" "country": "CH", "region": "ALL" """, "not a region of CH")]
    [InlineData(""" "country": "IT", "region": "25" """, "holidays.extra")]
    [InlineData(""" "holidays": { "extra": ["2025-02-30"] } """, "is not a date")]
    [InlineData(""" "holidays": { "extra": ["12-24"], "excluded": ["12-24"] } """, "both extra and excluded")]
    public void A_wrong_region_or_date_is_refused(string keys, string cause) =>
        Assert.Contains(cause, ScratchCity.Refusal(() => With(keys)));

    [Fact]
    public async Task Init_writes_the_region()
    {
        var list = city.Write("list.csv", ScratchCity.Stations);

        await Shell.JsonAsync([
            "init",
            city.Folder,
            "--force",
            "--stations",
            list,
            "--time-zone",
            "America/Toronto",
            "--region",
            "qc",
        ]);

        Assert.Equal("2025-06-24", HolidaysAmong(city.Open().City, "2025-06-24 2025-08-04"));
    }

    [Fact]
    public async Task Inspect_lists_the_regions_holidays_that_have_trips()
    {
        const string Rows = "2025-06-24 08:00,2025-06-24 08:10,a,b\n2025-08-04 08:00,2025-08-04 08:10,a,b\n";
        var trips = city.Write("trips.csv", ScratchCity.TripHeader + Rows);

        var shown = await Shell.JsonAsync("fit", "--inspect", "--trips", trips, "--country", "CA", "--region", "QC");

        Assert.Equal("""["2025-06-24"]""", shown["holidays"]!.ToJsonString());
    }

    public void Dispose() => city.Dispose();

    private static string HolidaysAmong(City read, string dates) =>
        string.Join(
            ' ',
            dates.Split(' ').Where(date => read.Calendar.IsHoliday(LocalDatePattern.Iso.Parse(date).Value))
        );

    private City With(string keys) => city.With("city.json", ScratchCity.Settings.Replace("\"country\": \"IT\"", keys));
}
