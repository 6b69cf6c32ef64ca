using System.Collections.Concurrent;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;
using Dapper;
using MediatR;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Runtime;

public sealed class FaultTests : IDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("bikedispatch-test-");
    private readonly FakeTimeProvider time = new(Town.At("07:00").ToInstant().ToDateTimeOffset());
    private readonly Database database;
    private readonly ServiceSettings settings;

    public FaultTests()
    {
        database = Database.Open(data.FullName);
        var forecast = new Town().Stock("B", 0).Stock("D", 10).Forecast();
        settings = RunningService.SettingsFor(forecast, data.FullName);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        database.Dispose();
        data.Delete(recursive: true);
    }

    [Fact]
    public async Task A_full_disk_stops_acks_and_changes_nothing_until_there_is_room()
    {
        var dispatcher = NewDispatcher(settings);
        var published = new AckCollector();
        var before = Apply(dispatcher, TestMessages.Start()).After;
        database.Connection.Execute("PRAGMA max_page_count = 1");
        Message[] batch = [TestMessages.Van("07:01", VanEventType.Moved, "B", 2), .. Statuses(400)];
        using var city = NewRunningCity(dispatcher, published);
        foreach (var message in batch)
            city.Post(Delivery.Of(message, Town.Calendar.Zone));

        await city.StartAsync(Token);
        await Eventually.TrueAsync(() => published.Commits > 0);
        Assert.Empty(published.Acks);
        Assert.Equal(
            before,
            dispatcher.Latest with
            {
                Failures = dispatcher.Latest.Failures with { JournalSince = null },
            }
        );
        Assert.Equal(AlertKind.JournalFailed, Alerts(dispatcher.Latest)[0]);
        var unusedBroker = new ExternalBroker(new MqttAddress("127.0.0.1", 1));
        using var bus = new BusConnection(
            unusedBroker,
            city,
            settings.Bus,
            time,
            lifetime: null!,
            NullLogger<BusConnection>.Instance
        );
        var readiness = new Readiness(city, bus);
        Assert.Contains(readiness.Problems(), problem => problem.Contains("journal", StringComparison.Ordinal));
        Assert.Equal("ok", database.Connection.ExecuteScalar<string>("PRAGMA integrity_check"));
        Assert.Equal(1, Count("journal"));

        database.Connection.Execute("PRAGMA max_page_count = 1000000");
        await Eventually.TrueAsync(() =>
        {
            // The writer waits on the test's clock before it tries again.
            time.Advance(TimeSpan.FromSeconds(1));
            return published.Acks.Count == batch.Length;
        });
        await city.StopAsync(Token);
        Assert.All(published.Acks, ack => Assert.Equal(AckStatus.Applied, ack.Status));
        Assert.Equal(3, dispatcher.Latest.Stations.Bikes[Town.Index("B")]);
        Assert.DoesNotContain(AlertKind.JournalFailed, Alerts(dispatcher.Latest));
        Assert.DoesNotContain(readiness.Problems(), problem => problem.Contains("journal", StringComparison.Ordinal));
        JournalReplay.AssertSame(JournalReplay.Run(settings).Save(), new Journal(database).Checkpoint().State!);
    }

    [Fact]
    public void A_policy_that_throws_gives_way_to_the_fallback_and_the_journal_replays_it()
    {
        var broken = true;
        var dispatcher = NewDispatcher(
            WithPolicy(epoch =>
            {
                if (!broken)
                    return;
                epoch.Tours[0].Rewrite();
                epoch.Tours[0].Add(Town.Place("A"), 1);
                throw new InvalidOperationException("Broken on purpose.");
            })
        );

        var start = Apply(dispatcher, TestMessages.Start());
        Assert.Equal(AckStatus.Applied, start.Acks[0].Status);
        Assert.Equal(Town.Place("B"), start.After.Vans[0].Plan.Stops[0].Place);
        Assert.Contains(AlertKind.PolicyFailed, Alerts(start.After));
        broken = false;
        Assert.DoesNotContain(AlertKind.PolicyFailed, Alerts(Apply(dispatcher, TestMessages.Clock("07:15")).After));
        Assert.Equal(
            ["threw", null],
            database.Connection.Query<string?>("SELECT fallback FROM journal ORDER BY position")
        );
        JournalReplay.AssertSame(JournalReplay.Run(WithPolicy(_ => { })).Save(), Recover(database));
    }

    [Fact]
    public async Task A_policy_that_hangs_is_left_behind_and_tried_again_once_it_has_ended()
    {
        var release = new TaskCompletionSource();
        var calls = 0;
        var hanging = WithPolicy(_ =>
        {
            Interlocked.Increment(ref calls);
            release.Task.Wait();
        });
        var dispatcher = NewDispatcher(
            hanging with
            {
                Dispatch = hanging.Dispatch with { PolicyTimeLimit = TimeSpan.FromMilliseconds(50) },
            }
        );

        Apply(dispatcher, TestMessages.Start());
        time.Advance(TimeSpan.FromHours(1));
        var after = Apply(dispatcher, TestMessages.Status("07:01", "B", 5), TestMessages.Clock("07:02")).After;
        Assert.Equal(Town.Place("D"), after.Vans[0].Plan.Stops[0].Place);
        Assert.Contains(AlertKind.PolicyFailed, Alerts(after));
        Assert.Equal(2, Count("journal WHERE fallback = 'overran'"));
        await Eventually.TrueAsync(() => calls > 0);
        Assert.Equal(1, calls);

        release.SetResult();
        await Eventually.TrueAsync(() =>
        {
            Apply(dispatcher, TestMessages.Clock("07:03"));
            return calls > 1;
        });
    }

    [Fact]
    public void A_crash_remembers_the_broken_bikes_that_a_driver_left()
    {
        var dispatcher = NewDispatcher(settings);
        Apply(
            dispatcher,
            TestMessages.Status("06:59", "B", 0) with
            {
                Broken = 2,
            },
            TestMessages.Start(),
            TestMessages.Van("07:10", VanEventType.Finished, "B", 1)
        );

        var recovered = Recover(database);
        Assert.Equal(2, recovered.Places[Town.Index("B")].State.BrokenLeft);
        JournalReplay.AssertSame(JournalReplay.Run(settings).Save(), recovered);
    }

    [Fact]
    public async Task A_flood_beyond_the_inbox_is_dropped_and_little_of_what_is_rejected_is_kept()
    {
        var published = new AckCollector();
        var warnings = new ConcurrentQueue<string>();
        using var city = NewRunningCity(NewDispatcher(settings), published, new TestLog(warnings.Enqueue));
        var junk = new Delivery("clock", new byte[5_000], time.GetInstant());
        for (var sent = 0; sent < 50_000; sent++)
            city.Post(junk);

        await city.StartAsync(Token);
        await Eventually.TrueAsync(() => warnings.Count == 2);
        await city.StopAsync(Token);
        Assert.InRange(published.Acks.Count, Journal.RejectedKept + 1, Inbox.CapacityBytes / junk.Payload.Length);
        Assert.Contains($"dropped {50_000 - published.Acks.Count} messages", warnings.Last());
        Assert.Equal(Journal.RejectedKept, Count("journal"));
        Assert.Equal(0, Count($"journal WHERE length(payload) > {Journal.RejectedLength}"));
    }

    [Fact]
    public void Old_messages_are_deleted_in_steps_and_the_rest_replay_from_a_milestone()
    {
        var dispatcher = NewDispatcher(settings with { Storage = settings.Storage with { RetentionDays = 2 } });
        var old = TestMessages.Status("06:00", "A", 1);
        var recent = TestMessages.Van("07:05", VanEventType.Moved, "B", 2);
        Apply(dispatcher, [old, TestMessages.Start(), .. Statuses(1_498)]);
        Assert.False(dispatcher.DeleteSomeOldMessages());
        time.Advance(TimeSpan.FromHours(47));
        Apply(dispatcher, recent);
        Assert.False(dispatcher.DeleteSomeOldMessages());
        Assert.Equal(1_501, Count("journal"));

        time.Advance(TimeSpan.FromHours(1));
        Assert.True(dispatcher.DeleteSomeOldMessages());
        Assert.Equal(501, Count("journal"));
        Assert.False(dispatcher.DeleteSomeOldMessages());
        Assert.Equal(1, Count("journal"));
        var milestone = SavedState.FromJson(
            database.Connection.ExecuteScalar<byte[]>("SELECT state FROM milestones ORDER BY saved_at")
        );
        JournalReplay.AssertSame(JournalReplay.Run(settings, milestone).Save(), Recover(database));
        Assert.Equal(
            [AckStatus.Stale, AckStatus.Duplicate],
            Apply(dispatcher, old, recent).Acks.Select(ack => ack.Status)
        );
    }

    [Fact]
    public void A_backup_taken_in_the_middle_of_a_batch_restores_what_was_committed()
    {
        Apply(NewDispatcher(settings), TestMessages.Start(), TestMessages.Status("07:01", "A", 1));
        var copy = Path.Combine(data.CreateSubdirectory("it's restored").FullName, Database.FileName);
        using (database.Connection.BeginTransaction())
        {
            database.Connection.Execute("DELETE FROM journal");
            Backup.Write(data.FullName, copy, cancellation: Token);
        }

        Assert.Contains(
            "exists already",
            Assert.Throws<InputException>(() => Backup.Write(data.FullName, copy, cancellation: Token)).Message
        );
        Assert.Contains(
            "no journal.db",
            Assert.Throws<InputException>(() => Backup.Write(copy + "-none", copy + "2", cancellation: Token)).Message
        );
        using var restored = Database.Open(Path.GetDirectoryName(copy)!);
        JournalReplay.AssertSame(JournalReplay.Run(settings).Save(), Recover(restored));
    }

    [Fact]
    public void A_second_service_on_the_same_data_is_refused() =>
        Assert.Contains("another service", Assert.Throws<InputException>(() => Database.Open(data.FullName)).Message);

    private static IEnumerable<Message> Statuses(int count) =>
        Enumerable.Range(0, count).Select(index => TestMessages.Status("07:02", "A", index % 10));

    private static BatchCommitted Apply(DurableDispatcher dispatcher, params Message[] messages) =>
        dispatcher.ApplyBatch([.. messages.Select(message => Delivery.Of(message, Town.Calendar.Zone))]);

    private DurableDispatcher NewDispatcher(ServiceSettings chosen) =>
        new(chosen.City, database, chosen.Dispatch, chosen.Storage, time, NullLogger<DurableDispatcher>.Instance);

    private RunningCity NewRunningCity(DurableDispatcher dispatcher, IPublisher publisher, TestLog? log = null)
    {
        using var logs = new LoggerFactory(log is null ? [] : [log]);
        return new RunningCity(dispatcher, settings.Dispatch, publisher, time, logs.CreateLogger<RunningCity>());
    }

    private SavedState Recover(Database from) =>
        Recovery.Recover(new Journal(from), settings.City.Forecast, time.GetMoment());

    private int Count(string rows) => database.Connection.ExecuteScalar<int>($"SELECT count(*) FROM {rows}");

    private static AlertKind[] Alerts(Snapshot snapshot) =>
        [.. AlertRules.FindIn(snapshot).Select(alert => alert.Kind)];

    private ServiceSettings WithPolicy(Action<Epoch> replan) =>
        settings with
        {
            Dispatch = settings.Dispatch with
            {
                Policy = new PolicyChoice("scripted", NeedsDemand: false, _ => () => new ScriptedPolicy(replan)),
            },
        };

    private sealed class ScriptedPolicy(Action<Epoch> replan) : IPolicy
    {
        public void Replan(Epoch epoch) => replan(epoch);
    }

    private sealed class AckCollector : IPublisher
    {
        public ConcurrentQueue<Ack> Acks { get; } = new();

        public int Commits { get; private set; }

        public Task Publish(object notification, CancellationToken cancellationToken = default)
        {
            foreach (var ack in ((BatchCommitted)notification).Acks)
                Acks.Enqueue(ack);
            Commits++;
            return Task.CompletedTask;
        }

        public Task Publish<T>(T notification, CancellationToken cancellationToken = default)
            where T : INotification => Publish((object)notification, cancellationToken);
    }
}
