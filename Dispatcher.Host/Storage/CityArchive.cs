using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>
/// A city's files and its demand model as one JSON document, so that the journal does not depend on files that get
/// edited. The document takes kilobytes a station, so it is streamed and never held unpacked.
/// </summary>
internal sealed class CityArchive(Forecast forecast)
{
    /// <summary>Version 1 held the city in a layout of its own, in place of <c>files</c>.</summary>
    private const int Version = 2;
    private const string ZoneKey = "timeZone";
    private const int BufferBytes = 1 << 16;

    private byte[]? gzipped;

    public string Hash { get; } = HashOf(forecast);

    /// <summary>In every version, the zone stands near the start. The rest may be huge, and is not read.</summary>
    public static DateTimeZone ZoneOf(byte[] archive)
    {
        using var unpacked = new GZipStream(new MemoryStream(archive), CompressionMode.Decompress);
        var start = new byte[BufferBytes];
        var length = unpacked.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var json = new Utf8JsonReader(start.AsSpan(0, length), isFinalBlock: false, state: default);
        while (json.Read())
        {
            var isZoneKey = json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals(ZoneKey);
            if (isZoneKey && json.Read() && DateTimeZoneProviders.Tzdb.GetZoneOrNull(json.GetString()!) is { } zone)
                return zone;
        }
        throw new InvalidDataException("It names no known time zone.");
    }

    /// <summary>The gzipped document. Only the first call does the work.</summary>
    public byte[] Pack()
    {
        if (gzipped is not null)
            return gzipped;
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            Write(gzip, forecast);
        gzipped = packed.ToArray();
        return gzipped;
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
        json.WriteNumber("version", Version);
        json.WriteString(ZoneKey, city.Calendar.Zone.Id);

        json.WriteStartObject("files");
        WriteFile(json, CityFolder.SettingsName, CityWriter.Settings(city));
        WriteFile(json, CityFolder.StationsName, CityWriter.Stations(city));
        if (city.Roads.Count > 0)
            WriteFile(json, CityFolder.TravelName, CityWriter.Roads(city));
        json.WriteEndObject();

        json.WriteStartObject("demand");
        json.WritePropertyName("types");
        JsonSerializer.Serialize(json, forecast.Model.Types, JsonSerializerOptions.Web);
        json.WriteStartArray("profiles");
        foreach (var profile in forecast.Model.Profiles)
            WriteRates(json, profile);
        json.WriteEndArray();
        json.WriteEndObject();
        json.WriteEndObject();
    }

    /// <summary>In pieces, because a large travel.csv is longer than the writer takes as one value.</summary>
    private static void WriteFile(Utf8JsonWriter json, string name, string text)
    {
        json.WritePropertyName(name);
        for (var start = 0; start < text.Length; start += BufferBytes)
        {
            var piece = text.AsSpan(start, Math.Min(BufferBytes, text.Length - start));
            json.WriteStringValueSegment(piece, isFinalSegment: false);
            json.Flush();
        }
        json.WriteStringValueSegment("", isFinalSegment: true);
    }

    /// <summary>Each station's rentals and then its returns, slot by slot, as 32-bit floats in base 64.</summary>
    private static void WriteRates(Utf8JsonWriter json, DayRates rates)
    {
        for (var station = 0; station < rates.Stations; station++)
        {
            json.WriteBase64StringSegment(MemoryMarshal.AsBytes(rates.Rentals(station)), isFinalSegment: false);
            json.WriteBase64StringSegment(MemoryMarshal.AsBytes(rates.Returns(station)), isFinalSegment: false);
            if (json.BytesPending >= BufferBytes)
                json.Flush();
        }
        json.WriteBase64StringSegment([], isFinalSegment: true);
    }
}
