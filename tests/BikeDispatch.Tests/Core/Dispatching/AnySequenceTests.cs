using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>
/// Every kind of message and order, in any sequence, with saves, restores and edits of the city between.
/// </summary>
public class AnySequenceTests
{
    private const int Sequences = 60;
    private const int MessagesEach = 250;

    public static TheoryData<string> Policies => [.. PolicyCatalog.All.Select(policy => policy.Name)];

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_dispatcher_never_fails_and_an_order_holds_until_it_is_done_cancelled_or_dropped(string policy)
    {
        Setup[] cities = [NewSetup(policy, withStationD: true), NewSetup(policy, withStationD: false)];
        var kindsApplied = new HashSet<string>();
        var orders = new List<ExpectedOrder>();
        for (var seed = 0; seed < Sequences; seed++)
        {
            var sent = new List<Message>();
            try
            {
                orders.AddRange(Play(new RandomMessages(seed), cities, sent, kindsApplied));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(
                    $"Seed {seed}, after:\n{string.Join('\n', sent.TakeLast(12))}",
                    error
                );
            }
        }

        // The sequences must reach what they are meant to test.
        string[] messageKinds = [nameof(StationStatus), nameof(VanPosition), nameof(ClockTick), nameof(Reset)];
        string[] allKinds = [.. messageKinds, .. Enum.GetNames<VanEventType>(), .. Enum.GetNames<OverrideType>()];
        Assert.Empty(allKinds.Except(kindsApplied));
        Assert.InRange(orders.Sum(order => order.Done), 30, int.MaxValue);
        Assert.InRange(orders.Sum(order => order.Dropped), 30, int.MaxValue);
    }

    private static ExpectedOrder[] Play(
        RandomMessages messages,
        Setup[] cities,
        List<Message> sent,
        HashSet<string> kindsApplied
    )
    {
        var setup = cities[0];
        var restored = setup.Start(saved: null);
        var unbroken = setup.Start(saved: null);
        ExpectedOrder[] orders = [.. restored.City.Vans.Select(van => new ExpectedOrder(van.Id))];
        for (var step = 0; step < MessagesEach; step++)
        {
            var editsCity = messages.OneIn(60);
            if (editsCity)
            {
                setup = cities.First(other => other != setup);
                unbroken = setup.Start(unbroken.Save());
                foreach (var order in orders)
                    order.FollowEdit(unbroken);
            }
            if (editsCity || messages.OneIn(8))
                restored = setup.Start(SavedState.FromJson(restored.Save().ToJson()));

            // The service follows an edit with a clock message.
            var message = editsCity ? messages.Clock() : messages.Next(restored);
            sent.Add(message);
            var outcome = restored.Apply(message);
            Assert.Empty(outcome.Failures);
            Assert.Equal(Describe(unbroken.Apply(message), unbroken.City), Describe(outcome, restored.City));
            if (message is ClockTick)
                Assert.Equal(AckStatus.Applied, outcome.Status);
            if (outcome.Status != AckStatus.Applied)
                continue;

            kindsApplied.Add(KindOf(message));
            Assert.All(outcome.Plans, plan => AssertCargoStaysInBounds(plan, restored));
            foreach (var order in orders)
            {
                order.Follow(message);
                order.AssertHeldBy(restored);
            }
        }
        return orders;
    }

    private static void AssertCargoStaysInBounds(Plan plan, Dispatcher dispatcher)
    {
        var report = dispatcher.Van(plan.Van).Report;
        var cargo = report.Cargo;
        foreach (var stop in report.OnDuty ? plan.Stops : [])
        {
            cargo += stop.Tasks.CargoChange;
            Assert.Equal(cargo, cargo.LimitedTo(dispatcher.City.VanAt(plan.Van).Capacity));
            Assert.True(cargo is { Bikes: >= 0, Broken: >= 0 });
        }
    }

    private static string KindOf(Message message) =>
        message switch
        {
            VanEvent vanEvent => $"{vanEvent.Type}",
            Override order => $"{order.Type}",
            _ => message.GetType().Name,
        };

    private static string Describe(Outcome outcome, City city)
    {
        var plans = outcome.Plans.Select(plan => Encoding.UTF8.GetString(PlanJson.ToBytes(plan, city)));
        return $"{outcome.Status} {outcome.Reason} {string.Join(' ', plans)}";
    }

    /// <summary>Three vans with short shifts, one in a zone and with a break, one at night, and a rush hour.</summary>
    private static Setup NewSetup(string policy, bool withStationD)
    {
        var town = new Town()
            .Stock("A", 0)
            .Stock("C", 10)
            .Van(10, "07:00", "09:00")
            .Van(8, "07:30", "15:00")
            .Van(12, "22:00", "06:00");
        var model = town.Rentals("A", "07:00", "10:00", 12).Returns("C", "07:00", "19:00", 20).Forecast().Model;
        var whole = town.Definition;
        var zoned = whole.Stations.Select(station => station with { Zone = station.Id == "A" ? "south" : "north" });
        var city = new City(
            whole with
            {
                Stations = [.. zoned.Where(station => withStationD || station.Id != "D")],
                Vans =
                [
                    whole.Vans[0],
                    whole.Vans[1] with
                    {
                        Zone = "north",
                        Shifts =
                        [
                            Town.Shift("07:30", "15:00") with
                            {
                                Break = new BreakRule(30, Town.Time("08:00"), Town.Time("13:00")),
                            },
                        ],
                    },
                    whole.Vans[2],
                ],
                Slowdowns = [new Slowdown(Town.Shift("08:00", "09:00"), Factor: 1.7)],
            }
        );
        var forecast = new Forecast(city, DemandTransfer.To(city, model, ["A", "B", "C", "D"]));
        return new Setup(forecast, PolicyCatalog.Find(policy).Prepare(forecast));
    }

    private sealed record Setup(Forecast Forecast, PolicyFactory NewPolicy)
    {
        public Dispatcher Start(SavedState? saved) => new(Forecast, NewPolicy(), saved);
    }
}
