using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>Finds each van's shifts around the present, from the city's roster and the console's orders.</summary>
internal sealed class Roster(City city)
{
    private const int EarliestStartSeconds = 2 * Seconds.PerHour;
    private const int UnrosteredShiftSeconds = 8 * Seconds.PerHour;

    // Each van's rostered shifts of yesterday, today and tomorrow.
    private Duty[][] dutiesByVan = [];
    private BreakWindow[][] breaksByVan = [];
    private Moment todayStart = Moment.Never;
    private Moment todayEnd;

    /// <summary>The shift that a van works, or else its next one.</summary>
    public Duty? CurrentOrNext(VanIndex van, VanState state, Moment now) =>
        state.Report.OnDuty ? state.Duty : Next(van, state, now);

    /// <summary>
    /// The first shift that is not over, worked or called off: an added one, or a rostered one today or soon.
    /// </summary>
    public Duty? Next(VanIndex van, VanState state, Moment now)
    {
        var rostered = NextRostered(van, state, now);
        var added = NextAdded(state.Orders, now);
        if (rostered is null || added is null)
            return rostered ?? added;
        if (added.Value.Meets(rostered.Value))
            return added.Value.JoinedWith(rostered.Value);
        return added.Value.From < rostered.Value.From ? added : rostered;
    }

    /// <summary>
    /// The shift of a van that starts work now: the one under way or near, or else a usual day's work.
    /// </summary>
    /// <param name="until">The end that the driver gave, for a shift that is not on the roster.</param>
    public Duty StartingAt(VanIndex van, VanState state, Moment now, Moment? until)
    {
        // A van that starts again goes back to a shift that was ended, unless it has another, or a new end.
        var known = until is null && NextAdded(state.Orders, now) is null ? VanState.Parked : state;
        return Next(van, known, now) is { } duty && duty.From - now <= EarliestStartSeconds
            ? duty
            : new Duty(now, until ?? now + UnrosteredShiftSeconds);
    }

    /// <summary>The first rostered break that fits in a shift.</summary>
    public BreakWindow? BreakOf(VanIndex van, Duty duty, Moment now)
    {
        MoveTo(now);
        foreach (var window in breaksByVan[van.Value])
        {
            if (window.LatestStart >= duty.From && window.From + window.Seconds <= duty.To)
                return window;
        }
        return null;
    }

    private static Duty? NextAdded(VanOrders orders, Moment now)
    {
        foreach (var added in orders.AddedShifts)
        {
            if (added.To > now)
                return added;
        }
        return null;
    }

    private Duty? NextRostered(VanIndex van, VanState state, Moment now)
    {
        MoveTo(now);
        foreach (var duty in dutiesByVan[van.Value])
        {
            var startsTodayOrSoon = duty.From < todayEnd || duty.From - now <= EarliestStartSeconds;
            if (duty.To > now && startsTodayOrSoon && !IsWorkedOrEnded(duty, state))
                return duty;
        }
        return null;
    }

    private static bool IsWorkedOrEnded(Duty rostered, VanState state)
    {
        foreach (var ended in state.Orders.EndedShifts)
        {
            if (StartsWithin(rostered, ended))
                return true;
        }
        return StartsWithin(rostered, state.Duty);
    }

    /// <summary>A shift that was ended before its start has no length, but still holds its start.</summary>
    private static bool StartsWithin(Duty duty, Duty other) =>
        duty.From == other.From || (duty.From > other.From && duty.From < other.To);

    private void MoveTo(Moment now)
    {
        if (now >= todayStart && now < todayEnd)
            return;
        var calendar = city.Calendar;
        var today = calendar.DateOf(now);
        todayStart = calendar.StartOf(today);
        todayEnd = calendar.StartOf(today.PlusDays(1));
        breaksByVan = [.. city.Vans.Select(van => van.BreaksOn(today.PlusDays(-1), days: 3, calendar).ToArray())];
        dutiesByVan = [.. city.Vans.Select(van => van.DutiesOn(today.PlusDays(-1), days: 3, calendar).ToArray())];
    }
}
