using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>The shifts of one day, earliest first.</summary>
internal sealed class DayRoster(IEnumerable<ShiftSpan> shifts)
{
    public IReadOnlyList<ShiftSpan> Shifts { get; } =
    [.. shifts.OrderBy(shift => shift.Start).ThenBy(shift => shift.Minutes)];

    /// <summary>The same for rosters with the same shifts.</summary>
    public string Label => StudyText.Roster(Shifts.Select(shift => shift.ToShift(ShiftDays.Every)));

    public int VanMinutes => Shifts.Sum(shift => shift.Minutes);

    /// <summary>Gives each shift to the free van that has the fewest so far.</summary>
    /// <param name="fleet">The vans, with the shifts that they keep on other days.</param>
    /// <returns>Null if the fleet is too small.</returns>
    public List<Van>? AssignTo(IReadOnlyList<Van> fleet, ShiftDays days)
    {
        var assignments = fleet.Select(van => new Assignment(van)).ToList();
        foreach (var shift in Shifts)
        {
            var leastBusy = assignments.Where(van => van.IsFreeFor(shift)).MinBy(van => van.NewShifts.Count);
            if (leastBusy is null)
                return null;
            leastBusy.NewShifts.Add(shift);
        }
        return assignments.ConvertAll(assignment => assignment.ToVan(days));
    }

    private sealed class Assignment(Van van)
    {
        public List<ShiftSpan> NewShifts { get; } = [];

        public bool IsFreeFor(ShiftSpan shift)
        {
            if (NewShifts.Exists(shift.Overlaps))
                return false;

            // Shifts of different days can meet only across midnight.
            var onOtherDays = van.Shifts.Select(ShiftSpan.Of);
            return !onOtherDays.Any(other => shift.RunsInto(other) || other.RunsInto(shift));
        }

        public Van ToVan(ShiftDays days) =>
            van with
            {
                Shifts = [.. NewShifts.Select(shift => shift.ToShift(days)), .. van.Shifts],
            };
    }
}
