using BikeDispatch.Demand;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>The days that a study runs on: sampled, or recorded.</summary>
internal interface ISimulatedDays
{
    /// <summary>The days in a row that count in each scenario.</summary>
    int Days { get; }

    /// <summary>Days that are simulated before <see cref="Days"/>, and left out of the figures.</summary>
    int WarmUpDays { get; }

    /// <summary>The first day that is simulated, which may be one of the warm-up.</summary>
    LocalDate FirstDay(Forecast forecast);

    /// <summary>The day whose shifts and demand stand for all, where a study needs those of one day.</summary>
    LocalDate TypicalDay(Forecast forecast);

    ScenarioSet Scenarios(Forecast forecast);
}
