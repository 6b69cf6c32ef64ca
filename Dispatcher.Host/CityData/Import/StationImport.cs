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
    public const string NoPosition = "no usable position";
    public const string NoStands = "no stands";
    public const string BadCount = "unusable count";
    public const string Far = "far from all others";
    public const string OtherZone = "in another zone";

    private const int NeighbourKm = 50;
    private const int FarthestKm = 1000;
    private const int MostAliases = 20;
    private const int LongestName = 200;
    private const int ZonesShown = 20;

    public string? Name { get; set; }

    public string? TimeZone { get; set; }

    public List<Station> Stations { get; } = [];

    public List<SetAside> Aside { get; } = [];

    /// <summary>Sentences for the user, one for each thing that had to be guessed.</summary>
    public List<string> Assumed { get; } = [];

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
        if (ProblemWith(position, stands, bikes) is { } reason)
        {
            Aside.Add(new SetAside(reason, id, place, Math.Max(0, bikes ?? 0)));
            return;
        }
        var usableAliases = aliases
            .Where(alias => alias != id && alias != name)
            .Where(alias => IsUsable(alias) && !alias.Contains(StationsFile.AliasSeparator))
            .Distinct()
            .Take(MostAliases);
        Stations.Add(
            new Station(id, Shortened(name) ?? id, position!.Value, stands!.Value, bikes!.Value)
            {
                Zone = Shortened(zone),
                Aliases = [.. usableAliases],
            }
        );
    }

    public void SetAsideById(string reason, string id, int bikes) =>
        Aside.Add(new SetAside(reason, id, Spelling.Quote(id), bikes));

    /// <summary>
    /// Sets aside test stations and mistyped positions. A second town stays, because its stations have neighbours.
    /// </summary>
    public void DropStrays()
    {
        if (Stations.Count < 3)
            return;
        var middle = CityMiddle.Of(Stations);
        var points = Stations.ConvertAll(station => GlobePoint.Of(station.Position));
        var isolated = new HashSet<Station>();
        foreach (var (index, station) in Stations.Index())
        {
            var km = station.Position.KmTo(middle);
            if (km > FarthestKm || (km > NeighbourKm && !HasNeighbour(points, index)))
                isolated.Add(station);
        }
        SetAsideWhere(Far, isolated.Contains);
    }

    public void KeepZone(string zone)
    {
        bool IsInside(Station station) =>
            station.Zone is not null && Spelling.Fold(station.Zone) == Spelling.Fold(zone);

        if (!Stations.Exists(IsInside))
        {
            var shown = ZoneNames.Take(ZonesShown).Select(name => Spelling.Quote(name)).ToList();
            var advice =
                shown.Count == 0
                    ? "The source names no zones, so leave the option out."
                    : $"Choose from {string.Join(", ", shown)}.";
            throw new InputException($"--zone: no station is in {Spelling.Quote(zone)}. {advice}");
        }
        SetAsideWhere(OtherZone, station => !IsInside(station));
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

    private static bool HasNeighbour(List<GlobePoint> points, int own) =>
        points.Where((point, other) => other != own && point.KmTo(points[own]) <= NeighbourKm).Any();

    private static string? Shortened(string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : string.Concat(name.EnumerateRunes().Take(LongestName));

    private void SetAsideWhere(string reason, Predicate<Station> isUnwanted)
    {
        foreach (var station in Stations.FindAll(isUnwanted))
            SetAsideById(reason, station.Id, station.Bikes);
        Stations.RemoveAll(isUnwanted);
    }
}
