using System.Text;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Tests.Host.CityData;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>
/// The synthetic town's folder, and its past. Each day eight riders go from A to B, one every half hour from 08:05. So
/// A is empty from the count of 11:40, and B is full from that of 11:50. At 18:00 a van takes eight bikes from B, and
/// at 18:30 it brings them to A. That makes 6 h 50 min empty and 6 h 10 min full.
/// </summary>
internal sealed class CommuterTown : IDisposable
{
    private const int Riders = 8;

    private readonly ScratchCity scratch = new();

    public CommuterTown(Town? town = null)
    {
        var city = (town ?? new Town()).Stock("A", Riders).Stock("B", 10 - Riders).Definition;
        scratch.Write("city.json", CityWriter.Settings(city));
        scratch.Write("stations.csv", CityWriter.Stations(city));
    }

    public string Folder => scratch.Folder;

    public string Write(string name, string text) => scratch.Write(name, text);

    /// <summary>Every ten minutes, from Wednesday 14 May 2025.</summary>
    /// <param name="edit">Changes a row, or with null leaves it out.</param>
    public string Counts(int days, Func<DateTime, string, string?>? edit = null)
    {
        var text = new StringBuilder("time,station_id,bikes,free_stands,is_renting\n");
        var first = Town.Wednesday.ToDateTimeUnspecified();
        for (var time = first; time < first.AddDays(days); time = time.AddMinutes(10))
        {
            var minute = (int)time.TimeOfDay.TotalMinutes;
            var atA = minute >= 18 * 60 + 30 ? Riders : Riders - RidersBy(minute);
            var atB = minute >= 18 * 60 ? 2 : 2 + RidersBy(minute - 10);
            foreach (var (id, bikes) in "ABCD".Zip([atA, atB, 5, 5]))
            {
                var row = $"{id},{bikes},{10 - bikes},1";
                if ((edit is null ? row : edit(time, row)) is { } kept)
                    text.Append(null, $"{time:yyyy-MM-dd HH:mm},{kept}\n");
            }
        }
        return Write("counts.csv", text.ToString());
    }

    public string Trips(int days)
    {
        var first = Town.Wednesday.ToDateTimeUnspecified().AddHours(8).AddMinutes(5);
        var rows =
            from day in Enumerable.Range(0, days)
            from rider in Enumerable.Range(0, Riders)
            let start = first.AddDays(day).AddMinutes(30 * rider)
            select $"{start:s},{start.AddMinutes(10):s},A,B\n";
        return Write("trips.csv", ScratchCity.TripHeader + string.Concat(rows));
    }

    public void Dispose() => scratch.Dispose();

    private static int RidersBy(int minute) => Math.Clamp((minute - 7 * 60 - 35) / 30, 0, Riders);
}
