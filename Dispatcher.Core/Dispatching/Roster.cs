using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>Finds each van's duties around the present.</summary>
internal sealed class Roster(City city)
{
    private const int EarliestStartSeconds = 2 * Seconds.PerHour;
    private const int UnrosteredShiftSeconds = 8 * Seconds.PerHour;

    private Duty[][] duties = [];
    private Moment dayStart = Moment.Never;
    private Moment dayEnd;

    /// <summary>The first duty not over by <paramref name="now"/> that starts today, or soon, and that the van has not worked.</summary>
    public Duty? Next(int van, Moment now, VanState state)
    {
        var added = state.AddedDuty?.To > now ? state.AddedDuty : null;
        foreach (var duty in Around(now)[van])
        {
            // A duty is worked if it starts within the van's own, whose ends may have been moved.
            if (
                duty.To > now
                && !(duty.From >= state.Duty.From && duty.From < Moment.Max(state.Duty.To, state.Duty.From + 1))
                && (duty.From < dayEnd || duty.From - now <= EarliestStartSeconds)
            )
            {
                return added?.From <= duty.To ? Joined(duty, added.Value) : duty;
            }
        }
        return added;
    }

    /// <summary>The duty of a van that starts work now: the rostered one that is under way or near, or else a usual day's work.</summary>
    /// <remarks>A van that starts again goes back on a duty that it had ended, unless it has been given another.</remarks>
    public Duty StartingAt(int van, Moment now, VanState state) =>
        Next(van, now, state.AddedDuty is null ? state with { Duty = default } : state) is { } duty
        && duty.From - now <= EarliestStartSeconds
            ? duty
            : new Duty(now, now + UnrosteredShiftSeconds);

    private static Duty Joined(Duty rostered, Duty added) =>
        added.To < rostered.From
            ? added
            : new Duty(Moment.Min(rostered.From, added.From), Moment.Max(rostered.To, added.To));

    private Duty[][] Around(Moment now)
    {
        if (now >= dayStart && now < dayEnd)
            return duties;
        var calendar = city.Calendar;
        var today = calendar.DateOf(now);
        dayStart = calendar.StartOf(today);
        dayEnd = calendar.StartOf(today.PlusDays(1));
        return duties = [
            .. city.Vans.Select(van =>
                Enumerable.Range(-1, 3).SelectMany(day => van.DutiesOn(today.PlusDays(day), calendar)).ToArray()
            ),
        ];
    }
}
