using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Storage;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class CostsAndWeightsTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Fact]
    public void Costs_left_out_keep_their_defaults_and_are_written_back()
    {
        var read = WithCosts("""{ "lostReturn": 2.5, "hourFull": 0, "km": 0, "vanHour": 45.5 }""");
        Assert.Equal(new Costs(LostReturn: 2.5, HourFull: 0, Km: 0) { VanHour = 45.5 }, read.Costs);
        Assert.Equal(read.Costs, city.With("city.json", CityWriter.Settings(read)).Definition.Costs);
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData("""{ "stop": 5 }""", "costs.stop \"5\" weighs as much as 5 lost requests")]
    [InlineData("""{ "km": 2, "lostRental": 1 }""", "costs.km \"2\" weighs as much as 2 lost requests")]
    public void Money_beside_the_default_costs_of_service_gets_a_warning(string costs, string message)
    {
        WithCosts(costs);

        Assert.Contains(message, Assert.Single(city.Warnings));
        Assert.Contains("set lostRental, lostReturn, hourEmpty and hourFull", city.Warnings[0]);
    }

    [Theory]
    [InlineData("""{ "stop": 5, "lostRental": 4 }""")]
    [InlineData("""{ "stop": 1, "km": 0.5 }""")]
    public void Costs_that_may_share_a_unit_get_no_warning(string costs)
    {
        WithCosts(costs);

        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData("""{ "km": -1 }""", "costs.km \"-1\" is out of range")]
    [InlineData("""{ "vanHour": -1 }""", "costs.vanHour \"-1\" is out of range")]
    [InlineData("""{ "km": "NaN" }""", "out of range")]
    [InlineData("""{ "lostRentals": 2 }""", "Did you mean \"lostRental\"?")]
    [InlineData("""{ "lostRental": 0, "lostReturn": 0, "hourEmpty": 0, "hourFull": 0 }""", "above 0")]
    [InlineData("3", "is not an object")]
    public void Bad_costs_are_refused(string costs, string message) =>
        Assert.Contains(message, Refusal(() => WithCosts(costs)));

    [Theory]
    [InlineData("2.5", 2.5)]
    [InlineData("0", 0)]
    [InlineData("", 1)]
    public void A_weight_is_read_and_written_back(string cell, double weight)
    {
        var read = WithWeight(cell);
        Assert.Equal(weight, read.Stations[0].Weight);
        Assert.Equal(read.Stations, city.With("stations.csv", CityWriter.Stations(read)).Stations);
    }

    [Theory]
    [InlineData("101")]
    [InlineData("-1")]
    [InlineData("high")]
    public void A_bad_weight_is_refused(string cell) =>
        Assert.Contains("line 2: weight", Refusal(() => WithWeight(cell)));

    [Fact]
    public void The_journals_archive_holds_costs_weights_and_demand()
    {
        WithWeight("3");
        var rates = new DayRates(1);
        rates.Returns(0)[^1] = 1.5f;
        var archive = new CityArchive(new Forecast(new City(WithCosts("""{ "km": 7 }""")), DemandModel.Always(rates)));
        using var unpacked = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(archive.Pack()), CompressionMode.Decompress))
            gzip.CopyTo(unpacked);

        var json = JsonNode.Parse(unpacked.ToArray())!;
        city.Write("city.json", (string)json["files"]!["city.json"]!);
        var archived = city.With("stations.csv", (string)json["files"]!["stations.csv"]!).Definition;
        Assert.Equal(7, archived.Costs.Km);
        Assert.Equal(3, archived.Stations[0].Weight);
        Assert.Equal(
            1.5f,
            MemoryMarshal.Cast<byte, float>(
                Convert.FromBase64String((string)json["demand"]!["profiles"]![0]!).AsSpan()
            )[^1]
        );
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(unpacked.ToArray())), archive.Hash);
    }

    public void Dispose() => city.Dispose();

    private CityDefinition WithCosts(string costs) =>
        city.With("city.json", Settings.Replace("\"vans\"", $"\"costs\": {costs}, \"vans\"")).Definition;

    private CityDefinition WithWeight(string cell) =>
        city.With(
            "stations.csv",
            $"id,name,lat,lon,capacity,bikes,weight\nb,Duomo,45.52,10.22,8,4,{cell}\n"
        ).Definition;
}
