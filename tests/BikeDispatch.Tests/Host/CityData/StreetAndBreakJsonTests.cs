using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class StreetAndBreakJsonTests : IDisposable
{
    private const string PlainShift = """{ "from": "07:00", "to": "15:00" }""";
    private const string Lunch = """{ "minutes": 30, "from": "11:00", "to": "13:00" }""";
    private const string WholeStreet = """
        { "pollSeconds": 30, "lagSeconds": 90, "undated": true, "tapsOnly": true, "lateTapShare": 0.1,
          "forgetShare": 0.05, "drivingFactor": 1.4, "drivingSpread": 0.2, "parkingFactor": 2.5,
          "handlingFactor": 0.8, "lunchMinutes": 45 }
        """;

    private readonly ScratchCity city = new();

    public void Dispose() => city.Dispose();

    [Fact]
    public void A_street_is_written_as_it_was_read()
    {
        var read = Read(WithStreet(WholeStreet));

        var expected = new StreetSettings
        {
            PollSeconds = 30,
            LagSeconds = 90,
            Undated = true,
            TapsOnly = true,
            LateTapShare = 0.1,
            ForgetShare = 0.05,
            DrivingFactor = 1.4,
            DrivingSpread = 0.2,
            ParkingFactor = 2.5,
            HandlingFactor = 0.8,
            LunchMinutes = 45,
        };
        Assert.Equal(expected, read.World.Street);
        Assert.Equal(expected, Read(CityWriter.Settings(read)).World.Street);
        Assert.Empty(city.Warnings);
    }

    [Fact]
    public void An_empty_street_has_the_plain_worlds_values_and_stays_a_street()
    {
        var written = CityWriter.Settings(Read(WithStreet("{}")));

        Assert.Equal(new StreetSettings(), Read(written).World.Street);
    }

    [Fact]
    public void A_city_without_the_keys_is_written_without_them()
    {
        var plain = Read(ScratchCity.Settings);
        var written = CityWriter.Settings(plain with { World = new WorldSettings { WalkShare = 0.5 } });

        Assert.DoesNotContain("\"street\"", written);
        Assert.DoesNotContain("\"break\"", written);
    }

    [Theory]
    [InlineData("true", "world.street")]
    [InlineData("""{ "pollSeconds": "often" }""", "world.street.pollSeconds")]
    [InlineData("""{ "pollSeconds": 0.5 }""", "world.street.pollSeconds")]
    [InlineData("""{ "tapsOnly": [] }""", "world.street.tapsOnly")]
    [InlineData("""{ "drivingFactor": 0 }""", "drivingFactor \"0\" is out of range")]
    [InlineData("""{ "tapsOnly": true, "forgetShare": 5 }""", "forgetShare \"5\" is out of range")]
    [InlineData("""{ "lagSecond": 5 }""", "Did you mean \"lagSeconds\"?")]
    [InlineData("""{ "lagSeconds": 120 }""", "Add \"pollSeconds\"")]
    [InlineData("""{ "undated": true }""", "Add \"pollSeconds\"")]
    [InlineData("""{ "lateTapShare": 0.1 }""", "Add \"tapsOnly\"")]
    public void A_mistake_in_the_street_is_named(string street, string message) =>
        Assert.Contains(message, ScratchCity.Refusal(() => Read(WithStreet(street))));

    [Theory]
    [InlineData("07:00", "15:00", "11:00", "13:00")]
    [InlineData("07:00", "15:00", "07:00", "07:30")]
    [InlineData("07:00", "15:00", "14:30", "15:00")]
    [InlineData("07:00", "15:00", "07:00", "15:00")]
    [InlineData("16:00", "24:00", "22:00", "24:00")]
    [InlineData("22:00", "06:00", "23:00", "24:00")]
    [InlineData("22:00", "06:00", "23:45", "00:15")]
    [InlineData("22:00", "06:00", "00:00", "06:00")]
    [InlineData("06:00", "06:00", "05:00", "06:00")]
    public void A_break_within_its_shift_is_written_as_it_was_read(string from, string to, string opens, string closes)
    {
        var read = Read(WithBreak(from, to, Window(opens, closes)));

        var expected = new BreakRule(Minutes: 30, Town.Time(opens), Town.Time(closes.Replace("24:", "00:")));
        Assert.Equal(expected, read.Vans[0].Shifts[0].Break);
        Assert.Equal(read.Vans[0].Shifts, Read(CityWriter.Settings(read)).Vans[0].Shifts);
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData("07:00", "15:00", "06:59", "12:00", "break is not within its shift")]
    [InlineData("07:00", "15:00", "12:00", "15:01", "break is not within its shift")]
    [InlineData("07:00", "15:00", "13:00", "11:00", "break is not within its shift")]
    [InlineData("07:00", "15:00", "12:00", "12:00", "break is not within its shift")]
    [InlineData("22:00", "06:00", "21:30", "23:00", "break is not within its shift")]
    [InlineData("22:00", "06:00", "05:00", "06:30", "break is not within its shift")]
    [InlineData("22:00", "06:00", "11:00", "13:00", "break is not within its shift")]
    [InlineData("22:00", "06:00", "23:50", "00:19", "break.minutes \"30\" is longer than")]
    public void A_window_that_cannot_hold_the_break_is_refused(
        string from,
        string to,
        string opens,
        string closes,
        string message
    ) => Assert.Contains(message, ScratchCity.Refusal(() => Read(WithBreak(from, to, Window(opens, closes)))));

    [Theory]
    [InlineData("30", "vans[0].shifts[0].break")]
    [InlineData("""{ "from": "11:00", "to": "13:00" }""", "has no \"minutes\"")]
    [InlineData("""{ "minutes": 30 }""", "has no \"from\"")]
    [InlineData("""{ "minutes": 0, "from": "11:00", "to": "13:00" }""", "break.minutes")]
    [InlineData("""{ "minutes": "long", "from": "11:00", "to": "13:00" }""", "break.minutes")]
    [InlineData("""{ "minutes": 30, "from": 11, "to": "13:00" }""", "break.from")]
    public void A_mistake_in_a_break_is_named(string rest, string message) =>
        Assert.Contains(message, ScratchCity.Refusal(() => Read(WithBreak("07:00", "15:00", rest))));

    [Theory]
    [InlineData("null")]
    [InlineData("true")]
    [InlineData("-1")]
    [InlineData("0.5")]
    [InlineData("1e99")]
    [InlineData("\"\"")]
    [InlineData("\"NaN\"")]
    [InlineData("[1]")]
    [InlineData("{}")]
    public void Any_value_of_any_key_is_either_refused_by_name_or_survives_being_written(string value)
    {
        var streets = Variants(WholeStreet, value).Select(WithStreet);
        var breaks = Variants(Lunch, value).Select(rest => WithBreak("07:00", "15:00", rest));
        foreach (var settings in streets.Concat(breaks))
        {
            if (Record.Exception(() => Read(settings)) is { } error)
            {
                Assert.Matches(@"line \d+: .*(street|break)", Assert.IsType<InputException>(error).Message);
                continue;
            }
            var written = CityWriter.Settings(Read(settings));
            Assert.Equal(written, CityWriter.Settings(Read(written)));
        }
    }

    /// <summary>The object with the value in place of each of its own in turn, and then the value alone.</summary>
    private static IEnumerable<string> Variants(string json, string value)
    {
        foreach (var (key, _) in JsonNode.Parse(json)!.AsObject())
        {
            var variant = JsonNode.Parse(json)!;
            variant[key] = JsonNode.Parse(value);
            yield return variant.ToJsonString();
        }
        yield return value;
    }

    private static string Window(string opens, string closes) =>
        $$"""{ "minutes": 30, "from": "{{opens}}", "to": "{{closes}}" }""";

    private static string WithBreak(string from, string to, string rest) =>
        ScratchCity.Settings.Replace(PlainShift, $$"""{ "from": "{{from}}", "to": "{{to}}", "break": {{rest}} }""");

    private static string WithStreet(string street) =>
        ScratchCity.Settings.Replace("\"vans\"", $"\"world\": {{ \"street\": {street} }}, \"vans\"");

    private CityDefinition Read(string settings) => city.With("city.json", settings).Definition;
}
