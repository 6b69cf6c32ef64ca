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
    private readonly WorkingHoursOptions workingHours = new();
    private readonly Option<int?> vansAtOnce = CommonOptions.Whole(
        "--max-vans",
        "The most vans on duty at once. The city's fleet by default.",
        least: 1,
        most: 1000
    );

    public Option[] All => [vanHours, shiftHours, .. workingHours.All, vansAtOnce];

    public RosterLimits Read(ParseResult parsed)
    {
        var lengthsInHours = parsed.GetValue(shiftHours) ?? [];
        var lengths = lengthsInHours.Select(hours => (int)Math.Round(hours * ShiftSpan.MinutesPerHour));
        return workingHours.Read(parsed) with
        {
            VanMinutes = parsed.GetValue(vanHours) * ShiftSpan.MinutesPerHour,
            ShiftLengths = [.. lengths.Distinct()],
            VansAtOnce = parsed.GetValue(vansAtOnce),
        };
    }
}
