namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

/// <summary>Gives a city a demand: two synthetic weeks of trips between two stations, in one hour a day.</summary>
internal static class TripHistory
{
    public static void Write(string city, string from, string to, int hour, int tripsADay)
    {
        var rows = new List<string> { "started_at,ended_at,start_station_id,end_station_id" };
        for (var day = -14; day < 0; day++)
        {
            for (var trip = 0; trip < tripsADay; trip++)
            {
                var start = Town.Wednesday.PlusDays(day).AtMidnight().PlusHours(hour).PlusMinutes(trip);
                rows.Add($"{start:uuuu-MM-dd HH:mm:ss},{start.PlusMinutes(10):uuuu-MM-dd HH:mm:ss},{from},{to}");
            }
        }
        File.WriteAllLines(Path.Combine(city, "history.csv"), rows);
    }
}
