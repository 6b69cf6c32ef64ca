using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>Hours in which staff take bikes beyond a station's stands.</summary>
/// <param name="Station">The station's id.</param>
internal sealed record Valet(string Station, Shift Hours, int Stands)
{
    public bool WorksAt(Moment moment, CityCalendar calendar)
    {
        var yesterday = calendar.DateOf(moment).PlusDays(-1);
        return Hours.On(yesterday, days: 2, calendar).Any(duty => duty.From <= moment && moment < duty.To);
    }
}
