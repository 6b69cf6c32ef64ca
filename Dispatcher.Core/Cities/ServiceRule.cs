using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

/// <summary>Which stations a service rule judges together.</summary>
internal abstract record RuleScope
{
    /// <summary>Each station, with this many of its nearest.</summary>
    public sealed record Nearest(int Count) : RuleScope;

    /// <summary>Each station, with all others within this distance in a straight line.</summary>
    public sealed record Within(double Meters) : RuleScope;

    /// <summary>One named set of stations, by their ids.</summary>
    public sealed record Group(string Name, IReadOnlyList<string> Stations) : RuleScope;
}

/// <summary>A contract's fine for stations that are all empty, or all full, for too long.</summary>
/// <param name="Hours">When it is in force. The grace counts from their start at the earliest.</param>
/// <param name="FinePerHour">For each cluster that is out, in the unit of <see cref="Costs"/>.</param>
internal sealed record ServiceRule(string Name, RuleScope Scope, Shift Hours, int GraceSeconds, double FinePerHour)
{
    public const int MostGraceSeconds = Seconds.PerDay;

    public double FineFor(long finedSeconds) => FinePerHour * finedSeconds / Seconds.PerHour;

    /// <summary>
    /// The times in force that start within some days, earliest first. Days that follow with no gap are joined, so a
    /// rule for all day gives no new grace at midnight.
    /// </summary>
    public List<Duty> PeriodsOn(LocalDate firstDate, int days, CityCalendar calendar)
    {
        var periods = new List<Duty>();
        foreach (var period in Hours.On(firstDate, days, calendar))
        {
            if (periods.Count > 0 && periods[^1].Meets(period))
                periods[^1] = periods[^1].JoinedWith(period);
            else
                periods.Add(period);
        }
        return periods;
    }
}
