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

internal sealed class ReplayCommand(Terminal terminal)
{
    private const double SlowestSpeed = 0.01;

    private readonly Option<string> cityFolder = new("--city")
    {
        Description = "The city's folder, the same as the service's.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string> broker = new("--broker")
    {
        Description = "The service's broker; mqtts:// for TLS.",
        HelpName = "mqtt://HOST:PORT",
        Required = true,
    };
    private readonly Option<string?> speedText = new("--speed")
    {
        Description = "Run at this many times real speed. Flat out by default.",
        HelpName = "X",
    };
    private readonly Option<string?> eventsFile = new("--events")
    {
        Description = "Write each message as a line of JSON.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<string> topicPrefix = LiveOptions.TopicPrefix();
    private readonly BrokerSignInOptions signIn = new();
    private readonly ScenarioOptions scenarioOptions = new();
    private readonly StreetOption street = new();

    public static Command Create(Terminal terminal) => new ReplayCommand(terminal).Build();

    private static double? ParseSpeed(string? text)
    {
        if (text is null)
            return null;
        var isNumber = double.TryParse(text.TrimEnd('x', '×'), NumberStyles.Float, provider: null, out var speed);
        if (isNumber && speed >= SlowestSpeed)
            return speed;
        throw new InputException(
            $"--speed: \"{text}\" is not a number of at least {SlowestSpeed}. "
                + "Write 60 for a simulated minute each second."
        );
    }

    /// <param name="speed">Null to run as fast as the service answers.</param>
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
        var pacedLink = new PacedLink(link, speed.Value, TimeProvider.System, cancellation)
        {
            Answered = elapsed => answerMs.Add((float)elapsed.TotalMilliseconds),
        };
        var figures = new World(city, scenario, pacedLink).Run(dayDone, cancellation);
        figures.DecisionMs.Clear();
        figures.DecisionMs.AddRange(answerMs);
        return figures;
    }

    private Command Build()
    {
        var command = new Command("replay", "Simulate a city over MQTT, against a running `serve --clock events`.")
        {
            cityFolder,
            broker,
            speedText,
            eventsFile,
            json,
            topicPrefix,
        };
        signIn.AddTo(command);
        scenarioOptions.AddTo(command);
        street.AddTo(command);
        command.SetAction(RunOnOwnThreadAsync);
        return command;
    }

    /// <summary>The simulated world blocks while it waits for the service.</summary>
    private Task RunOnOwnThreadAsync(ParseResult parsed, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Run(parsed, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var address = signIn.Read(parsed, parsed.GetRequiredValue(broker), terminal, terminal.Log)!;
        var speed = ParseSpeed(parsed.GetValue(speedText));
        var topics = new Topics(parsed.GetRequiredValue(topicPrefix));
        var folder = CityFolder.Open(parsed.GetRequiredValue(cityFolder), terminal.Log);
        var forecast = street.ApplyTo(folder.ReadForecast(needed: scenarioOptions.Samples(parsed)), parsed);
        var city = forecast.City;
        var scenarios = scenarioOptions.Read(parsed, forecast, terminal);

        using var mqttLink = new MqttLink(address, topics, city, cancellation);
        mqttLink.Connect();
        using var eventLog = parsed.GetValue(eventsFile) is { } path ? new EventLog(path, city, topics) : null;
        IDispatcherLink link = eventLog is null ? mqttLink : new RecordingLink(mqttLink, eventLog.Write);
        var totalDays = (long)scenarios.Count * scenarios.DaysEach;
        var runs = ProgressBar.Show(terminal, "Replaying", totalDays, PlayAll);
        mqttLink.Flush();

        var policy = TextTable.Printable(mqttLink.Service?.Policy ?? "unknown");
        var variant = EvaluationStudy.VariantOf(city, policy, new Result(policy, runs));
        EvaluationOutput.Print(
            terminal,
            EvaluationStudy.Of([variant], daysAssumption: ""),
            parsed.GetValue(json),
            programs: []
        );

        List<RunFigures> PlayAll(Action dayDone)
        {
            var played = new List<RunFigures>();
            for (var index = 0; index < scenarios.Count; index++)
                played.Add(Play(city, scenarios.Make(index), link, speed, dayDone, cancellation));
            return played;
        }
    }
}
