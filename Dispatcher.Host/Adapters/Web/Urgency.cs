using BikeDispatch.Demand;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web;

internal enum Shortage
{
    Empty,
    Full,
}

/// <param name="Riders">Those turned away within the horizon if no van comes.</param>
internal readonly record struct Urgent(int Station, Shortage Kind, Moment At, int Riders);

/// <summary>The stations that are empty or full, or that mean demand will soon make so.</summary>
internal static class Urgency
{
    private const int HorizonSeconds = 2 * Seconds.PerHour;

    public static IEnumerable<Urgent> In(Snapshot snapshot, Forecast forecast)
    {
        if (snapshot.Now is not { } now)
            return [];
        var outlook = forecast.From(forecast.City.Calendar.DateOf(now), snapshot.Weather);
        return Enumerable
            .Range(0, snapshot.Bikes.Count)
            .Except(snapshot.OutOfService)
            .Select(station => Of(station, snapshot, outlook, now))
            .OfType<Urgent>()
            .OrderBy(urgent => urgent.At)
            .ThenByDescending(urgent => urgent.Riders);
    }

    private static Urgent? Of(int station, Snapshot snapshot, Outlook outlook, Moment now)
    {
        var stands = snapshot.Bikes[station] + snapshot.FreeStands[station];
        var forecast = new StockForecast(outlook, station, stands);
        (Shortage Kind, Moment At)? first = snapshot.OutageTracker[station] switch
        {
            { EmptySince: { } since } => (Shortage.Empty, since),
            { FullSince: { } since } => (Shortage.Full, since),
            _ => null,
        };
        var from = outlook.SlotsTo(now);
        var to = outlook.SlotsTo(now + HorizonSeconds);
        var stock = (float)snapshot.Bikes[station];
        var noBike = 0f;
        var noStand = 0f;
        for (var slot = (int)from; slot < to; slot++)
        {
            var net = forecast.Net(slot);
            var wanted = stock + net * StockForecast.Overlap(slot, from, to);
            if (first is null && net != 0 && (wanted <= 0 || wanted >= stands))
            {
                first = (
                    net < 0 ? Shortage.Empty : Shortage.Full,
                    outlook.MomentAt(Math.Max(slot, from) + ((net < 0 ? 0 : stands) - stock) / net)
                );
            }

            noBike = noBike + Math.Max(0, -wanted);
            noStand = noStand + Math.Max(0, wanted - stands);
            stock = Math.Clamp(wanted, 0, stands);
        }
        return first is var (kind, at)
            ? new Urgent(station, kind, at, (int)MathF.Round(kind == Shortage.Empty ? noBike : noStand))
            : null;
    }
}
