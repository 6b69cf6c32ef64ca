using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>
/// Raises an alert when a feed's time moves on, but no count does. A quiet night looks the same, so it goes by how many
/// riders should have come meanwhile, and not by the time alone.
/// </summary>
/// <param name="hasDemand">False if the policy needs no demand, so that none is loaded.</param>
internal sealed class StuckCounts(AlertBoard alerts, LearntFolder folder, bool hasDemand, ILogger log)
{
    private const int ShortestSeconds = 30 * Seconds.PerMinute;
    private const double MostRequestsMissed = 30;

    private const int FirstHourOfDay = 7;
    private const int FirstHourOfNight = 21;

    /// <summary>Nights differ much more than days do, so the model's riders are less sure to come.</summary>
    private const double WeightOfNight = 0.25;

    /// <summary>By day, with no model: one rental or return for each stand in three hours.</summary>
    private const double GuessedRequestsPerStandAndSecond = 1.0 / (3 * Seconds.PerHour);

    private readonly StuckNote note = new(folder, log);
    private Dictionary<string, int> lastBikes = [];
    private Moment? lastPollAt;
    private long stillSeconds;
    private double requestsMissed;
    private bool isRaised;

    /// <summary>Called for each poll that has a newer time than the one before.</summary>
    /// <param name="counts">In the city's order.</param>
    public void Watch(PolledCount?[] counts, Snapshot snapshot, Moment now)
    {
        var stuckBeforeStart = lastPollAt is null ? note.Read() : null;
        lastBikes = stuckBeforeStart ?? lastBikes;
        // A longer gap is time in which the feed was down, and nothing was seen.
        var seconds = Math.Clamp(now - lastPollAt ?? 0, 0, Seconds.PerHour);
        lastPollAt = now;
        if (NoteChanges(counts, snapshot.City))
        {
            stillSeconds = 0;
            requestsMissed = 0;
            if (isRaised)
                log.Warn("The feed's counts move again.");
            isRaised = false;
            note.Delete();
            alerts.Clear(AlertKind.FeedStuck);
            return;
        }

        stillSeconds += seconds;
        requestsMissed += seconds * RequestsPerSecond(counts, snapshot, now - seconds / 2);
        var hasLasted = stillSeconds >= ShortestSeconds && requestsMissed >= MostRequestsMissed;
        if (isRaised || (!hasLasted && stuckBeforeStart is null))
            return;
        const string Text =
            "The feed answers, but no station's count changes, though riders are expected. "
            + "Routes may be wrong. Check with the feed's provider.";
        isRaised = true;
        note.Save(lastBikes);
        log.Warn(Text);
        alerts.Raise(AlertKind.FeedStuck, Text);
    }

    /// <returns>Whether any count differs from that station's last one.</returns>
    private bool NoteChanges(PolledCount?[] counts, City city)
    {
        var hasChanged = false;
        foreach (var (station, count) in city.Stations.Zip(counts))
        {
            if (count is not { InService: true })
                continue;
            hasChanged |= lastBikes.GetValueOrDefault(station.Id, count.Bikes) != count.Bikes;
            lastBikes[station.Id] = count.Bikes;
        }
        return hasChanged;
    }

    private double RequestsPerSecond(PolledCount?[] counts, Snapshot snapshot, Moment at)
    {
        var city = snapshot.City;
        var open = city.StationPlaces.Where(station => counts[station.Index] is { InService: true }).ToList();
        // With no bike to rent, as in a winter break, nobody can come.
        if (open.TrueForAll(station => counts[station.Index]!.Bikes == 0))
            return 0;
        var isDay = city.Calendar.LocalTimeOf(at).Hour is >= FirstHourOfDay and < FirstHourOfNight;
        if (!hasDemand || snapshot.Served.DemandGuessed)
            return isDay ? open.Sum(station => city.StationAt(station).Capacity) * GuessedRequestsPerStandAndSecond : 0;

        var outlook = snapshot.OutlookAt(at);
        var slot = (int)outlook.SlotsTo(at);
        var inSlot = open.Sum(station => outlook.Rentals(station)[slot] + outlook.Returns(station)[slot]);
        return (isDay ? 1 : WeightOfNight) * inSlot / DayRates.SlotSeconds;
    }
}
