using System.Globalization;
using System.Text.Json.Nodes;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Soak;

/// <summary>
/// Plays days of a street through a feed to the real command, with four faults a day. Three days have each fault once.
/// SOAK_DAYS and SOAK_SEED change the run.
/// </summary>
public sealed class SoakTests : IAsyncLifetime
{
    private static readonly int[] FaultHours = [8, 11, 14, 17];

    private readonly Random random = new(Setting("SOAK_SEED", 1));
    private readonly List<string> expectedNotices = [];
    private readonly SoakStreet street;
    private readonly SoakFeed feed;
    private readonly SoakService service;
    private readonly SoakDriver driver;
    private SoakOrders orders = new();
    private JsonNode state = null!;
    private long planVersion;
    private int kills;
    private int restores;

    public SoakTests()
    {
        street = new SoakStreet(new Random(random.Next()));
        feed = new SoakFeed(street);
        service = new SoakService(street.City, feed);
        driver = new SoakDriver(street, service, new Random(random.Next()));
    }

    public async ValueTask InitializeAsync()
    {
        await feed.StartAsync();
        service.WriteCity(street.City);
        // As `init` leaves it. Without it, the feed would put back at once each station that is edited out.
        File.Copy(
            Path.Combine(service.CityFolderPath, "stations.csv"),
            Path.Combine(service.CityFolderPath, "imported.csv")
        );
        await service.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (TestContext.Current.TestState?.Result == TestResult.Failed)
            TestContext.Current.TestOutputHelper!.WriteLine(service.Log);
        await service.DisposeAsync();
        await feed.DisposeAsync();
    }

    [Fact]
    public async Task Nothing_acked_is_lost_no_order_is_forgotten_and_each_lasting_fault_is_notified_once()
    {
        var days = Setting("SOAK_DAYS", 3);
        var output = TestContext.Current.TestOutputHelper!;
        var faults = new Queue<Func<Task>>();
        for (var day = 0; day < days; day++)
        {
            foreach (var hour in FaultHours)
            {
                await PlayWhileAsync(() => street.Now < Town.At($"{hour:00}:10", day));
                await OrderAsync(SoakOrders.Random(street, random));
                await SendVanAsync();
                if (faults.Count == 0)
                    faults = ShuffledFaults();
                var fault = faults.Dequeue();
                output.WriteLine($"{Town.Calendar.LocalTimeOf(street.Now)} {fault.Method.Name}");
                await fault();
                await PlayAsync(polls: 3);
                await AssertOrdersAsync();
            }

            // No van has worked for an hour, and no rider has come, so belief and truth must agree.
            await PlayWhileAsync(() => street.Now < Town.At("05:30", day + 1));
            Assert.Equal(
                street.Counts.Select(count => count.Bikes),
                state["bikes"]!.AsArray().Select(bikes => (int)bikes!)
            );
            await AssertOrdersAsync();
        }

        Assert.Empty(service.Acked.Except(service.JournalledIds()));
        Assert.Equal(expectedNotices.Order(), service.Notices.Order());
        Assert.NotEqual(0, driver.BikesMovedWhileClosed);
        Assert.NotEqual(0, driver.BrokenCollected);
        output.WriteLine(
            $"{days} days, {days * FaultHours.Length} faults, {kills} kills, {restores} restores: "
                + $"{service.Acked.Count} acks, {driver.Visits.Count} stops, "
                + $"{expectedNotices.Count / 2} faults notified."
        );
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private Queue<Func<Task>> ShuffledFaults()
    {
        Func<Task>[] faults =
        [
            ZerosForOnePollAsync,
            ZerosThatLastAsync,
            StationMissingAsync,
            StationNotInstalledAsync,
            FeedStuckAsync,
            FeedDownAsync,
            RenumberAsync,
            EditOutAndBackAsync,
            TypoAndKillAsync,
            KillWithOrderUnderWayAsync,
            KillAndEditAsync,
            RestoreAsync,
        ];
        random.Shuffle(faults);
        return new Queue<Func<Task>>(faults);
    }

    private Task ZerosForOnePollAsync() => ZerosAsync(morePolls: 0);

    private Task ZerosThatLastAsync() => ZerosAsync(morePolls: 3);

    private async Task ZerosAsync(int morePolls)
    {
        feed.ShowsZeros = true;
        await PlayAsync(polls: 1);
        Assert.Contains(state["bikes"]!.AsArray(), bikes => (int)bikes! > 0);
        await ExpectNoticeAsync("feedImplausible raised");
        await PlayAsync(morePolls);
        feed.ShowsZeros = false;
        await PlayAsync(polls: 1);
        await ExpectNoticeAsync("feedImplausible ended");
    }

    private async Task StationMissingAsync()
    {
        feed.Missing = StationOfNextStop();
        await PlayAsync(random.Next(1, 4));
        await AssertOrdersAsync();
        feed.Missing = null;
    }

    private async Task StationNotInstalledAsync()
    {
        feed.NotInstalled = StationOfNextStop();
        await PlayAsync(random.Next(1, 4));
        await AssertOrdersAsync();
        feed.NotInstalled = null;
    }

    private async Task FeedStuckAsync()
    {
        var latest = street.Now + 4 * Time.Seconds.PerHour;
        feed.IsStuck = true;
        await PlayWhileAsync(() => street.Now < latest && !state["alerts"].Brief("kind").Contains("feedStuck"));
        await ExpectNoticeAsync("feedStuck raised");
        feed.IsStuck = false;
        await PlayAsync(polls: 2);
        await ExpectNoticeAsync("feedStuck ended");
    }

    private async Task FeedDownAsync()
    {
        feed.IsDown = true;
        feed.AnswerAtOnce();
        await PlayAsync(polls: 3);
        await ExpectNoticeAsync("feedDown raised");
        feed.IsDown = false;
        await feed.HoldRequestsAsync();
        await PlayAsync(polls: 1);
        await ExpectNoticeAsync("feedDown ended");
    }

    private async Task RenumberAsync()
    {
        feed.IdPrefix = $"n{random.Next(1_000_000)}-";
        // The service may read the list of stations only every ten real seconds.
        feed.AnswerAtOnce();
        await Eventually.TrueAsync(() => service.Log.Contains(feed.IdPrefix));
        await feed.HoldRequestsAsync();
    }

    private async Task EditOutAndBackAsync()
    {
        EditOut();
        await EditBackAsync();
    }

    private async Task KillAndEditAsync()
    {
        await KillAndStartAsync(() => Task.Run(EditOut));
        await EditBackAsync();
    }

    private void EditOut()
    {
        var gone = street.City.Stations[StationOfNextStop()];
        service.WriteCity(street.City with { Stations = [.. street.City.Stations.Except([gone])], Vans = [] });
    }

    private async Task EditBackAsync()
    {
        await Eventually.TrueAsync(async () => (await service.GetAsync("api/state"))["vans"]!.AsArray().Count == 0);
        service.WriteCity(street.City);
        await Eventually.TrueAsync(async () => (await service.GetAsync("api/state"))["vans"]!.AsArray().Count == 1);
    }

    private async Task TypoAndKillAsync()
    {
        File.AppendAllText(Path.Combine(service.CityFolderPath, "city.json"), "}");
        await ExpectNoticeAsync("cityRefused raised");
        await PlayAsync(polls: 2);
        await KillAndStartAsync();
        await PlayAsync(polls: 2);
        await AssertOrdersAsync();
        service.WriteCity(street.City);
        await ExpectNoticeAsync("cityRefused ended");
    }

    private async Task KillWithOrderUnderWayAsync()
    {
        var order = SoakOrders.Random(street, random);
        await service.PublishAsync(order);
        await KillAndStartAsync();
        await OrderAsync(order);
    }

    private async Task RestoreAsync()
    {
        restores++;
        var file = service.Scratch($"backup-{restores}.db");
        var backup = await Shell.RunAsync("backup", "--data", service.Data, file);
        Assert.True(backup.Status == 0, backup.Error);
        HashSet<string> ackedThen = [.. service.Acked];
        var ordersThen = orders;
        await OrderAsync(SoakOrders.Random(street, random));
        await PlayAsync(polls: 4);

        await KillAndStartAsync(async () =>
        {
            var restore = await Shell.RunAsync("restore", "--data", service.Data, file);
            Assert.True(restore.Status == 0, restore.Error);
        });
        service.Acked = ackedThen;
        orders = ordersThen;
    }

    private async Task KillAndStartAsync(Func<Task>? meanwhile = null)
    {
        kills++;
        service.Kill();
        Assert.Empty(service.Acked.Except(service.JournalledIds()));
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await service.StartAsync();
    }

    /// <summary>A fault hurts most at the station that the van is on its way to.</summary>
    private int StationOfNextStop()
    {
        var places = state["vans"]![0]!["plan"]!["stops"]!.AsArray().Select(stop => (string)stop!["place"]!);
        return places.FirstOrDefault(place => place != "depot") is { } next ? street.IndexOf(next) : 0;
    }

    private async Task OrderAsync(Override order)
    {
        await service.TellAsync(order);
        orders = orders.With(order, driver);
    }

    private async Task SendVanAsync()
    {
        var open = street.City.Stations.Where(station => !orders.IsClosed(station.Id, street.Now)).ToList();
        var order = new Override($"{Guid.NewGuid()}", street.Now.ToInstant(), OverrideType.SendNext)
        {
            Van = "van-1",
            Place = open[random.Next(open.Count)].Id,
        };
        if (driver.IsOnDuty && street.Hour < 20)
            await OrderAsync(order);
    }

    private async Task AssertOrdersAsync() =>
        orders.AssertShownIn(
            await service.GetAsync("api/state"),
            await service.GetAsync("api/city"),
            street.Now,
            driver
        );

    private Task ExpectNoticeAsync(string notice)
    {
        expectedNotices.Add(notice);
        var count = expectedNotices.Count(expected => expected == notice);
        return Eventually.TrueAsync(() => service.Notices.Count(sent => sent == notice) >= count);
    }

    private Task PlayAsync(int polls)
    {
        var end = street.Now + polls * SoakStreet.StepSeconds;
        return PlayWhileAsync(() => street.Now < end);
    }

    private async Task PlayWhileAsync(Func<bool> goesOn)
    {
        while (goesOn())
        {
            street.Step();
            await feed.PublishAsync();
            state = await service.GetAsync("api/state");
            var van = state["vans"]![0]!;
            Assert.InRange((long)van["plan"]!["version"]!, planVersion, long.MaxValue);
            planVersion = (long)van["plan"]!["version"]!;
            await driver.ActAsync(van);
        }
    }
}
