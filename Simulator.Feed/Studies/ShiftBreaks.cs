using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies;

/// <summary>Gives breaks to the shifts that a study makes up, so that they do not gain by working through.</summary>
internal sealed class ShiftBreaks
{
    private readonly ILookup<(LocalTime From, LocalTime To), BreakRule?> presentByHours;
    private readonly RelativeBreak? usual;

    /// <param name="present">The city's shifts that the made-up ones replace.</param>
    public ShiftBreaks(CityDefinition city, IEnumerable<Shift> present)
    {
        presentByHours = present.ToLookup(shift => (shift.From, shift.To), shift => shift.Break);
        var withBreak = city.Vans.SelectMany(van => van.Shifts).Where(shift => shift.Break is not null).ToList();
        if (withBreak.Count > 0)
            usual = withBreak.CountBy(RelativeBreak.Of).MaxBy(sameBreaks => sameBreaks.Value).Key;
    }

    /// <summary>None for a city without breaks.</summary>
    public IEnumerable<string> Assumptions =>
        usual is null
            ? []
            :
            [
                "A shift with the hours of a present one keeps that one's break. "
                    + $"Any other has the city's usual break of {usual.Minutes} minutes, "
                    + $"between {Hours(usual.OpensAfter):0.##} and {Hours(usual.ClosesAfter):0.##} hours "
                    + "after its start. A shift that ends before then has none.",
            ];

    /// <param name="days">The days of the made-up shifts. Shifts on other days stay as they are.</param>
    public CityDefinition AddTo(CityDefinition city, ShiftDays days = ShiftDays.Every)
    {
        var seenByHours = new Dictionary<(LocalTime From, LocalTime To), int>();
        return city with
        {
            Vans = [.. city.Vans.Select(van => van with { Shifts = [.. van.Shifts.Select(WithBreak)] })],
        };

        Shift WithBreak(Shift shift)
        {
            if (shift.Days != days)
                return shift;
            var hours = (shift.From, shift.To);
            var present = presentByHours[hours].ToList();
            if (present.Count == 0)
                return shift with { Break = usual?.In(shift) };

            // Vans on the same hours may take their breaks in turn, so each of those breaks is used in turn.
            var seen = seenByHours.GetValueOrDefault(hours);
            seenByHours[hours] = seen + 1;
            return shift with { Break = present[seen % present.Count] };
        }
    }

    private static double Hours(long seconds) => (double)seconds / Seconds.PerHour;

    /// <summary>A break whose window is given in seconds after the start of its shift.</summary>
    private sealed record RelativeBreak(int Minutes, long OpensAfter, long ClosesAfter)
    {
        public static RelativeBreak Of(Shift shift)
        {
            var rule = shift.Break!;
            var opensAfter = SecondsUntilNext(shift.From, rule.From) % Seconds.PerDay;
            return new RelativeBreak(rule.Minutes, opensAfter, opensAfter + SecondsUntilNext(rule.From, rule.To));
        }

        /// <returns>Null if the shift ends before the window does.</returns>
        public BreakRule? In(Shift shift) =>
            ClosesAfter <= SecondsUntilNext(shift.From, shift.To)
                ? new BreakRule(Minutes, shift.From.PlusSeconds(OpensAfter), shift.From.PlusSeconds(ClosesAfter))
                : null;

        /// <summary>A whole day if the two times are the same.</summary>
        private static long SecondsUntilNext(LocalTime from, LocalTime to)
        {
            var seconds = (to.TickOfDay - from.TickOfDay) / NodaConstants.TicksPerSecond;
            return seconds > 0 ? seconds : seconds + Seconds.PerDay;
        }
    }
}
