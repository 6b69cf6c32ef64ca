using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Feed.Studies.Fleets;

/// <summary>Adds one shift to a city, at the hours where it lowers the cost most.</summary>
/// <param name="candidates">The hours to choose from.</param>
/// <param name="days">The days on which the shift is worked.</param>
internal sealed class ShiftSearch(VariantRunner runner, List<ShiftSpan> candidates, ShiftDays days, ShiftBreaks breaks)
{
    private const int HalfHour = ShiftSpan.MinutesPerHour / 2;

    /// <summary>Each start costs a simulation for every size of fleet.</summary>
    private const int MinutesBetweenStarts = 3 * ShiftSpan.MinutesPerHour;

    /// <summary>The earliest shift allowed, the latest, and others spread evenly between them.</summary>
    public static List<ShiftSpan> Candidates(RosterLimits limits, int shiftMinutes)
    {
        var leeway = limits.LatestEnd - shiftMinutes - limits.EarliestStart;
        if (leeway < 0)
        {
            throw new InputException(
                $"A shift of {(double)shiftMinutes / ShiftSpan.MinutesPerHour:0.##} hours does not fit between "
                    + "--earliest and --latest. Move them apart, or give fewer --shift-hours."
            );
        }
        var gaps = (int)Math.Ceiling((double)leeway / MinutesBetweenStarts);
        var delays = Enumerable.Range(0, gaps).Select(gap => leeway * gap / gaps / HalfHour * HalfHour).Append(leeway);
        return [.. delays.Select(delay => new ShiftSpan(limits.EarliestStart + delay, shiftMinutes))];
    }

    /// <summary>Gives the shift to the least busy van that is free and has no zone, or else to a new van.</summary>
    public static CityDefinition WithShift(CityDefinition city, Shift shift)
    {
        var freeVans = city.Vans.Where(van => van.Zone is null && !van.Shifts.Any(own => Clash(own, shift)));
        if (freeVans.MinBy(van => van.Shifts.Count) is not { } chosen)
            return city with { Vans = [.. city.Vans, FleetChange.NewVans(city).First() with { Shifts = [shift] }] };

        var busier = chosen with { Shifts = [.. chosen.Shifts, shift] };
        return city with { Vans = [.. city.Vans.Select(van => van.Id == chosen.Id ? busier : van)] };
    }

    /// <param name="title">For the progress bar.</param>
    public (Shift Shift, CityDefinition City) AddBest(string title, CityDefinition city)
    {
        var shifts = candidates.ConvertAll(candidate => candidate.ToShift(days));
        var changes = shifts.ConvertAll(shift => new CandidateChange(
            StudyText.Times(shift),
            breaks.AddTo(WithShift(city, shift), days)
        ));
        var cost = TotalCost.At(city.Costs);
        var best = runner.Try(title, changes).Index().MinBy(tried => tried.Item.Result[cost].Mean).Index;
        return (shifts[best], changes[best].City);
    }

    private static bool Clash(Shift first, Shift second)
    {
        var firstSpan = ShiftSpan.Of(first);
        var secondSpan = ShiftSpan.Of(second);
        if ((first.Days & second.Days) != 0)
            return firstSpan.Overlaps(secondSpan);

        // Shifts of different days can meet only across midnight.
        return firstSpan.RunsInto(secondSpan) || secondSpan.RunsInto(firstSpan);
    }
}
