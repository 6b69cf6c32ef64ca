using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>The names under which feeds and archives keep past counts. Better names come first.</summary>
internal static class StockHistoryColumns
{
    public static readonly Column Time = new(
        "time",
        "timestamp",
        "datetime",
        "date_time_local",
        "last_updated",
        "last_update",
        "recorded_at",
        "fetched_at",
        "created_at",
        "updated_at",
        "time_utc",
        "timestamp_utc",
        "datetime_utc",
        "last_reported",
        "ts",
        "duedate",
        "horodatage",
        "zeitstempel",
        "zeit",
        "fecha_hora",
        "data_ora",
        "date",
        "datum",
        "fecha",
        "data"
    );

    public static readonly Column Date = new("date", "day", "datum", "fecha", "data") { Optional = true };
    public static readonly Column Hour = new("time", "hour", "heure", "uhrzeit", "zeit", "hora", "ora")
    {
        Optional = true,
    };

    public static readonly Column Station = new(
        "station_id",
        "station_code",
        "station_number",
        "dock_id",
        "terminal",
        "id_station",
        "id_estacion",
        "id_stazione",
        "number",
        "station",
        "estacion",
        "stazione",
        "id"
    );

    public static readonly Column Bikes = new(
        "bikes",
        "num_bikes_available",
        "num_vehicles_available",
        "bikes_available",
        "available_bikes",
        "avail_bikes",
        "free_bikes",
        "nb_bikes",
        "num_bikes",
        "bike_count",
        "stock",
        "vélos_disponibles",
        "velos_disponibles",
        "vélos",
        "fahrräder",
        "räder",
        "bicis",
        "bicicletas",
        "bici",
        "biciclette"
    );

    public static readonly Column FreeStands = new(
        "free_stands",
        "num_docks_available",
        "docks_available",
        "available_docks",
        "avail_docks",
        "available_bike_stands",
        "available_stands",
        "free_docks",
        "empty_docks",
        "nb_empty_docks",
        "empty_slots",
        "free_slots",
        "free_racks",
        "spaces",
        "free",
        "places_disponibles",
        "bornettes_libres",
        "freie_plätze",
        "anclajes_libres",
        "stalli_liberi"
    )
    {
        Optional = true,
    };

    public static readonly Column Broken = new(
        "bikes_disabled",
        "num_bikes_disabled",
        "num_vehicles_disabled",
        "disabled_bikes",
        "broken_bikes",
        "bikes_broken",
        "broken",
        "disabled"
    )
    {
        Optional = true,
    };

    /// <summary>Holds a word, such as Open or Closed.</summary>
    public static readonly Column Status = new("status", "station_status", "state", "etat", "état", "estado", "stato")
    {
        Optional = true,
    };

    /// <summary>A station is out of service if any of these says no.</summary>
    public static readonly Column[] ServiceFlags =
    [
        new("open", "is_open", "in_service", "active", "is_active") { Optional = true },
        new("is_installed", "installed") { Optional = true },
        new("is_renting", "renting") { Optional = true },
        new("is_returning", "returning") { Optional = true },
    ];

    public static readonly Column[] All = [Time, Station, Bikes, FreeStands];
}
