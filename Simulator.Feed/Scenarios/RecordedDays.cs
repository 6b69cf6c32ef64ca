using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Days that really happened, as one scenario.</summary>
internal sealed record RecordedDays(Scenario Scenario) : ISimulatedDays
{
    public int Days => Scenario.Days - Scenario.WarmUpDays;

    public int WarmUpDays => Scenario.WarmUpDays;

    /// <summary>The dates that count.</summary>
    public DateInterval Dates =>
        new(Scenario.FirstDay.PlusDays(WarmUpDays), Scenario.FirstDay.PlusDays(Scenario.Days - 1));

    public LocalDate FirstDay(Forecast forecast) => Scenario.FirstDay;

    /// <summary>The first working day, so that a period from a Sunday is not taken for a study of Sundays.</summary>
    public LocalDate TypicalDay(Forecast forecast) =>
        Dates.FirstOrDefault(date => forecast.City.Calendar.KindOf(date) == DayKind.Working, Dates.Start);

    public ScenarioSet Scenarios(Forecast forecast) => ScenarioSet.Of(Scenario);

    /// <summary>
    /// The first half, in whole weeks if it has one, and the rest. The rest still starts from the opening stock, and
    /// has the first half as its warm-up. It takes two days or more.
    /// </summary>
    public (RecordedDays Earlier, RecordedDays Later) Split()
    {
        var half = Days / 2;
        if (half >= NodaConstants.DaysPerWeek)
            half -= half % NodaConstants.DaysPerWeek;
        return (
            new RecordedDays(Scenario with { Days = WarmUpDays + half }),
            new RecordedDays(Scenario with { WarmUpDays = WarmUpDays + half })
        );
    }
}
