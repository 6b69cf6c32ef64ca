using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>Hours in which staff take bikes beyond a station's stands.</summary>
/// <param name="Station">The station's id.</param>
internal sealed record Valet(string Station, Shift Hours, int Stands)
{
    public bool WorksAt(Moment moment, CityCalendar calendar)
    {
        var today = calendar.DateOf(moment);
        return Covers(today) || Covers(today.PlusDays(-1));

        bool Covers(NodaTime.LocalDate date) =>
            Hours.StartsOn(date, calendar)
            && Hours.On(date, calendar) is var duty
            && duty.From <= moment
            && moment < duty.To;
    }
}
