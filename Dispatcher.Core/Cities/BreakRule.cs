using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

/// <summary>A shift's break: how long it lasts, and the local times between which all of it must lie.</summary>
internal sealed record BreakRule(int Minutes, LocalTime From, LocalTime To)
{
    /// <param name="date">The date on which the shift starts.</param>
    public BreakWindow In(Shift shift, LocalDate date, CityCalendar calendar)
    {
        var window = new Shift(From, To).On(From >= shift.From ? date : date.PlusDays(1), calendar);
        return new BreakWindow(window.From, window.To, Minutes * Seconds.PerMinute);
    }
}

/// <summary>A <see cref="BreakRule"/> on one date.</summary>
internal readonly record struct BreakWindow(Moment From, Moment To, int Seconds)
{
    public Moment LatestStart => To - Seconds;
}
