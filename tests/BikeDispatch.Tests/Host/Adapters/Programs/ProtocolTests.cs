using System.Text;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Adapters.Programs;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Adapters.Programs.Protocol;
using BikeDispatch.Messages;
using BikeDispatch.Policies;

namespace BikeDispatch.Tests.Host.Adapters.Programs;

/// <summary>Holds the lines to what docs/policy-protocol.md promises.</summary>
public class ProtocolTests
{
    private static readonly ManualPage Page = new("policy-protocol.md");

    [Fact]
    public void The_example_decision_is_what_is_sent_and_its_answer_is_followed()
    {
        var forecast = new Town().Forecast();
        var policy = new AnswersAsThePageDoes(forecast.City);
        var town = new DispatcherHarness(new Dispatcher(forecast, policy));

        town.Clock("07:00");
        town.Status("07:00", "A", bikes: 9);
        town.Start();

        Assert.Equal(4, policy.Sent[0]["stations"]!.AsArray().Count);
        Assert.Equal(JsonNode.Parse(Page.CodeUnder("decide"))!.ToString(), policy.Sent[1].ToString());
        Assert.Equal("A 07:05 -4 → B 07:14 +3 → depot 15:00", town.Plan());
    }

    [Fact]
    public void The_page_names_every_field_and_reason()
    {
        var forecast = RichTown();
        var policy = new AnswersAsThePageDoes(forecast.City);
        var town = new DispatcherHarness(new Dispatcher(forecast, policy));
        town.Clock("07:00");
        town.Start().Clock("07:01");
        var day = DayLine.Of(forecast.City, forecast.From(Town.Wednesday), withForecast: true);
        JsonNode?[] lines = [JsonNode.Parse(CityLine.Of(forecast.City)), JsonNode.Parse(day), .. policy.Sent];

        var names = lines.SelectMany(FieldsOf).Concat(WireName<CorrectionReason>.Values.Keys).ToHashSet();

        Assert.Superset(new HashSet<string> { "clusters", "factor", "rule", "seconds", "arriveAt" }, names);
        Assert.All(names, name => Assert.Contains($"`{name}`", Page.Text));
    }

    [Fact]
    public void The_city_and_the_day_hold_the_rules_roads_and_forecast()
    {
        var forecast = RichTown();

        var city = JsonNode.Parse(CityLine.Of(forecast.City))!;
        var day = JsonNode.Parse(DayLine.Of(forecast.City, forecast.From(Town.Wednesday), withForecast: true))!;

        Assert.Equal("""[["depot","B",100,0.5]]""", city["travel"]!["roads"]!.ToJsonString());
        Assert.Equal("""["A","B"]""", city["serviceRules"]![0]!["clusters"]![0]!.ToJsonString());
        Assert.Equal("""["wed","holiday"]""", city["serviceRules"]![0]!["hours"]!["days"]!.ToJsonString());
        Assert.Equal(Town.At("08:00").UnixSeconds, (long)day["rulePeriods"]!.AsArray().Single()!["from"]!);
        Assert.Equal(Town.At("15:00", day: 1).UnixSeconds, (long)day["shifts"]![1]!["to"]!);
        Assert.Equal(192, day["forecast"]![1]!["rentals"]!.AsArray().Count);
        Assert.Equal(2, (double)day["forecast"]![1]!["rentals"]![7 * 4]!);
    }

    [Theory]
    [InlineData("B", 100)]
    [InlineData("C", 720)]
    public void The_example_works_out_travel_times_as_the_dispatcher_does(string place, int drivingSeconds)
    {
        // It asks for as many bikes as the leg has seconds, which the correction's example then shows.
        var stop = $"dict(place='A', bikes=city.leg_seconds('depot', '{place}', line['pace']))";
        using var source = new ScratchProgram(
            File.ReadAllText(ScratchProgram.Example)
                .Replace("decide(city, day, stock, line)", $"[dict(van='van-1', stops=[{stop}])]")
        );
        var settings = new ProgramSettings(RunningService.Patience, Log: null, TestContext.Current.CancellationToken);
        using var program = new PolicyProgram(ProgramCommand.Parse(source.Option), settings);
        var forecast = RichTown();
        var policy = program.Choice.Prepare(forecast)();

        using (policy as IDisposable)
            new DispatcherHarness(new Dispatcher(forecast, policy)).Start();

        Assert.Equal(drivingSeconds + 60, forecast.City.Travel.Between(Place.Depot, Town.Place(place)).Seconds);
        Assert.EndsWith($"bikes {drivingSeconds + 60}", program.Counts.Corrections[0].Example);
    }

    [Theory]
    [InlineData("a=python3   x.py --n=3", "python3|x.py|--n=3")]
    [InlineData("a = \"C:\\My Tools\\run.exe\" ''", "C:\\My Tools\\run.exe|")]
    [InlineData("a=run --in='a b'/c \"it's\" $HOME;", "run|--in=a b/c|it's|$HOME;")]
    public void A_command_is_split_without_a_shell(string option, string words)
    {
        var command = ProgramCommand.Parse(option);

        Assert.Equal(words, string.Join('|', [command.File, .. command.Arguments]));
    }

    private static Forecast RichTown()
    {
        var plain = new Town().Rentals("B", "07:00", "08:00", 8).Forecast();
        var van = plain.City.Vans[0];
        var lunch = new BreakRule(Minutes: 30, Town.Time("11:00"), Town.Time("13:00"));
        var ruleHours = Town.Shift("08:00", "20:00", ShiftDays.Wed | ShiftDays.Holiday);
        return plain.With(
            plain.City.Definition with
            {
                Vans = [van with { Shifts = [van.Shifts[0] with { Break = lunch }] }],
                Roads = [new Road(Place.Depot, Town.Place("B"), Seconds: 100, Km: 0.5)],
                Slowdowns = [new Slowdown(Town.Shift("09:00", "10:00"), Factor: 2)],
                ServiceRules = [new("Pairs", new RuleScope.Nearest(1), ruleHours, GraceSeconds: 60, FinePerHour: 50)],
            }
        );
    }

    private static IEnumerable<string> FieldsOf(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => FieldsOf(field.Value).Append(field.Key)),
            JsonArray items => items.SelectMany(FieldsOf),
            _ => [],
        };

    private sealed class AnswersAsThePageDoes(City city) : IPolicy
    {
        private readonly DecideLines decisions = new(city);

        public List<JsonNode> Sent { get; } = [];

        public void Replan(Epoch epoch)
        {
            Sent.Add(JsonNode.Parse(decisions.Next(epoch))!);
            if (decisions.LastId != 2)
                return;
            var answer = Encoding.UTF8.GetBytes(Page.CodeUnder("The answer"));
            new RouteApplier(epoch, new AnswerCounts()).Apply(new AnswerReader(city).Read(answer, decisions.LastId));
        }
    }
}
