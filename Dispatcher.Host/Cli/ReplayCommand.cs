using System.CommandLine;
using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli;

internal static class ReplayCommand
{
    private const double Slowest = 0.01;

    public static Command Create(Terminal terminal)
    {
        var city = new Option<string>("--city")
        {
            Description = "The city's folder, the same as the service's.",
            HelpName = "DIR",
            Required = true,
        };
        var broker = new Option<string>("--broker")
        {
            Description = "The service's broker; mqtts:// for TLS.",
            HelpName = "mqtt://HOST:PORT",
            Required = true,
        };
        var speed = new Option<string?>("--speed")
        {
            Description = "Run at this many times real speed. Flat out by default.",
            HelpName = "X",
        };
        var events = new Option<string?>("--events")
        {
            Description = "Write each message as a line of JSON.",
            HelpName = "FILE",
        };
        var json = CommonOptions.Json();
        var prefix = LiveOptions.TopicPrefix();
        var scenarios = new ScenarioOptions();
        var command = new Command("replay", "Simulate a city over MQTT, against a running `serve --clock events`.")
        {
            city,
            broker,
            speed,
            events,
            json,
            prefix,
        };
        var signIn = new BrokerSignInOptions();
        signIn.AddTo(command);
        scenarios.AddTo(command);

        command.SetAction(
            (parsed, cancellation) =>
                Task.Factory.StartNew(
                    () =>
                    {
                        var address = signIn.Read(parsed, parsed.GetRequiredValue(broker), terminal, terminal.Log)!;
                        var pace = ParseSpeed(parsed.GetValue(speed));
                        var topics = new Topics(parsed.GetRequiredValue(prefix));
                        var folder = CityFolder.Open(parsed.GetRequiredValue(city), terminal.Log);
                        var days = scenarios.Read(parsed, folder.ReadForecast(scenarios.Samples(parsed)), terminal);

                        using var bus = new MqttLink(address, topics, folder.City, cancellation);
                        bus.Connect();
                        using var log = parsed.GetValue(events) is { } file
                            ? new EventLog(file, folder.City, topics)
                            : null;
                        IDispatcherLink link = log is null ? bus : new RecordingLink(bus, log.Write);
                        var runs = ProgressBar.Show(terminal, "Replaying", (long)days.Count * days.DaysEach, advance =>
                            Enumerable
                                .Range(0, days.Count)
                                .Select(index => Play(folder.City, days.Make(index), link, pace, advance, cancellation))
                                .ToList()
                        );
                        bus.Flush();
                        var policy = TextTable.Printable(bus.Service?.Policy ?? "unknown");
                        var variant = EvaluationStudy.VariantOf(folder.City, policy, new Result(policy, runs));
                        var study = EvaluationStudy.Of([variant], daysAssumption: "");
                        EvaluationOutput.Print(terminal, study, parsed.GetValue(json));
                    },
                    cancellation,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
        );
        return command;
    }

    private static RunFigures Play(
        City city,
        Scenario scenario,
        IDispatcherLink link,
        double? speed,
        Action dayDone,
        CancellationToken cancellation
    )
    {
        if (speed is null)
            return new World(city, scenario, link).Run(dayDone, cancellation);

        // The world's own timing would count the pacing as the dispatcher's slowness.
        var answerMs = new List<float>();
        var paced = new PacedLink(link, speed.Value, TimeProvider.System, cancellation)
        {
            Answered = took => answerMs.Add((float)took.TotalMilliseconds),
        };
        var figures = new World(city, scenario, paced).Run(dayDone, cancellation);
        figures.DecisionMs.Clear();
        figures.DecisionMs.AddRange(answerMs);
        return figures;
    }

    private static double? ParseSpeed(string? text) =>
        text is null ? null
        : double.TryParse(text.TrimEnd('x', '×'), NumberStyles.Float, null, out var speed) && speed >= Slowest ? speed
        : throw new InputException(
            $"--speed: \"{text}\" is not a number of at least {Slowest}. Write 60 for a simulated minute each second."
        );
}
