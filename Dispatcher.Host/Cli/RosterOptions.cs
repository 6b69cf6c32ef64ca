using System.CommandLine;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Host.Cli;

/// <summary>The limits that a planner sets on the search for a roster.</summary>
internal sealed class RosterOptions
{
    private readonly Option<int?> vanHours = CommonOptions.Whole(
        "--van-hours",
        "The van-hours of a day. The present roster's by default.",
        least: 1,
        most: 2400
    );
    private readonly Option<double[]> shiftHours = CommonOptions.Numbers(
        "--shift-hours",
        "The lengths of shift to try. The present ones by default.",
        least: 1,
        most: 23
    );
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
    private readonly Option<int?> vansAtOnce = CommonOptions.Whole(
        "--max-vans",
        "The most vans on duty at once. The city's fleet by default.",
        least: 1,
        most: 1000
    );

    public Option[] All => [vanHours, shiftHours, earliest, latest, vansAtOnce];

    public RosterLimits Read(ParseResult parsed)
    {
        var defaults = new RosterLimits();
        var start = (MinuteOfDay(parsed, earliest) ?? defaults.EarliestStart) % ShiftSpan.MinutesPerDay;
        var end = MinuteOfDay(parsed, latest) ?? defaults.LatestEnd;
        var lengthsInHours = parsed.GetValue(shiftHours) ?? [];
        var lengths = lengthsInHours.Select(hours => (int)Math.Round(hours * ShiftSpan.MinutesPerHour));
        return new RosterLimits
        {
            VanMinutes = parsed.GetValue(vanHours) * ShiftSpan.MinutesPerHour,
            ShiftLengths = [.. lengths.Distinct()],
            EarliestStart = start,
            LatestEnd = end > start ? end : end + ShiftSpan.MinutesPerDay,
            VansAtOnce = parsed.GetValue(vansAtOnce),
        };
    }

    private static int? MinuteOfDay(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text ? CommonOptions.ParseMinuteOfDay(option.Name, text) : null;
}
