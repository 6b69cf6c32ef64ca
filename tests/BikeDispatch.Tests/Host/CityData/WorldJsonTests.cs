using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class WorldJsonTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Fact]
    public void A_richer_city_is_written_as_it_was_read()
    {
        city.Write("stations.csv", "id,name,lat,lon,capacity,bikes,zone\nb,Duomo,45.52,10.22,8,4,Centro\n");
        var read = Edited(
            "\"vans\": [",
            """
            "world": { "breakChance": 0.01, "repairHours": 5, "walkShare": 0.5, "walkMeters": 300,
                       "travelSpread": 0.2, "openWithNightShifts": true },
            "valets": [{ "station": "b", "from": "08:00", "to": "10:00", "stands": 20 }],
            "vans": [{ "id": "own", "capacity": 9, "zone": "centro", "shifts": [] },
            """
        );
        var again = city.With("city.json", CityWriter.Settings(read)).Definition;

        Assert.Equal(
            new WorldSettings
            {
                BreakChance = 0.01,
                RepairHours = 5,
                WalkShare = 0.5,
                WalkMeters = 300,
                TravelSpread = 0.2,
                OpenWithNightShifts = true,
            },
            again.World
        );
        Assert.Equal(
            (new Valet("b", Town.Shift("08:00", "10:00"), 20), "centro"),
            (again.Valets.Single(), again.Vans[0].Zone)
        );
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData(
        "\"capacity\"",
        "\"zone\": \"North\", \"capacity\"",
        "vans[0].zone \"North\" is the zone of no station"
    )]
    [InlineData("\"vans\"", "\"world\": { \"walkShare\": 50 }, \"vans\"", "world.walkShare \"50\" is out of range")]
    [InlineData(
        "\"vans\"",
        "\"valets\": [{ \"station\": \"7\" }], \"vans\"",
        "valets[0].station \"7\" is not a station"
    )]
    public void A_mistake_is_named(string before, string after, string message) =>
        Assert.Contains(message, ScratchCity.Refusal(() => Edited(before, after)));

    public void Dispose() => city.Dispose();

    private CityDefinition Edited(string before, string after) =>
        city.With("city.json", ScratchCity.Settings.Replace(before, after)).Definition;
}
