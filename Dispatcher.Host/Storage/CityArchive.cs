using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.Storage;

/// <summary>
/// A city and its demand model as one JSON document, so that the journal does not depend on files that get edited. The document
/// takes kilobytes a station, so it is streamed and never held.
/// </summary>
internal sealed class CityArchive(Forecast forecast)
{
    private const int FlushBytes = 1 << 16;

    public string Hash { get; } = HashOf(forecast);

    public byte[] Gzipped()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            Write(gzip, forecast);
        return packed.ToArray();
    }

    private static string HashOf(Forecast forecast)
    {
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
            Write(hashing, forecast);
        return Convert.ToHexStringLower(sha.Hash!);
    }

    private static void Write(Stream stream, Forecast forecast)
    {
        var city = forecast.City.Definition;
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        Property("version", 1);
        Property("name", city.Name);
        Property("country", city.Country);
        Property("timeZone", city.Calendar.Zone.Id);
        Property("stations", city.Stations);
        Property("depot", city.Depot);
        Property(
            "vans",
            city.Vans.Select(van => new
            {
                van.Id,
                van.Capacity,
                Shifts = van.Shifts.Select(shift => new
                {
                    From = shift.From.ToTimeOnly(),
                    To = shift.To.ToTimeOnly(),
                    Days = shift.Days.ToString(),
                }),
            })
        );
        Property("travel", city.Travel);
        if (city.Slowdowns.Count > 0)
        {
            Property(
                "slowdowns",
                city.Slowdowns.Select(slow => new
                {
                    From = slow.Hours.From.ToTimeOnly(),
                    To = slow.Hours.To.ToTimeOnly(),
                    Days = slow.Hours.Days.ToString(),
                    slow.Factor,
                })
            );
        }

        if (city.Vans.Any(van => van.Zone is not null))
            Property("vanZones", city.Vans.Select(van => van.Zone));
        if (city.Valets.Count > 0)
        {
            Property(
                "valets",
                city.Valets.Select(valet => new
                {
                    valet.Station,
                    From = valet.Hours.From.ToTimeOnly(),
                    To = valet.Hours.To.ToTimeOnly(),
                    Days = valet.Hours.Days.ToString(),
                    valet.Stands,
                })
            );
        }

        Property("handling", city.Handling);
        Property("costs", city.Costs);
        Property("roads", city.Roads);
        json.WriteStartObject("demand");
        Property("types", forecast.Model.Types);
        json.WriteStartArray("profiles");
        foreach (var profile in forecast.Model.Profiles)
            WriteRates(json, profile);
        json.WriteEndArray();
        json.WriteEndObject();
        json.WriteEndObject();

        void Property<T>(string name, T value)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, value, JsonSerializerOptions.Web);
        }
    }

    /// <summary>Each station's rentals and then its returns, slot by slot, as 32-bit floats in base 64.</summary>
    private static void WriteRates(Utf8JsonWriter json, DayRates rates)
    {
        for (var station = 0; station < rates.Stations; station++)
        {
            json.WriteBase64StringSegment(MemoryMarshal.AsBytes(rates.Rentals(station)), isFinalSegment: false);
            json.WriteBase64StringSegment(MemoryMarshal.AsBytes(rates.Returns(station)), isFinalSegment: false);
            if (json.BytesPending >= FlushBytes)
                json.Flush();
        }
        json.WriteBase64StringSegment([], isFinalSegment: true);
    }
}
