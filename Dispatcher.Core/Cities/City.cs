using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>What a city folder says. Edit it with <c>with</c> and build a new <see cref="City"/> to ask "what if".</summary>
internal sealed record CityDefinition
{
    public required string Name { get; init; }

    /// <summary>ISO 3166 two-letter code, or null if unknown.</summary>
    public string? Country { get; init; }

    /// <summary>True for a made-up city, so that every page and report can say so.</summary>
    public bool Synthetic { get; init; }

    public required CityCalendar Calendar { get; init; }

    public required IReadOnlyList<Station> Stations { get; init; }

    public required Depot Depot { get; init; }

    public required IReadOnlyList<Van> Vans { get; init; }

    public required TravelSettings Travel { get; init; }

    public required Handling Handling { get; init; }

    public Costs Costs { get; init; } = new();

    public IReadOnlyList<Road> Roads { get; init; } = [];

    public IReadOnlyList<Slowdown> Slowdowns { get; init; } = [];

    public IReadOnlyList<Valet> Valets { get; init; } = [];

    public WorldSettings World { get; init; } = new();
}

/// <summary>
/// A city, indexed and immutable. A <i>place</i> is a station's index in <see cref="Stations"/>, or <see cref="DepotPlace"/>,
/// which follows the last station.
/// </summary>
internal sealed class City
{
    private readonly Dictionary<string, int> places;
    private readonly Dictionary<string, int> vans;
    private readonly Valet[]?[] valets;

    public City(CityDefinition definition)
    {
        Definition = definition;
        DepotPlace = definition.Stations.Count;
        places = Stations
            .Select(station => station.Id)
            .Append(Depot.Id)
            .Index()
            .ToDictionary(p => p.Item, p => p.Index);
        vans = Vans.Index().ToDictionary(van => van.Item.Id, van => van.Index);
        valets = new Valet[]?[DepotPlace];
        foreach (var atStation in definition.Valets.GroupBy(valet => valet.Station))
            valets[places[atStation.Key]] = [.. atStation];
        Travel = new Travel(Enumerable.Range(0, DepotPlace + 1).Select(PositionOf), definition);
    }

    public CityDefinition Definition { get; }

    public string Name => Definition.Name;

    public CityCalendar Calendar => Definition.Calendar;

    public IReadOnlyList<Station> Stations => Definition.Stations;

    public Depot Depot => Definition.Depot;

    public IReadOnlyList<Van> Vans => Definition.Vans;

    public Handling Handling => Definition.Handling;

    public Travel Travel { get; }

    public int DepotPlace { get; }

    public bool TryFindPlace(string id, out int place) => places.TryGetValue(id, out place);

    public bool TryFindVan(string id, out int van) => vans.TryGetValue(id, out van);

    public string IdOf(int place) => place == DepotPlace ? Depot.Id : Stations[place].Id;

    /// <summary>A station's stands, with those that valets add at this time.</summary>
    public int CapacityAt(int station, Moment moment)
    {
        var stands = Stations[station].Capacity;
        foreach (var valet in valets[station] ?? [])
            stands += valet.WorksAt(moment, Calendar) ? valet.Stands : 0;
        return stands;
    }

    public Position PositionOf(int place) => place == DepotPlace ? Depot.Position : Stations[place].Position;
}
