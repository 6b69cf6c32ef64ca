using System.CommandLine;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli;

/// <summary>Which alerts <c>serve</c> sends, where, and how often.</summary>
internal sealed class NotifyOptions
{
    private const int MostSeconds = 86_400;

    private readonly NotifyChannelOptions channels = new();

    private readonly Option<string[]> kinds = new("--notify-kinds")
    {
        Description = "The alerts to send: faults (the default), all, or kinds such as vanLate, with commas between.",
        HelpName = "KINDS",
    };

    private readonly Option<int?> delay = CommonOptions.Whole(
        "--notify-delay-seconds",
        $"How long an alert waits for others to join it. {NotificationOptions.DefaultDelaySeconds} by default.",
        least: 0,
        MostSeconds
    );

    private readonly Option<int?> gap = CommonOptions.Whole(
        "--notify-gap-seconds",
        $"The least time between two messages to one receiver. {NotificationOptions.DefaultGapSeconds} by default.",
        least: 0,
        MostSeconds
    );

    private readonly Option<int?> recheck = CommonOptions.Whole(
        "--notify-recheck-seconds",
        "After a start, how long a notified alert has to be found again before its end is sent. "
            + $"{NotificationOptions.DefaultRecheckSeconds} by default.",
        least: 0,
        MostSeconds
    );

    public void AddTo(Command command)
    {
        channels.AddTo(command);
        foreach (var option in (Option[])[kinds, delay, gap, recheck])
            command.Add(option);
    }

    /// <returns>Null if there is no receiver.</returns>
    public NotificationOptions? Read(ParseResult parsed, ILogger log)
    {
        var names = NotifyChannelOptions.SplitAtCommas(parsed.GetValue(kinds));
        var options = new NotificationOptions
        {
            Channels = channels.Read(parsed, log),
            Kinds = names.DefaultIfEmpty("faults").SelectMany(KindsNamed).ToHashSet(),
            Delay = TimeSpan.FromSeconds(parsed.GetValue(delay) ?? NotificationOptions.DefaultDelaySeconds),
            Gap = TimeSpan.FromSeconds(parsed.GetValue(gap) ?? NotificationOptions.DefaultGapSeconds),
            Recheck = TimeSpan.FromSeconds(parsed.GetValue(recheck) ?? NotificationOptions.DefaultRecheckSeconds),
        };
        if (options.Channels.Count > 0)
            return options;
        if (names.Length > 0)
            log.Warn($"{kinds.Name} is set, but no alert is sent. {NotifyChannelOptions.HowToAddOne}");
        return null;
    }

    private IEnumerable<AlertKind> KindsNamed(string name)
    {
        if (name == "faults")
            return NotificationOptions.FaultKinds;
        if (name == "all")
            return Enum.GetValues<AlertKind>();
        if (WireName<AlertKind>.Values.TryGetValue(name, out var kind))
            return [kind];
        throw new InputException(
            $"{kinds.Name}: {Spelling.Quote(name)} is no kind of alert. "
                + $"Choose from faults, all, {string.Join(", ", WireName<AlertKind>.Values.Keys)}."
        );
    }
}
