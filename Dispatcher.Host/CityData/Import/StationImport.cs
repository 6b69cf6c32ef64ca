using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>A row that gives no station.</summary>
/// <param name="Place">How to find it in the source.</param>
internal sealed record SetAside(string Reason, string? Id, string Place, int Bikes);

/// <summary>What a feed or a stations file gave. Each of its rows ends up as a station or is set aside under a reason.</summary>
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

    private const int LoneKm = 50;
    private const int StrayKm = 1000;

    public string? Name { get; set; }

    public string? TimeZone { get; set; }

    public List<Station> Stations { get; } = [];

    public List<SetAside> Aside { get; } = [];

    public List<string> Assumed { get; } = [];

    public static bool IsUsable([System.Diagnostics.CodeAnalysis.NotNullWhen(true)] string? id) =>
        id is not (null or Depot.Id) && Ids.ProblemWith(id) is null;

    /// <summary>Takes a station in, unless one of its figures cannot be right.</summary>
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
        var reason =
            position is not { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 } or { Lat: 0, Lon: 0 } ? NoPosition
            : stands is 0 ? NoStands
            : stands is not (> 0 and <= StationsFile.MostBikes) || bikes is not (>= 0 and <= StationsFile.MostBikes)
                ? BadCount
            : null;
        if (reason is not null)
        {
            Aside.Add(new SetAside(reason, id, place, Math.Max(0, bikes ?? 0)));
            return;
        }
        Stations.Add(
            new Station(id, Short(name) ?? id, position!.Value, stands!.Value, bikes!.Value)
            {
                Zone = Short(zone),
                Aliases =
                [
                    .. aliases
                        .Where(alias =>
                            alias != id
                            && alias != name
                            && IsUsable(alias)
                            && !alias.Contains(StationsFile.AliasSeparator)
                        )
                        .Distinct()
                        .Take(20),
                ],
            }
        );
    }

    /// <summary>Sets aside test stations and slipped coordinates. A second town stays, since its stations have neighbours.</summary>
    public void DropStrays()
    {
        if (Stations.Count < 3)
            return;
        var middle = StationsFile.MiddleOf(Stations);
        var points = Stations.ConvertAll(station => GlobePoint.Of(station.Position));
        var strays = Stations
            .Where(
                (station, own) =>
                    station.Position.KmTo(middle) is > LoneKm and var km
                    && (km > StrayKm || points.Where(point => point.KmTo(points[own]) <= LoneKm).Take(2).Count() < 2)
            )
            .ToHashSet();
        Drop(Far, strays.Contains);
    }

    public void KeepZone(string zone)
    {
        bool Inside(Station station) => station.Zone is not null && Spelling.Fold(station.Zone) == Spelling.Fold(zone);
        if (!Stations.Exists(Inside))
        {
            var zones = Stations
                .Select(station => station.Zone)
                .OfType<string>()
                .Distinct()
                .Take(20)
                .Select(name => Spelling.Quote(name))
                .ToList();
            throw new InputException(
                $"--zone: no station is in {Spelling.Quote(zone)}. "
                    + (
                        zones.Count == 0
                            ? "The source names no zones, so leave the option out."
                            : $"Choose from {string.Join(", ", zones)}."
                    )
            );
        }
        Drop(OtherZone, station => !Inside(station));
    }

    private static string? Short(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : string.Concat(text.EnumerateRunes().Take(200));

    private void Drop(string reason, Predicate<Station> unwanted)
    {
        Aside.AddRange(
            Stations
                .FindAll(unwanted)
                .Select(station => new SetAside(reason, station.Id, Spelling.Quote(station.Id), station.Bikes))
        );
        Stations.RemoveAll(unwanted);
    }
}
