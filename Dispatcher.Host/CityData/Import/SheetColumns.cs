using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>The names that columns usually have in an operator's own list of stations.</summary>
internal static class SheetColumns
{
    public const string Example = "--columns \"id=NAME,name=NAME,lat=NAME,lon=NAME,capacity=NAME\"";

    public static readonly Column Id = Named(
        "id, station id, id station, station number, station no, station nr, station code, code station, "
            + "number, identifiant station, identifiant, numéro, stationsnummer, nummer, nr, id stazione, codice, "
            + "id estación, código, no, code, kiosk id, terminal, terminal name, 대여소번호, 대여소 id"
    );

    public static readonly Column Name = Named(
        "name, station name, nom, nom station, nom de la station, stationsname, bezeichnung, nome, "
            + "nome stazione, nombre, nombre estación, naam, navn, namn, nimi, nazwa, kiosk name, station, stazione, "
            + "estación, estação, title, common name, description, address, 대여소명"
    );

    public static readonly Column Lat = Named(
        "lat, latitude, station latitude, station lat, latitud, latitudine, breitengrad, breite, breedtegraad, "
            + "위도, y",
        optional: false
    );

    public static readonly Column Lon = Named(
        "lon, longitude, lng, long, station longitude, station lon, station lng, longitud, longitudine, "
            + "längengrad, länge, laengengrad, lengtegraad, 경도, x",
        optional: false
    );

    /// <summary>Latitude and longitude in one cell.</summary>
    public static readonly Column LatLon = Named(
        "coordinates, lat lon, lat long, lat lng, coordonnées géographiques, coordonnées, geo point 2d, "
            + "coordinate, coordenadas, koordinaten, position, location",
        optional: false
    );

    public static readonly Column Stands = Named(
        "capacity, dock count, docks, total docks, num docks, number of docks, nb docks, dpcapacity, stands, "
            + "bike stands, slots, racks, station capacity, capacité, capacité de la station, bornettes, kapazität, "
            + "kapazitaet, stellplätze, capacità, stalli, posti, capacidad, anclajes, bases, capacidade, vagas, "
            + "capaciteit, kapasitet, kapacitet, kapasiteetti, kapasiteet, 거치대수, bike racks, size"
    );

    public static readonly Column Bikes = Named(
        "bikes, bikes available, available bikes, num bikes available, nb bikes, stock, opening stock, vélos, "
            + "vélos disponibles, nombre total vélos disponibles, fahrräder, räder, bici, biciclette, bicis, "
            + "bicicletas, fietsen, free bikes, avail bikes, num vehicles available, num bikes, bike count"
    );

    public static readonly Column FreeStands = Named(
        "free, free stands, docks available, available docks, num docks available, available bike stands, free docks, "
            + "empty slots, nb empty docks, free racks, avail docks, available stands, empty docks, free slots"
    );

    public static readonly Column Zone = Named(
        "zone, landmark, city, town, region, region id, municipality, district, area, commune, ville, stadt, "
            + "zona, comune, città, ciudad, distrito, cities"
    );

    public static readonly Column Aliases = Named("aliases, alias");

    /// <summary>The id in JSON or XML, where a station's number is often missing or 0.</summary>
    public static readonly Column RecordId = Named("id, station id, uid");

    public static readonly Column RecordNumber = Named("number");

    /// <summary>Words such as "retired".</summary>
    public static readonly Column Status = Named(
        "status, station status, status value, operational status, kiosk status, statut, état, stato, estado, "
            + "estatus, zustand, state"
    );

    /// <summary>Yes or no. In nextbike's lists, a place that is not a spot is a bike parked on its own.</summary>
    public static readonly Column InService = Named(
        "in service, active, is active, act, open, is open, installed, is installed, operational, enabled, "
            + "station en fonctionnement, en service, aktiv, attiva, activa, activo, spot"
    );

    /// <summary>Yes or no.</summary>
    public static readonly Column Retired = Named(
        "retired, is retired, removed, is removed, decommissioned, deleted, is deleted, planned, is planned"
    );

    /// <summary>Yes or no.</summary>
    public static readonly Column Closed = Named("closed, is closed, inactive, out of service, not in service");

    /// <summary>When a history's row was counted.</summary>
    public static readonly Column Time = StockHistoryColumns.Time;

    /// <summary>Columns whose values become aliases.</summary>
    public static readonly Column[] OtherIds =
    [
        Named("short name"),
        Named("legacy id"),
        Named("external id"),
        Named("terminal name, terminal"),
        Named("station code, code"),
    ];

    /// <summary>Those that <c>--columns</c> can name. Each one's first name is its key.</summary>
    private static readonly Column[] Nameable =
    [
        Id,
        Name,
        Lat,
        Lon,
        LatLon,
        Stands,
        Bikes,
        FreeStands,
        Zone,
        Aliases,
        Status,
        Time,
    ];

    private static readonly string[] FormerWords = (
        "historic historical former old previous prior legacy ancien ancienne alte vecchio precedente "
        + "antiguo anterior"
    ).Split(' ');

    private static readonly string[] IdWords = "id ids number no nr code identifiant numero nummer codice codigo".Split(
        ' '
    );

    public static ColumnMap ParseMap(string? option)
    {
        var keys = Array.ConvertAll(Nameable, column => column.Name);
        return ColumnMap.Parse(
            [option ?? ""],
            key => Array.Find(keys, known => known == key),
            $"one of {string.Join(", ", keys)} with a column's name. Write {Example}."
        );
    }

    /// <summary>Whether a column's name says that it holds the ids that the stations had before.</summary>
    public static bool IsFormerId(string name)
    {
        var words = Spelling.Words(name);
        return words.Exists(FormerWords.Contains) && words.Exists(IdWords.Contains);
    }

    /// <summary>A column under each of these names, best first, with and without their accents.</summary>
    private static Column Named(string names, bool optional = true)
    {
        var spellings = names.Split(", ").SelectMany(name => new[] { name, WithoutAccents(name) }).Distinct().ToArray();
        return new Column(spellings[0], spellings[1..]) { Optional = optional };
    }

    private static string WithoutAccents(string name)
    {
        foreach (var (accented, plain) in "àäãéóç".Zip("aaaeoc"))
            name = name.Replace(accented, plain);
        return name;
    }
}
