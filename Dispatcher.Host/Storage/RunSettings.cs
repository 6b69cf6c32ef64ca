using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage;

/// <summary>Where the service takes its time from.</summary>
internal enum ClockSource
{
    Wall,
    Events,
}

/// <summary>Everything besides the messages that decides the plans.</summary>
internal sealed record RunSettings(string Program, string Policy, ClockSource Clock, string CityHash);

/// <summary>A city and its demand model as one JSON document, so that the journal does not depend on files that get edited.</summary>
internal sealed class CityArchive(Forecast forecast)
{
    private readonly byte[] json = Serialize(forecast);

    public string Hash => Convert.ToHexStringLower(SHA256.HashData(json));

    public byte[] Gzipped()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(json);
        return packed.ToArray();
    }

    private static byte[] Serialize(Forecast forecast)
    {
        var city = forecast.City.Definition;
        var archive = new
        {
            Version = 1,
            city.Name,
            city.Country,
            TimeZone = city.Calendar.Zone.Id,
            city.Stations,
            city.Depot,
            Vans = city.Vans.Select(van => new
            {
                van.Id,
                van.Capacity,
                Shifts = van.Shifts
                    .Select(shift => new { From = shift.From.ToTimeOnly(), To = shift.To.ToTimeOnly(), Days = shift.Days.ToString() }),
            }),
            city.Travel,
            city.Handling,
            city.Roads,
            Demand = Enum.GetValues<DayKind>().ToDictionary(kind => kind, kind => Pack(forecast.Model.For(new DayType(kind, Month: 1)))),
        };
        return JsonSerializer.SerializeToUtf8Bytes(archive, JsonSerializerOptions.Web);
    }

    /// <summary>Each station's rentals and then its returns, slot by slot, as 32-bit floats.</summary>
    private static byte[] Pack(DayRates rates)
    {
        using var packed = new MemoryStream();
        for (var station = 0; station < rates.Stations; station++)
        {
            packed.Write(MemoryMarshal.AsBytes(rates.Rentals(station)));
            packed.Write(MemoryMarshal.AsBytes(rates.Returns(station)));
        }
        return packed.ToArray();
    }
}
