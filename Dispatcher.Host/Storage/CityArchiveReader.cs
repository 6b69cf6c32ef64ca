using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Storage;

/// <summary>Reads back what <see cref="CityArchive"/> wrote.</summary>
internal static class CityArchiveReader
{
    /// <returns>Null if it is damaged, or of version 1, which has no files.</returns>
    public static Forecast? TryRead(byte[]? archive)
    {
        try
        {
            return archive is null ? null : Read(archive);
        }
        catch (Exception error) when (error is JsonException or InputException or InvalidDataException)
        {
            return null;
        }
    }

    private static Forecast? Read(byte[] archive)
    {
        using var unpacked = new GZipStream(new MemoryStream(archive), CompressionMode.Decompress);
        using var document = JsonDocument.Parse(unpacked);
        if (!document.RootElement.TryGetProperty("files", out var files))
            return null;

        var city = CityFolder.Of(FindFile, NullLogger.Instance).City;
        var demand = document.RootElement.GetProperty("demand");
        var types = demand.GetProperty("types").Deserialize<DayDemand[]>(JsonSerializerOptions.Web)!;
        var profiles = demand.GetProperty("profiles").EnumerateArray();
        return new Forecast(city, new([.. profiles.Select(profile => Rates(profile, city.Stations.Count))], types));

        InputFile? FindFile(string name) =>
            files.TryGetProperty(name, out var text)
                ? new InputFile($"the journal's {name}", () =>
                    new MemoryStream(Encoding.UTF8.GetBytes(text.GetString()!))
                )
                : null;
    }

    private static DayRates Rates(JsonElement profile, int stations)
    {
        var values = MemoryMarshal.Cast<byte, float>(profile.GetBytesFromBase64());
        var rates = new DayRates(stations);
        for (var station = 0; station < stations; station++)
        {
            values.Slice(2 * station * DayRates.Slots, DayRates.Slots).CopyTo(rates.Rentals(station));
            values.Slice((2 * station + 1) * DayRates.Slots, DayRates.Slots).CopyTo(rates.Returns(station));
        }
        return rates;
    }
}
