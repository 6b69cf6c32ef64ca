using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.CityData.Import;

public sealed class BusyOsrmTests : IDisposable
{
    /// <summary>With the depot, they take four tables.</summary>
    private const int Stations = 59;
    private const int AllPairs = 60 * 59;
    private const int PairsOfFirstTable = 50 * 49;

    private readonly Shell shell = new();
    private readonly SkippedWaits waits = new();
    private int requests;

    private string Folder => shell.Scratch("city");

    private int SavedRoads => CityFolder.Open(Folder, TestLog.Failing).City.Definition.Roads.Count;

    [Theory]
    [InlineData(429, "3", "3 3 4")]
    [InlineData(503, null, "1 2 4")]
    public async Task A_busy_server_is_asked_again_after_a_wait(int status, string? retryAfter, string expectedWaits)
    {
        await using var site = await StartAsync(request => request is >= 2 and <= 4, status, retryAfter);

        await InitAsync(site);

        Assert.Equal((AllPairs, 7, expectedWaits), (SavedRoads, requests, string.Join(' ', waits.Seconds)));
    }

    [Theory]
    [InlineData(null, 8, "is busy (HTTP 429) after 7 tries")]
    [InlineData("3600", 2, "asks for a wait of 3600 s")]
    public async Task A_server_that_stays_busy_loses_nothing_already_fetched(string? retryAfter, int last, string cause)
    {
        await using var site = await StartAsync(request => request >= 2 && request <= last, status: 429, retryAfter);

        var error = await Assert.ThrowsAsync<InputException>(() => InitAsync(site));

        Assert.Contains(cause, error.Message);
        Assert.Contains("--update --osrm", error.Message);
        Assert.Equal(PairsOfFirstTable, SavedRoads);

        await Shell.JsonAsync("init", Folder, "--update", "--osrm", site.Url);

        Assert.Equal((AllPairs, last + 3), (SavedRoads, requests));
    }

    [Fact]
    public async Task Nothing_is_written_if_the_server_gave_nothing()
    {
        await using var site = await StartAsync(_ => true, status: 429, retryAfter: null);

        await Assert.ThrowsAsync<InputException>(() => InitAsync(site));

        Assert.False(Directory.Exists(Folder));
    }

    public void Dispose() => shell.Dispose();

    private Task<LoopbackSite> StartAsync(Func<int, bool> isBusyAt, int status, string? retryAfter) =>
        LoopbackSite.StartAsync(http =>
        {
            if (isBusyAt(Interlocked.Increment(ref requests)))
            {
                http.Response.StatusCode = status;
                http.Response.Headers.RetryAfter = retryAfter;
                return http.Response.WriteAsync("Too many requests");
            }
            var row = $"{http.Request.Query["destinations"]}".Split(';').Select(_ => 60);
            var table = $"{http.Request.Query["sources"]}".Split(';').Select(_ => row);
            return http.Response.WriteAsJsonAsync(
                new
                {
                    code = "Ok",
                    durations = table,
                    distances = table,
                }
            );
        });

    private async Task InitAsync(LoopbackSite site)
    {
        var rows = Enumerable.Range(0, Stations).Select(number => $"s{number},45.5,10.{number:000},10\n");
        File.WriteAllText(shell.Scratch("list.csv"), "id,lat,lon,capacity\n" + string.Concat(rows));
        using var downloader = new Downloader(Downloader.UsualTimeout, TimeProvider.System);
        var setup = new CitySetup(Folder, downloader, NullLogger.Instance)
        {
            Sheet = shell.Scratch("list.csv"),
            OsrmServer = new Uri(site.Url),
            Time = waits,
        };
        await setup.MakeAsync("Borgo", "Europe/Rome", "IT", force: false, TestContext.Current.CancellationToken);
    }

    /// <summary>Notes each wait, and ends it at once.</summary>
    private sealed class SkippedWaits : TimeProvider
    {
        public List<double> Seconds { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Seconds.Add(dueTime.TotalSeconds);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
