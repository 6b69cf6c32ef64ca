using System.CommandLine;
using BikeDispatch.Feed.Studies.Fleets;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Host.Cli;

/// <summary>Which shifts <c>study fleet</c> adds, and what they cost.</summary>
internal sealed class FleetStudyOptions
{
    private readonly Option<double?> vanHourCost = CommonOptions.Number(
        "--van-hour-cost",
        "The price of a van and its crew for an hour, in the unit of the city's costs. costs.vanHour by default.",
        least: 0,
        most: 1_000_000
    );
    private readonly Option<int?> mostShifts = CommonOptions.Whole(
        "--max-shifts",
        $"The most shifts a day. {FleetStudy.ShiftsBeyondToday} more than today's by default.",
        least: 1,
        most: 100
    );
    private readonly Option<double?> shiftHours = CommonOptions.Number(
        "--shift-hours",
        "The length of each added shift. Today's most common by default.",
        least: 1,
        most: 23
    );
    private readonly WorkingHoursOptions workingHours = new();

    public Option[] All => [vanHourCost, mostShifts, shiftHours, .. workingHours.All];

    public double? VanHourCost(ParseResult parsed) => parsed.GetValue(vanHourCost);

    public int? MostShifts(ParseResult parsed) => parsed.GetValue(mostShifts);

    public RosterLimits Limits(ParseResult parsed) =>
        workingHours.Read(parsed) with
        {
            ShiftLengths = parsed.GetValue(shiftHours) is { } hours
                ? [(int)Math.Round(hours * ShiftSpan.MinutesPerHour)]
                : [],
        };
}
