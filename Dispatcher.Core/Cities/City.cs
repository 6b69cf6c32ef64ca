using System.Collections.Immutable;
using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>A city with its places and vans indexed. It never changes.</summary>
internal sealed class City
{
    private readonly Dictionary<string, Place> placesById;
    private readonly Dictionary<string, VanIndex> vansById;
    private readonly PlaceArray<Valet[]?> valets;
    private readonly Lazy<RuleClusters> ruleClusters;

    public City(CityDefinition definition)
    {
        Definition = definition;
        StationPlaces = [.. Enumerable.Range(0, Stations.Count).Select(Place.Station)];
        Places = [.. StationPlaces, Place.Depot];
        VanIndices = [.. Enumerable.Range(0, Vans.Count).Select(index => new VanIndex(index))];
        placesById = Places.ToDictionary(IdOf);
        vansById = VanIndices.ToDictionary(IdOf);
        valets = new PlaceArray<Valet[]?>(Stations.Count);
        foreach (var atStation in definition.Valets.GroupBy(valet => valet.Station))
            valets[placesById[atStation.Key]] = [.. atStation];
        Travel = new Travel(definition);
        ruleClusters = new Lazy<RuleClusters>(() => new RuleClusters(this));
    }

    public CityDefinition Definition { get; }

    public string Name => Definition.Name;

    public CityCalendar Calendar => Definition.Calendar;

    public IReadOnlyList<Station> Stations => Definition.Stations;

    public Depot Depot => Definition.Depot;

    public IReadOnlyList<Van> Vans => Definition.Vans;

    public Handling Handling => Definition.Handling;

    public Travel Travel { get; }

    public RuleClusters RuleClusters => ruleClusters.Value;

    /// <summary>The place of each station, in order.</summary>
    public ImmutableArray<Place> StationPlaces { get; }

    /// <summary>The stations in order, and then the depot.</summary>
    public ImmutableArray<Place> Places { get; }

    public ImmutableArray<VanIndex> VanIndices { get; }

    public Station StationAt(Place station) => Stations[station.Index];

    /// <param name="cluster">Its index in <see cref="RuleClusters.All"/>.</param>
    public ServiceRule RuleOf(int cluster) => Definition.ServiceRules[RuleClusters.All[cluster].Rule];

    public Van VanAt(VanIndex van) => Vans[van.Value];

    public bool TryFindPlace(string id, out Place place) => placesById.TryGetValue(id, out place);

    public bool TryFindStation(string id, out Place station) => TryFindPlace(id, out station) && !station.IsDepot;

    public bool TryFindVan(string id, out VanIndex van) => vansById.TryGetValue(id, out van);

    public string IdOf(Place place) => place.IsDepot ? Depot.Id : StationAt(place).Id;

    public string IdOf(VanIndex van) => VanAt(van).Id;

    public Position PositionOf(Place place) => place.IsDepot ? Depot.Position : StationAt(place).Position;

    /// <summary>Whether a place is the depot, or a station in the van's zone.</summary>
    public bool IsServedBy(Place place, Van van) => van.Zone is null || place.IsDepot || van.Serves(StationAt(place));

    /// <summary>A station's stands, with those that valets add at this time.</summary>
    public int CapacityAt(Place station, Moment moment)
    {
        var stands = StationAt(station).Capacity;
        foreach (var valet in valets[station] ?? [])
        {
            if (valet.WorksAt(moment, Calendar))
                stands += valet.Stands;
        }
        return stands;
    }
}
