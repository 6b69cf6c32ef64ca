using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>A type of day's demand: one of the model's profiles, times a factor.</summary>
internal readonly record struct DayDemand(int Profile, float Factor);

/// <summary>A city's demand for each type of day.</summary>
/// <param name="Types">In the order of <see cref="DayType.All"/>.</param>
internal sealed record DemandModel(IReadOnlyList<DayRates> Profiles, IReadOnlyList<DayDemand> Types)
{
    /// <summary>Where trips go, if that is known.</summary>
    public Journeys? Journeys { get; init; }

    /// <summary>Null if the history was too short to tell, or the fit did not measure it.</summary>
    public DayVariation? Variation { get; init; }

    /// <summary>A well-recorded month of middling demand, which is simulated unless another is asked for.</summary>
    public int UsualMonth { get; init; } = 5;

    /// <summary>The first and the last day that it was fitted on. Null if that is not known.</summary>
    public DateInterval? FittedOn { get; init; }

    public bool KnowsWeather =>
        DayType.All.Any(type => Types[type.Index] != Types[(type with { Weather = Weather.Unknown }).Index]);

    /// <summary>The same rates on every day.</summary>
    public static DemandModel Always(DayRates rates) => new([rates], [.. DayType.All.Select(_ => new DayDemand(0, 1))]);

    /// <summary>A copy of a type's rates with its factor applied.</summary>
    public DayRates For(DayType type) => Profiles[Types[type.Index].Profile].Times(Types[type.Index].Factor);
}
