using System.CommandLine;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Host.Cli;

/// <summary>The hours within which a study may place a shift.</summary>
internal sealed class WorkingHoursOptions
{
    private readonly Option<string?> earliest = new("--earliest")
    {
        Description = "The earliest start. 05:00 by default.",
        HelpName = "HH:MM",
    };
    private readonly Option<string?> latest = new("--latest")
    {
        Description = "The latest end; on the next day if not after --earliest. 24:00 by default.",
        HelpName = "HH:MM",
    };

    public Option[] All => [earliest, latest];

    public RosterLimits Read(ParseResult parsed)
    {
        var defaults = new RosterLimits();
        var start = (MinuteOfDay(parsed, earliest) ?? defaults.EarliestStart) % ShiftSpan.MinutesPerDay;
        var end = MinuteOfDay(parsed, latest) ?? defaults.LatestEnd;
        return new RosterLimits
        {
            EarliestStart = start,
            LatestEnd = end > start ? end : end + ShiftSpan.MinutesPerDay,
        };
    }

    private static int? MinuteOfDay(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text ? CommonOptions.ParseMinuteOfDay(option.Name, text) : null;
}
