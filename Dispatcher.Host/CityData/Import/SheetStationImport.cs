using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Reads an operator's own list of stations, under the column names that such lists usually have.</summary>
internal static class SheetStationImport
{
    private static readonly Column Id = Named(
        "id,station id,id station,station number,station no,station nr,station code,code station,number,"
            + "identifiant station,identifiant,numéro,stationsnummer,nummer,nr,id stazione,codice,id estación,código,no,code,kiosk id,terminal,terminal name"
    );

    private static readonly Column Name = Named(
        "name,station name,nom,nom station,nom de la station,stationsname,bezeichnung,nome,nome stazione,"
            + "nombre,nombre estación,naam,navn,namn,nimi,nazwa,kiosk name,station,stazione,estación,estação,title,description,address"
    );

    private static readonly Column Lat = Named(
        "lat,latitude,station latitude,station lat,latitud,latitudine,breitengrad,breite,breedtegraad,y",
        optional: false
    );

    private static readonly Column Lon = Named(
        "lon,longitude,lng,long,station longitude,station lon,station lng,longitud,longitudine,längengrad,länge,laengengrad,lengtegraad,x",
        optional: false
    );

    private static readonly Column LatLon = Named(
        "coordinates,lat lon,lat long,lat lng,coordonnées géographiques,coordonnées,geo point 2d,coordinate,coordenadas,koordinaten,position,location",
        optional: false
    );

    private static readonly Column Stands = Named(
        "capacity,dock count,docks,total docks,num docks,number of docks,nb docks,dpcapacity,stands,bike stands,"
            + "slots,racks,station capacity,capacité,capacité de la station,bornettes,kapazität,kapazitaet,stellplätze,capacità,stalli,posti,capacidad,"
            + "anclajes,bases,capacidade,vagas,capaciteit,kapasitet,kapacitet,kapasiteetti,kapasiteet,size"
    );

    private static readonly Column Bikes = Named(
        "bikes,bikes available,available bikes,num bikes available,nb bikes,stock,opening stock,vélos,"
            + "vélos disponibles,nombre total vélos disponibles,fahrräder,räder,bici,biciclette,bicis,bicicletas,fietsen"
    );

    private static readonly Column Free = Named(
        "free stands,docks available,available docks,num docks available,available bike stands,free docks,empty slots"
    );
    private static readonly Column Zone = Named(
        "zone,landmark,city,town,region,region id,municipality,district,area,commune,ville,stadt,zona,comune,città,ciudad,distrito"
    );
    private static readonly Column Aliases = Named("aliases,alias");
    private static readonly Column[] OtherIds =
    [
        Named("short name"),
        Named("legacy id"),
        Named("external id"),
        Named("terminal name,terminal"),
        Named("station code,code"),
    ];

    public static StationImport Read(InputFile file, ILogger log)
    {
        using var table = Open(file, log, out var joined);
        int id = table.CellOf(Id);
        int name = table.CellOf(Name);
        int stands = table.CellOf(Stands);
        int bikes = table.CellOf(Bikes);
        int free = table.CellOf(Free);
        int zone = table.CellOf(Zone);
        int aliases = table.CellOf(Aliases);
        int lat = table.CellOf(joined ? LatLon : Lat);
        int lon = table.CellOf(Lon);
        var otherIds = Array.ConvertAll(OtherIds, table.CellOf);
        if (id == Table.Absent && name == Table.Absent)
            throw table.Error("no column gives the stations' ids or names. Call that column id.");
        if (stands == Table.Absent && (bikes == Table.Absent || free == Table.Absent))
            throw table.Error("no column gives the number of stands. Call that column capacity, or add it.");

        var intake = new StationImport();
        var rows = new OrderedDictionary<string, Row>();
        while (table.NextStrictly())
        {
            if (rows.Count + intake.Aside.Count >= Limits.Stations)
            {
                throw table.Error(
                    $"there are over {Limits.Stations} stations, the limit. Split the system into cities."
                );
            }

            var key = id == Table.Absent ? Label(name) : table.Text(id);
            var capacity = table[stands].IsEmpty ? Whole(bikes) + Whole(free) ?? 0 : Whole(stands);
            var row = new Row(
                $"line {table.Line}",
                Label(name),
                joined ? PositionIn(table.Text(lat)) : PositionOf(table.Text(lat), table.Text(lon)),
                capacity,
                table[bikes].IsEmpty ? capacity / 2 : Whole(bikes),
                !table[bikes].IsEmpty,
                Label(zone),
                [
                    .. Label(aliases).Split(StationsFile.AliasSeparator, StringSplitOptions.TrimEntries),
                    .. otherIds.Select(Label),
                ]
            );
            if (!StationImport.IsUsable(key))
            {
                intake.Aside.Add(new SetAside(StationImport.NoId, key, row.Place, row.StatedBikes));
                continue;
            }
            if (rows.TryGetValue(key, out var earlier))
            {
                intake.Aside.Add(new SetAside(StationImport.RepeatedId, key, earlier.Place, earlier.StatedBikes));
                row = row with
                {
                    Aliases = [.. row.Aliases.Concat(earlier.Aliases).Append(earlier.Name).Distinct().Take(40)],
                };
            }
            rows[key] = row;
        }
        foreach (var (key, row) in rows)
            intake.Offer(key, row.Place, row.Name, row.Position, row.Stands, row.Bikes, row.Zone, row.Aliases);
        intake.DropStrays();

        if (id == Table.Absent)
            intake.Assumed.Add("No column gives ids, so each station's name is its id.");
        if (intake.Aside.Exists(row => row.Reason == StationImport.RepeatedId))
        {
            intake.Assumed.Add(
                "A repeated id is a station that moved or was renamed: its last row holds, and earlier names are aliases."
            );
        }

        if (intake.Stations.Count(station => !rows[station.Id].Stocked) is > 0 and var unstocked)
            intake.Assumed.Add($"Where no stock is given ({unstocked} stations), a station opens half full.");
        return intake;

        string Label(int cell) => Spelling.OnOneLine(table.Text(cell));

        // 1.000 may be one or a thousand, and the table's own reading says so.
        int? Whole(int cell) =>
            NumberText.TryParse(table[cell], out var number)
            && double.IsInteger(number)
            && number is >= 0 and <= StationsFile.MostBikes
                ? table.WholeNumber(cell, 0, StationsFile.MostBikes)
                : null;
    }

    /// <param name="joined">Whether latitude and longitude share one column.</param>
    private static Table Open(InputFile file, ILogger log, out bool joined)
    {
        joined = false;
        try
        {
            return Table.Open(file, Limits.StationsBytes, [Id, Name, Lat, Lon, Stands, Bikes], log);
        }
        catch (InputException apart) when (file.CanReopen)
        {
            joined = true;
            try
            {
                return Table.Open(file, Limits.StationsBytes, [LatLon], NullLogger.Instance);
            }
            catch (InputException)
            {
                throw apart;
            }
        }
    }

    private static Position? PositionIn(string text) =>
        text.Trim('(', ')', '[', ']').Split([", ", ";", " "], StringSplitOptions.RemoveEmptyEntries)
            is [var lat, var lon]
            ? PositionOf(lat, lon)
        : text.Split(',') is [var first, var second] ? PositionOf(first, second)
        : null;

    private static Position? PositionOf(string lat, string lon) =>
        NumberText.TryParse(lat, out var north) && NumberText.TryParse(lon, out var east)
            ? new Position(north, east)
            : null;

    /// <summary>A column under each of these names, best first, with and without their accents.</summary>
    private static Column Named(string names, bool optional = true)
    {
        const string Accented = "àäãéóç";
        const string Plain = "aaaeoc";
        var all = names
            .Split(',')
            .SelectMany(name =>
                new[] { name, string.Concat(name.Select(c => Accented.IndexOf(c) is >= 0 and var at ? Plain[at] : c)) }
            );
        return new Column(all.First(), [.. all.Distinct().Skip(1)]) { Optional = optional };
    }

    private sealed record Row(
        string Place,
        string Name,
        Position? Position,
        int? Stands,
        int? Bikes,
        bool Stocked,
        string Zone,
        string[] Aliases
    )
    {
        public int StatedBikes => Stocked ? Bikes ?? 0 : 0;
    }
}
