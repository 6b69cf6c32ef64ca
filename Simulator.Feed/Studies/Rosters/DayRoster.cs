using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>A shift in minutes after midnight. It may end on the next day.</summary>
internal readonly record struct Turn(int Start, int Minutes)
{
    public const int DayMinutes = Seconds.PerDay / Seconds.PerMinute;

    public int End => Start + Minutes;

    public static Turn Of(Shift shift) =>
        new(MinuteOf(shift.From), (MinuteOf(shift.To) - MinuteOf(shift.From) + DayMinutes - 1) % DayMinutes + 1);

    public static int MinuteOf(LocalTime time) => time.Hour * 60 + time.Minute;

    public Shift On(ShiftDays days) =>
        new(LocalTime.Midnight.PlusMinutes(Start), LocalTime.Midnight.PlusMinutes(End), days);

    /// <summary>Whether the two are ever on duty together, when both are worked every day.</summary>
    public bool Overlaps(Turn other) =>
        ((other.Start - Start) % DayMinutes + DayMinutes) % DayMinutes is var lead
        && (lead < Minutes || DayMinutes - lead < other.Minutes);
}

/// <summary>The shifts of one day, earliest first.</summary>
internal sealed class DayRoster(IEnumerable<Turn> turns)
{
    public IReadOnlyList<Turn> Turns { get; } = [.. turns.OrderBy(turn => turn.Start).ThenBy(turn => turn.Minutes)];

    public string Key => Findings.Roster(Turns.Select(turn => turn.On(ShiftDays.Every)));

    /// <summary>Gives each shift to a van: its own while there are enough, else the first that is free.</summary>
    /// <param name="fleet">The vans, with the shifts that they keep on other days.</param>
    /// <returns>Null if the fleet is too small.</returns>
    public List<Van>? Staff(IReadOnlyList<Van> fleet, ShiftDays days)
    {
        var given = fleet.Select(_ => new List<Turn>()).ToArray();
        foreach (var turn in Turns)
        {
            var free = Enumerable
                .Range(0, fleet.Count)
                .Where(van =>
                    !given[van].Exists(turn.Overlaps)
                    && !fleet[van].Shifts.Select(Turn.Of).Any(kept => RunsInto(turn, kept) || RunsInto(kept, turn))
                )
                .OrderBy(van => given[van].Count)
                .ToList();
            if (free.Count == 0)
                return null;
            given[free[0]].Add(turn);
        }
        return
        [
            .. fleet.Select(
                (van, index) => van with { Shifts = [.. given[index].Select(turn => turn.On(days)), .. van.Shifts] }
            ),
        ];

        // Shifts of different days can meet only across midnight.
        static bool RunsInto(Turn night, Turn next) => night.End - Turn.DayMinutes > next.Start % Turn.DayMinutes;
    }
}
