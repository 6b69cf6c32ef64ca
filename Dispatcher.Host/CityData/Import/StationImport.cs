using System.Diagnostics.CodeAnalysis;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>What a feed or a stations file gave. Each row becomes a station, or is set aside with a reason.</summary>
internal sealed class StationImport
{
    public const string NoId = "no usable id";
    public const string RepeatedId = "repeated id";
    public const string NoStatus = "no status";
    public const string NoInformation = "no information";
    public const string NotInstalled = "not installed";
    public const string Virtual = "virtual";
    public const string NotForBikes = "not for bikes";
    public const string NoPosition = "no usable position";
    public const string NoStands = "no stands";
    public const string BadCount = "unusable count";
    public const string Far = "far from all others";
    public const string OtherZone = "in another zone";
    public const string OtherGroup = "in another group";
    public const string Excluded = "excluded";
    public const string ListedTwice = "listed twice";
    public const string NotInService = StatusWords.NotInServiceReason;
    public const string PlannedOrRetired = StatusWords.PlannedOrRetiredReason;

    private const int FewestInGroup = 3;
    private const double SamePlaceKm = 0.03;

    /// <summary>A name that more stations share does not tell which are the same.</summary>
    private const int MostListings = 100;
    private const int MostAliases = 20;
    private const int LongestName = 200;

    public string? Name { get; set; }

    public string? TimeZone { get; set; }

    public List<Station> Stations { get; } = [];

    /// <summary>Those that are set aside only because they have no stands.</summary>
    public List<Station> WithoutStands { get; } = [];

    /// <summary>Whether the source is a history of counts, which can be fitted too.</summary>
    public bool IsFromCounts { get; set; }

    public List<SetAside> Aside { get; } = [];

    /// <summary>Sentences for the user, one for each thing that had to be guessed.</summary>
    public List<string> Assumed { get; } = [];

    /// <summary>Sentences for the user, one for each thing that is probably not as they want it.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>For each id of a station that is listed twice, the id under which it is kept.</summary>
    public Dictionary<string, string> KeptIds { get; } = [];

    /// <summary>For each station that the source has renumbered, the city's id by the source's.</summary>
    public Dictionary<string, string> CityIds { get; } = [];

    /// <summary>Whether a latitude was out of range that would do as a longitude.</summary>
    public bool HasSwappedPosition { get; private set; }

    public List<string> ZoneNames => [.. Stations.Select(station => station.Zone).OfType<string>().Distinct()];

    public static bool IsUsable([NotNullWhen(true)] string? id) =>
        id is not (null or Depot.Id) && Ids.ProblemWith(id) is null;

    /// <summary>Adds a station, or sets it aside if one of its figures cannot be right.</summary>
    public void Offer(
        string id,
        string place,
        string? name,
        Position? position,
        int? stands,
        int? bikes,
        string? zone,
        IEnumerable<string> aliases
    )
    {
        if (position is { } given && Math.Abs(given.Lat) is > 90 and <= 180 && Math.Abs(given.Lon) <= 90)
            HasSwappedPosition = true;
        if (ProblemWith(position, stands, bikes) is { } reason)
        {
            Aside.Add(new SetAside(reason, id, place, Math.Max(0, bikes ?? 0)));
            if (reason == NoStands && IsCount(bikes))
                WithoutStands.Add(AsStation());
            return;
        }
        Stations.Add(AsStation());

        Station AsStation() =>
            new(id, Shortened(name) ?? id, position!.Value, stands!.Value, bikes!.Value)
            {
                Zone = Shortened(zone),
                Aliases = UsableAliases(aliases, id, name),
            };
    }

    public void SetAsideById(string reason, string id, int bikes) =>
        Aside.Add(new SetAside(reason, id, Spelling.Quote(id), bikes));

    /// <summary>A copy whose stations have the city's ids. The source's id becomes the first alias.</summary>
    /// <param name="cityIds">By the source's id, where the two differ.</param>
    public StationImport WithIds(IReadOnlyDictionary<string, string> cityIds)
    {
        var copy = new StationImport();
        copy.Stations.AddRange(Stations.Select(WithCityId));
        copy.WithoutStands.AddRange(WithoutStands.Select(WithCityId));
        copy.Aside.AddRange(Aside.Select(row => row with { Id = row.Id is null ? null : CityIdOf(row.Id) }));
        foreach (var (repeat, kept) in KeptIds)
            copy.KeptIds[CityIdOf(repeat)] = CityIdOf(kept);
        foreach (var (sourceId, cityId) in cityIds)
            copy.CityIds[sourceId] = cityId;
        return copy;

        string CityIdOf(string id) => cityIds.GetValueOrDefault(id, id);

        Station WithCityId(Station station) =>
            cityIds.TryGetValue(station.Id, out var id)
                ? station with
                {
                    Id = id,
                    Aliases = UsableAliases([station.Id, .. station.Aliases], id, name: null),
                }
                : station;
    }

    /// <summary>
    /// Sets aside test stations and mistyped positions. A second town stays, because its stations have neighbours.
    /// </summary>
    public void DropStrays()
    {
        if (Stations.Count < 3)
            return;
        var groups = StationGroups.Of(Stations);
        var middle = CityMiddle.Of(groups[0]);
        bool IsStray(List<Station> group)
        {
            var isSmall = group.Count < FewestInGroup && group.Count < groups[0].Count;
            return group.Count == 1 || (isSmall && CityMiddle.Of(group).KmTo(middle) > StationGroups.FarthestKm);
        }

        var strays = groups.Skip(1).Where(IsStray).SelectMany(group => group).ToHashSet();
        SetAsideWhere(Far, strays.Contains);
    }

    /// <summary>Rows with the same name, stands and place are one station. Its later ids become aliases.</summary>
    public void MergeRepeats()
    {
        var alike = Stations
            .Index()
            .GroupBy(row => (Spelling.Fold(row.Item.Name), row.Item.Capacity), row => row.Index);
        foreach (var rows in alike.Where(rows => rows.Count() <= MostListings).ToList())
        {
            var kept = new List<int>();
            foreach (var row in rows)
            {
                var repeat = Stations[row];
                var match = kept.FindIndex(other => Stations[other].Position.KmTo(repeat.Position) <= SamePlaceKm);
                if (match < 0)
                {
                    kept.Add(row);
                    continue;
                }
                var first = Stations[kept[match]];
                var aliases = first.Aliases.Append(repeat.Id).Concat(repeat.Aliases);
                Stations[kept[match]] = first with { Aliases = UsableAliases(aliases, first.Id, first.Name) };
                KeptIds[repeat.Id] = first.Id;
            }
        }
        SetAsideWhere(ListedTwice, station => KeptIds.ContainsKey(station.Id));
        if (KeptIds.Count > 0)
            Assumed.Add("Rows with the same name, place and stands are one station. Its later ids are aliases.");
    }

    private static string? ProblemWith(Position? position, int? stands, int? bikes)
    {
        var isOnEarth = position is { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 };
        if (!isOnEarth || position is { Lat: 0, Lon: 0 })
            return NoPosition;
        if (stands == 0)
            return NoStands;
        if (!IsCount(stands) || !IsCount(bikes))
            return BadCount;
        return null;
    }

    private static bool IsCount(int? number) => number is >= 0 and <= StationsFile.MostBikes;

    private static List<string> UsableAliases(IEnumerable<string> aliases, string id, string? name) =>
        aliases
            .Where(alias => alias != id && alias != name)
            .Where(alias => IsUsable(alias) && !alias.Contains(StationsFile.AliasSeparator))
            .Distinct()
            .Take(MostAliases)
            .ToList();

    private static string? Shortened(string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : string.Concat(name.EnumerateRunes().Take(LongestName));

    public void SetAsideWhere(string reason, Predicate<Station> isUnwanted)
    {
        foreach (var station in Stations.FindAll(isUnwanted))
            SetAsideById(reason, station.Id, station.Bikes);
        Stations.RemoveAll(isUnwanted);
    }
}
