using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>The text of a city's files, which <see cref="CityFolder"/> reads back to the same city.</summary>
internal static class CityWriter
{
    public static string Settings(CityDefinition city) =>
        Indented(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("version", CityJson.Version);
            json.WriteString("name", city.Name);
            json.WriteString("timeZone", city.Calendar.Zone.Id);
            if (city.Country is not null)
                json.WriteString("country", city.Country);
            if (city.Synthetic)
                json.WriteBoolean("synthetic", true);
            WriteNumbers(
                json,
                "depot",
                ("lat", city.Depot.Position.Lat),
                ("lon", city.Depot.Position.Lon),
                ("bikes", city.Depot.Bikes)
            );
            WriteTravel(json, city);
            WriteNumbers(
                json,
                "handling",
                ("parkingSeconds", city.Handling.ParkingSeconds),
                ("secondsPerBike", city.Handling.SecondsPerBike)
            );
            if (city.Costs != new Costs())
            {
                var (rental, back, empty, full, km) = city.Costs;
                WriteNumbers(
                    json,
                    "costs",
                    ("lostRental", rental),
                    ("lostReturn", back),
                    ("hourEmpty", empty),
                    ("hourFull", full),
                    ("km", km)
                );
            }
            json.WritePropertyName("vans");
            WriteVans(json, city.Vans);
            WriteValets(json, city.Valets);
            WriteWorld(json, city.World);
            json.WriteEndObject();
        });

    public static string Stations(CityDefinition city)
    {
        var weighted = city.Stations.Any(station => station.Weight != 1);
        var zoned = city.Stations.Any(station => station.Zone is not null);
        var aliased = city.Stations.Any(station => station.Aliases.Count > 0);
        var csv = new StringBuilder(
            $"id,name,lat,lon,capacity,bikes{(weighted ? ",weight" : "")}{(zoned ? ",zone" : "")}{(aliased ? ",aliases" : "")}\n"
        );
        foreach (var station in city.Stations)
        {
            var (id, name, position, capacity, bikes) = station;
            csv.Append(CsvText.Cell(id)).Append(',').Append(CsvText.Cell(name));
            csv.Append(CultureInfo.InvariantCulture, $",{position.Lat},{position.Lon},{capacity},{bikes}");
            if (weighted)
                csv.Append(CultureInfo.InvariantCulture, $",{station.Weight}");
            if (zoned)
                csv.Append(',').Append(CsvText.Cell(station.Zone ?? ""));
            if (aliased)
                csv.Append(',').Append(CsvText.Cell(string.Join(StationsFile.AliasSeparator, station.Aliases)));
            csv.Append('\n');
        }
        return csv.ToString();
    }

    public static string Roads(CityDefinition city)
    {
        string[] ids = [.. city.Stations.Select(station => CsvText.Cell(station.Id))];
        string IdOf(Place place) => place.IsDepot ? Depot.Id : ids[place.Index];
        var csv = new StringBuilder("from,to,seconds,meters\n");
        foreach (var road in city.Roads)
        {
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{IdOf(road.From)},{IdOf(road.To)},{road.Seconds},{road.Km * 1000:0.##}\n"
            );
        }

        return csv.ToString();
    }

    /// <summary>The <c>vans</c> array alone, to paste into city.json.</summary>
    public static string Vans(IEnumerable<Van> vans) => Indented(json => WriteVans(json, vans));

    public static void WriteVans(Utf8JsonWriter json, IEnumerable<Van> vans)
    {
        json.WriteStartArray();
        foreach (var van in vans)
        {
            json.WriteStartObject();
            json.WriteString("id", van.Id);
            json.WriteNumber("capacity", van.Capacity);
            if (van.Zone is not null)
                json.WriteString("zone", van.Zone);
            json.WriteStartArray("shifts");
            foreach (var shift in van.Shifts)
                WriteShift(json, shift);
            json.WriteEndArray();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteValets(Utf8JsonWriter json, IReadOnlyList<Valet> valets)
    {
        if (valets.Count == 0)
            return;
        json.WriteStartArray("valets");
        foreach (var valet in valets)
        {
            WriteShift(json, valet.Hours, () =>
            {
                json.WriteString("station", valet.Station);
                json.WriteNumber("stands", valet.Stands);
            });
        }
        json.WriteEndArray();
    }

    private static void WriteWorld(Utf8JsonWriter json, WorldSettings world)
    {
        if (world == new WorldSettings())
            return;
        json.WritePropertyName("world");
        JsonSerializer.Serialize(json, world, JsonSerializerOptions.Web);
    }

    private static void WriteTravel(Utf8JsonWriter json, CityDefinition city)
    {
        json.WriteStartObject("travel");
        json.WriteNumber("speedKmh", city.Travel.SpeedKmh);
        json.WriteNumber("detour", city.Travel.Detour);
        if (city.Slowdowns.Count > 0)
        {
            json.WriteStartArray("slowdowns");
            foreach (var slowdown in city.Slowdowns)
                WriteShift(json, slowdown.Hours, () => json.WriteNumber("factor", slowdown.Factor));
            json.WriteEndArray();
        }
        json.WriteEndObject();
    }

    private static void WriteShift(Utf8JsonWriter json, Shift shift, Action? writeMore = null)
    {
        json.WriteStartObject();
        json.WriteString("from", Format(shift.From));
        json.WriteString("to", shift.To == LocalTime.Midnight ? "24:00" : Format(shift.To));
        writeMore?.Invoke();
        if (shift.Days != ShiftDays.Every)
        {
            json.WriteStartArray("days");
            foreach (var name in VansJson.DayNames.Where((_, day) => shift.Days.HasFlag((ShiftDays)(1 << day))))
                json.WriteStringValue(name);
            json.WriteEndArray();
        }
        json.WriteEndObject();
    }

    private static void WriteNumbers(
        Utf8JsonWriter json,
        string name,
        params ReadOnlySpan<(string Key, double Value)> numbers
    )
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in numbers)
            json.WriteNumber(key, value);
        json.WriteEndObject();
    }

    private static string Format(LocalTime time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    private static string Indented(Action<Utf8JsonWriter> write)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        using (var json = new Utf8JsonWriter(bytes, options))
            write(json);
        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }
}
