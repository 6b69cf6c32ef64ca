using System.Runtime.InteropServices;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Adds up the trips between each pair of stations.</summary>
internal sealed class JourneyCounts(int stations)
{
    private const int MostDestinations = 150;
    private const float UsualSpread = 0.5f;

    private readonly Dictionary<int, Sum>?[] from = new Dictionary<int, Sum>?[stations];
    private double squaredLogs;

    public void Add(Trip trip)
    {
        if (trip.From == Trip.UnknownStation || trip.To == Trip.UnknownStation)
            return;
        var log = MathF.Log(Math.Max(Time.Seconds.PerMinute, trip.EndedAt - trip.StartedAt));
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(from[trip.From] ??= [], trip.To, out _);
        var before = sum.MeanLog;
        sum = new Sum(sum.Trips + 1, before + (log - before) / (sum.Trips + 1));
        squaredLogs += (log - before) * (log - sum.MeanLog);
    }

    public Journeys Fit()
    {
        var freedom = 0L;
        var rows = Array.ConvertAll(from, sums =>
        {
            var row = new List<Journey>();
            foreach (var (to, sum) in sums ?? [])
            {
                row.Add(new Journey(to, sum.Trips, (int)MathF.Round(MathF.Exp(sum.MeanLog))));
                freedom += sum.Trips - 1;
            }
            row.Sort((a, b) => a.Trips != b.Trips ? b.Trips - a.Trips : a.To - b.To);
            return row[..Math.Min(row.Count, MostDestinations)].ToArray();
        });
        return new Journeys(rows, freedom == 0 ? UsualSpread : (float)Math.Sqrt(Math.Max(0, squaredLogs) / freedom));
    }

    private readonly record struct Sum(int Trips, float MeanLog);
}
