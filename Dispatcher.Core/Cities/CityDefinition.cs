using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>
/// What a city folder says. Edit it with <c>with</c> and build a new <see cref="City"/> to ask "what if".
/// </summary>
internal sealed record CityDefinition
{
    public required string Name { get; init; }

    /// <summary>ISO 3166 two-letter code, or null if unknown.</summary>
    public string? Country { get; init; }

    /// <summary>The part of the country whose holidays hold, as in ISO 3166-2: QC for CA-QC.</summary>
    public string? Region { get; init; }

    /// <summary>Kept so that the city can be written again. <see cref="Calendar"/> already counts them.</summary>
    public IReadOnlyList<HolidayDate> ExtraHolidays { get; init; } = [];

    public IReadOnlyList<HolidayDate> ExcludedHolidays { get; init; } = [];

    /// <summary>True for a made-up city, so that every page and report can say so.</summary>
    public bool Synthetic { get; init; }

    public required CityCalendar Calendar { get; init; }

    public required IReadOnlyList<Station> Stations { get; init; }

    public required Depot Depot { get; init; }

    public required IReadOnlyList<Van> Vans { get; init; }

    public required TravelSettings Travel { get; init; }

    public required Handling Handling { get; init; }

    public Costs Costs { get; init; } = new();

    public IReadOnlyList<ServiceRule> ServiceRules { get; init; } = [];

    public IReadOnlyList<Road> Roads { get; init; } = [];

    public IReadOnlyList<Slowdown> Slowdowns { get; init; } = [];

    public IReadOnlyList<Valet> Valets { get; init; } = [];

    public WorldSettings World { get; init; } = new();
}
