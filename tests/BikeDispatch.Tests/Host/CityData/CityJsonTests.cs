using BikeDispatch.Cities;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using NodaTime;
using PublicHoliday;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class CityJsonTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Fact]
    public void Travel_and_handling_have_defaults()
    {
        var read = Edited("\"vans\"", "\"travel\": { \"speedKmh\": 25 }, \"vans\"").Definition;
        Assert.Equal(
            (new TravelSettings(25, 1.35), new Handling(120, 30), new Depot(new(45.5, 10.2), 5)),
            (read.Travel, read.Handling, read.Depot)
        );
    }

    [Fact]
    public void Comments_a_byte_order_mark_and_trailing_commas_change_nothing()
    {
        var clean = CityWriter.Settings(city.Open().City.Definition);
        var edited = "\uFEFF// Ours\r\n" + Settings.Replace("}]", "}, /* more later */ ],") + " // end";
        Assert.Equal(clean, CityWriter.Settings(city.With("city.json", edited).Definition));
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData("timeZone", "timezone", "line 3: timezone is not a known key. Did you mean \"timeZone\"?")]
    [InlineData("capacity", "capacty", "line 7: vans[0].capacty is not a known key. Did you mean \"capacity\"?")]
    [InlineData("\"from\"", "\"form\"", "Did you mean \"from\"?")]
    [InlineData("\"vans\"", "\"travel\": { \"speed\": 9 }, \"vans\"", "Did you mean \"speedKmh\"?")]
    [InlineData("\"name\"", "\"version\": 2, \"nmae\"", "is newer than this BikeDispatch")]
    [InlineData("\"name\": \"Borgo\",", "", "has no \"name\"")]
    [InlineData("\"country\"", "\"name\"", "line 4: name is there twice")]
    [InlineData("\"Borgo\",", "\"Borgo\"", "line 3: the JSON is not valid")]
    [InlineData("Borgo", "\\ud800", "half a character")]
    [InlineData("Europe/Rome", "Rome", "Did you mean \"Europe/Rome\"?")]
    [InlineData("\"IT\"", "\"Italy\"", "is not a country code")]
    [InlineData("\"lat\": 45.5, \"lon\": 10.2", "\"lat\": 10.2, \"lon\": 45.5", "line 5: depot is over 500 km")]
    [InlineData("14", "null", "line 7: vans[0].capacity is null")]
    [InlineData("14", "0", "vans[0].capacity \"0\" is out of range")]
    [InlineData("14", "1e999", "is out of range")]
    [InlineData("07:00", "24:00", "vans[0].shifts[0].from \"24:00\" is not a time of day")]
    [InlineData("\"15:00\"", "\"15:00\", \"days\": [\"lun\"]", "days[0] \"lun\" is not a day")]
    [InlineData("\"15:00\"", "\"15:00\", \"days\": []", "days is empty")]
    [InlineData(
        "\"vans\": [",
        "\"vans\": [{ \"id\": \"van-1\", \"capacity\": 9, \"shifts\": [] },",
        "is also the id on line 6"
    )]
    [InlineData("\"vans\": [", "\"vans\": [3,", "vans[0] is not an object")]
    [InlineData("14", "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nest over 32 deep")]
    public void A_mistake_is_refused_with_its_place(string right, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(() => Edited(right, wrong)));

    [Fact]
    public void An_unrelated_key_only_warns()
    {
        Edited("\"name\"", "\"note\": 1, \"name\"");
        Assert.Contains("line 2: note is not a known key", Assert.Single(city.Warnings));
    }

    [Theory]
    [InlineData("07:00 15:00", "15:00 24:00", false)]
    [InlineData("07:00 15:00", "14:59 20:00", true)]
    [InlineData("07:00 15:00 mon", "07:00 15:00 holiday", false)]
    [InlineData("22:00 06:00", "06:00 22:00", false)]
    [InlineData("05:00 09:00 mon", "22:00 06:00 sun", true)]
    [InlineData("22:00 06:00 mon", "05:00 09:00 mon", false)]
    [InlineData("22:00 06:00 fri", "05:00 09:00 holiday", true)]
    [InlineData("00:00 24:00 sat", "00:00 08:00 sun", false)]
    public void Shifts_of_one_van_must_not_overlap(string first, string second, bool overlap)
    {
        static string Json(string[] shift)
        {
            var days = shift.Length > 2 ? $"[\"{shift[2]}\"]" : "null";
            return $$"""{ "from": "{{shift[0]}}", "to": "{{shift[1]}}", "days": {{days}} }""";
        }
        City Read() =>
            Edited("""{ "from": "07:00", "to": "15:00" }""", $"{Json(first.Split(' '))}, {Json(second.Split(' '))}");

        if (overlap)
            Assert.Contains("shifts[1] overlaps", Refusal(Read));
        else
            Assert.Equal(2, Read().Vans[0].Shifts.Count);
    }

    [Theory]
    [InlineData("IT", 4, 21, true)]
    [InlineData("it", 4, 25, true)]
    [InlineData("US", 4, 25, false)]
    [InlineData("US", 11, 27, true)]
    [InlineData("UK", 8, 25, true)]
    public void Holidays_follow_the_country(string country, int month, int day, bool holiday) =>
        Assert.Equal(holiday, Edited("IT", country).Calendar.IsHoliday(new LocalDate(2025, month, day)));

    [Fact]
    public void Every_known_country_has_holidays_in_any_year_that_a_trip_may_have()
    {
        foreach (var country in Enum.GetNames<PublicHolidayCountryCode>())
        {
            var holidays = Holidays.Of(country.ToUpperInvariant())!;
            for (var year = 1970; year <= 2200; year++)
            {
                var days = new DateInterval(new(year, 1, 1), new(year, 12, 31)).Count(holidays.Contains);
                Assert.True(days > 0 || year is < 2010 or > 2040, $"{country} {year}");
            }
        }
    }

    [Fact]
    public void An_unknown_country_warns_and_has_no_holidays()
    {
        Assert.False(Edited("IT", "AQ").Calendar.IsHoliday(new LocalDate(2025, 12, 25)));
        Assert.Contains("country AQ are not known", Assert.Single(city.Warnings));
    }

    public void Dispose() => city.Dispose();

    private City Edited(string text, string replacement) => city.With("city.json", Settings.Replace(text, replacement));
}
