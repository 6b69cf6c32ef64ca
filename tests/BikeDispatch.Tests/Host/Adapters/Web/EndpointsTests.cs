using System.Net;
using System.Runtime.CompilerServices;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Runtime;

namespace BikeDispatch.Tests.Host.Adapters.Web;

public sealed class EndpointsTests : IAsyncLifetime
{
    private RunningService service = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() =>
        service = await RunningService.StartAsync(
            new Town()
                .Rentals("A", "07:00", "09:00", 8)
                .Stock("C", 10)
                .Stock("D", 40, 50)
                .Rentals("D", "07:00", "08:00", 9)
                .Forecast(),
            "none"
        );

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task Urgent_stations_come_soonest_first_with_their_lost_riders()
    {
        await service.TellAsync(TestMessages.Clock("06:00"), TestMessages.Clock("07:00"));
        Assert.Equal(
            "2 full 06:00 0, 0 empty 08:15 3",
            (await service.JsonAsync("/api/state"))["urgent"].Brief("station", "kind", "at", "riders")
        );
    }

    [Fact]
    public async Task The_forecast_has_the_range_of_random_riders_and_counts_planned_visits()
    {
        await service.TellAsync(TestMessages.Start());
        // A Poisson count with a mean of 9 has its 10th and 90th percentiles at 5 and 13.
        Assert.Contains(
            "08:00 31 27 35,",
            (await service.JsonAsync("/api/station?id=D"))["forecast"].Brief("at", "mean", "low", "high")
        );

        await service.TellAsync(
            new Override("go", Town.At("07:00").ToInstant(), OverrideType.SendNext)
            {
                Van = "van-1",
                Place = "D",
                Bikes = 4,
            }
        );
        var station = await service.JsonAsync("/api/station?id=D");
        Assert.Equal("van-1 07:17 4", station["visits"].Brief("van", "arriveAt", "bikes"));
        Assert.Contains("08:00 35 31 39,", station["forecast"].Brief("at", "mean", "low", "high"));
    }

    [Fact]
    public async Task A_closed_station_is_not_out_of_service_and_still_counts_as_full()
    {
        await service.TellAsync(
            new Override("shut", Town.At("05:00").ToInstant(), OverrideType.CloseStation) { Place = "C" }
        );
        var state = await service.JsonAsync("/api/state");
        Assert.Equal("""[{"station":2,"until":null,"reason":null}]""", state["closed"]!.ToJsonString());
        Assert.Equal("[]", state["outOfService"]!.ToJsonString());
        Assert.Equal("2 full", state["urgent"].Brief("station", "kind"));
    }

    [Theory]
    [InlineData("lat=45.03&lon=10", "C, D, B, A")]
    [InlineData("q=", "A, B, C, D")]
    [InlineData("q=ion+b", "B")]
    public async Task Stations_are_found_by_distance_and_name(string query, string ids) =>
        Assert.Equal(ids, (await service.JsonAsync($"/api/stations/near?{query}")).Brief("id"));

    [Theory]
    [InlineData("/api/vans", HttpStatusCode.OK)]
    [InlineData("/api/days", HttpStatusCode.OK)]
    [InlineData("/api/station?id=A", HttpStatusCode.OK)]
    [InlineData("/api/driver-qr.svg?van=van-1", HttpStatusCode.OK)]
    [InlineData("/api/driver-qr.svg?van=van-9", HttpStatusCode.NotFound)]
    [InlineData("/api/station?id=depot", HttpStatusCode.NotFound)]
    [InlineData("/api/station", HttpStatusCode.BadRequest)]
    [InlineData("/api/stations/near?lat=NaN&lon=10", HttpStatusCode.BadRequest)]
    [InlineData("/api/stations/near?lat=45", HttpStatusCode.BadRequest)]
    public async Task Before_any_message_a_good_request_is_answered_compressed_and_a_bad_one_refused(
        string path,
        HttpStatusCode status
    )
    {
        using var http = new HttpClient
        {
            BaseAddress = service.Address,
            DefaultRequestHeaders = { { "Accept-Encoding", "gzip" } },
        };
        using var response = await http.GetAsync(path, Token);
        Assert.Equal(status, response.StatusCode);
        Assert.Equal(status == HttpStatusCode.OK, response.Content.Headers.ContentEncoding.Contains("gzip"));
    }

    [Fact]
    public async Task The_committed_OpenAPI_document_is_current()
    {
        var served = (await service.TextAsync("/openapi.json")).ReplaceLineEndings("\n") + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
            await File.WriteAllTextAsync(DocumentPath(), served, Token);
        Assert.True(
            served == (await File.ReadAllTextAsync(DocumentPath(), Token)).ReplaceLineEndings("\n"),
            "docs/openapi.json is stale. Run this test with UPDATE_DOCS=1, and commit the file."
        );
    }

    private static string DocumentPath([CallerFilePath] string source = "") =>
        Path.GetFullPath(Path.Combine(source, "../../../../../../docs/openapi.json"));
}
