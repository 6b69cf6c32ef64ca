using System.CommandLine;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Host.Cli.Studies;

/// <summary>The limits that a planner sets on the search for a roster.</summary>
internal sealed class RosterOptions
{
    private readonly Option<int?> budget = CommonOptions.Whole(
        "--van-hours",
        "The van-hours of a day. The present roster's by default.",
        1,
        2400
    );
    private readonly Option<double[]> lengths = ListOptions.Numbers(
        "--shift-hours",
        "The lengths of shift to try. The present ones by default.",
        1,
        23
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
    private readonly Option<int?> vans = CommonOptions.Whole(
        "--max-vans",
        "The most vans on duty at once. The city's fleet by default.",
        1,
        1000
    );

    public Option[] All => [budget, lengths, earliest, latest, vans];

    public RosterLimits Read(ParseResult parsed)
    {
        var usual = new RosterLimits();
        var start = parsed.GetValue(earliest) is { } from
            ? ListOptions.Minute(earliest.Name, from) % Turn.DayMinutes
            : usual.EarliestStart;
        var end = parsed.GetValue(latest) is { } to ? ListOptions.Minute(latest.Name, to) : usual.LatestEnd;
        return new RosterLimits
        {
            Budget = parsed.GetValue(budget) * 60,
            Lengths = [.. (parsed.GetValue(lengths) ?? []).Select(hours => (int)Math.Round(hours * 60)).Distinct()],
            EarliestStart = start,
            LatestEnd = end > start ? end : end + Turn.DayMinutes,
            VansAtOnce = parsed.GetValue(vans),
        };
    }
}
