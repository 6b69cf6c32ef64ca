using BikeDispatch.Feed.Scenarios;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>Which recorded days to replay. Both ends are included, and either may be left open.</summary>
internal sealed record PeriodChoice(LocalDate? From, LocalDate? To)
{
    private const int MostDaysByDefault = 28;
    private const int MostDaysAfterOwnFit = 14;

    /// <param name="usable">The days that the record covers whole, in order.</param>
    public List<LocalDate> Among(List<LocalDate> usable, EarlierDemand demand)
    {
        if (From > To)
            throw new InputException($"--from {From:uuuu-MM-dd} is after --to {To:uuuu-MM-dd}. Swap them.");
        if (usable.Count == 0)
        {
            throw new InputException(
                "The record covers no day from midnight to midnight, so there is nothing to replay. "
                    + "It takes a week or more, so let a new service run for that long. "
                    + "Trips and counts must cover the same days."
            );
        }

        var chosen = usable.FindAll(date => date >= (From ?? date) && date <= (To ?? date));
        if (chosen.Count == 0)
        {
            throw new InputException(
                "--from, --to: the record has no whole day in that time. "
                    + $"Choose days from {usable[0]:uuuu-MM-dd} to {usable[^1]:uuuu-MM-dd}."
            );
        }
        if (From is null)
            return LatestDays(chosen, demand.LastDayKnown);
        if (Period.DaysBetween(chosen[0], chosen[^1]) >= Scenario.MostDays)
            throw new InputException($"--from, --to: at most {Scenario.MostDays} days can be replayed. Choose fewer.");
        return chosen;
    }

    /// <summary>The days that the city's demand has not seen. If those are too few, the later half.</summary>
    private static List<LocalDate> LatestDays(List<LocalDate> days, LocalDate? lastKnown)
    {
        var laterHalf = Math.Clamp(days.Count / 2, 1, MostDaysAfterOwnFit);
        var unseen = days.Count(date => date > lastKnown);
        var areEnough = unseen >= Math.Min(laterHalf, NodaConstants.DaysPerWeek);
        var latest = days[^(areEnough ? Math.Min(unseen, MostDaysByDefault) : laterHalf)..];

        // A stray day from long before would stretch the replay over the time between.
        return latest.FindAll(date => Period.DaysBetween(date, latest[^1]) < 2 * MostDaysByDefault);
    }
}
