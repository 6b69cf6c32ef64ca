using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Fines;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <summary>
/// Finds the alerts in a snapshot. Each rests on a time that stands still while its problem lasts, never on an
/// estimate. One that ends must last its minutes again before it returns. So none keeps going on and off.
/// </summary>
internal sealed class AlertRules
{
    /// <summary>How long a dropped order is an alert. The van's own panel shows it until the next order.</summary>
    private const int DroppedOrderSeconds = 30 * Seconds.PerMinute;

    private readonly Snapshot snapshot;
    private readonly City city;
    private readonly AlertSettings settings;
    private readonly Moment now;

    private AlertRules(Snapshot snapshot, Moment now)
    {
        this.snapshot = snapshot;
        this.now = now;
        city = snapshot.City;
        settings = snapshot.Served.Alerts;
    }

    public static IEnumerable<Alert> FindIn(Snapshot snapshot)
    {
        // A service that fails on its very first message has no time but that of the failure.
        if ((snapshot.Now ?? snapshot.Failures.Messages?.Last ?? snapshot.Failures.JournalSince) is not { } now)
            return [];
        var rules = new AlertRules(snapshot, now);
        return
        [
            .. rules.OfService(),
            .. snapshot.City.Vans.Zip(snapshot.Vans).SelectMany(van => rules.OfVan(van.First, van.Second)),
            .. snapshot.Served.Alerts.Groups.SelectMany(rules.OfGroup),
            .. rules.OfStations(),
        ];
    }

    private static string Explain(DropReason reason) =>
        reason switch
        {
            DropReason.NoTimeLeft => "it could not get there and home before its shift ends",
            DropReason.StationClosed => "the station is closed or out of service",
            DropReason.StationRemoved => "the station has left the city",
            DropReason.OutsideZone => "the station is outside its zone",
            DropReason.Skipped => "the driver skipped the stop",
            _ => "its shift is over",
        };

    private IEnumerable<Alert> OfService()
    {
        var failures = snapshot.Failures;
        if (failures.JournalSince is { } journalSince)
        {
            const string Text = "Nothing can be saved, so counts and routes stand still. Check the server's disk.";
            yield return new Alert(AlertKind.JournalFailed, Subject: null, journalSince, Text);
        }
        if (failures.Messages is { } run && run.LastsAt(now))
        {
            const string Text = "The dispatcher failed on some messages, so routes may be out of date. See its log.";
            yield return new Alert(AlertKind.DispatcherFailed, Subject: null, run.Since, Text);
        }
        if (failures.Policy is { } policy && policy.Run.LastsAt(now))
        {
            var what = policy.Fault == PolicyFault.Overran ? "took too long" : "failed";
            var text = $"The policy {what}, so a simpler rule planned routes. They are safe to follow.";
            yield return new Alert(AlertKind.PolicyFailed, Subject: null, policy.Run.Since, text);
        }
        if (SinceIfTooLong(AlertKind.FeedStale, snapshot.FeedSilentSince) is { } silentSince)
        {
            const string Text = "No station is reporting, so the counts may be wrong. Check the feed.";
            yield return new Alert(AlertKind.FeedStale, Subject: null, silentSince, Text);
        }
    }

    private IEnumerable<Alert> OfVan(Van van, VanSnapshot seen)
    {
        if (snapshot.Failures.Vans.TryGetValue(van.Id, out var run) && run.LastsAt(now))
        {
            var text = $"The dispatcher failed to plan for {van.Id}. If it has no route, call the driver.";
            yield return Alert.OfVan(AlertKind.DispatcherFailed, van, run.Since, text);
        }
        if (seen.State.Orders.Dropped is { } dropped && now - dropped.At < DroppedOrderSeconds)
        {
            var name = city.TryFindPlace(dropped.PlaceId, out var place) ? NameOf(place) : dropped.PlaceId;
            var text = $"{van.Id} will not go to {name} as ordered: {Explain(dropped.Reason)}.";
            yield return Alert.OfVan(AlertKind.OrderDropped, van, dropped.At, text);
        }
        if (SinceIfTooLong(AlertKind.VanSilent, seen.SilentSince) is { } silentSince)
        {
            var text = $"{van.Id} has work to do and is silent. Call the driver.";
            yield return Alert.OfVan(AlertKind.VanSilent, van, silentSince, text);
        }

        var (dueAt, ifLate) = NextDeadline(seen);
        if (SinceIfTooLong(AlertKind.VanLate, dueAt) is { } lateSince)
            yield return Alert.OfVan(AlertKind.VanLate, van, lateSince, $"{van.Id} {ifLate}");
    }

    private (Moment? DueAt, string IfLate) NextDeadline(VanSnapshot van)
    {
        var report = van.State.Report;
        if (!report.OnDuty)
            return (van.Duty?.From, "has not started its shift.");
        if (report.Phase == VanPhase.Driving)
        {
            var arrival = snapshot.Travel.Arrival(report.Origin, report.Place, report.DepartedAt);
            if (arrival < van.State.Duty.To)
                return (arrival, $"is late for {NameOf(report.Place)}.");
        }
        return (van.State.Duty.To, "has not ended its shift.");
    }

    private IEnumerable<Alert> OfGroup(StationGroup group)
    {
        // A station that is out of service helps no rider, so it does not save its group.
        var outages = new List<Outage>();
        foreach (var id in group.Stations)
        {
            if (city.TryFindStation(id, out var station) && !snapshot.Stations.OutOfService.Contains(station))
                outages.Add(snapshot.Stations.Outages[station.Index]);
        }

        if (SinceIfTooLong(AlertKind.GroupEmpty, AllSince(outage => outage.EmptySince), group.Minutes) is { } empty)
            yield return new Alert(AlertKind.GroupEmpty, group.Name, empty, $"Every station of {group.Name} is empty.");
        if (SinceIfTooLong(AlertKind.GroupFull, AllSince(outage => outage.FullSince), group.Minutes) is { } full)
            yield return new Alert(AlertKind.GroupFull, group.Name, full, $"Every station of {group.Name} is full.");

        Moment? AllSince(Func<Outage, Moment?> since) =>
            outages.All(outage => since(outage) is not null) ? outages.Max(since) : null;
    }

    private IEnumerable<Alert> OfStations()
    {
        foreach (var (station, outage) in city.Stations.Zip(snapshot.Stations.Outages))
        {
            if (SinceIfTooLong(AlertKind.StationEmpty, outage.EmptySince) is { } empty)
                yield return Alert.OfStation(AlertKind.StationEmpty, station, empty, $"{station.Name} is empty.");
            if (SinceIfTooLong(AlertKind.StationFull, outage.FullSince) is { } full)
                yield return Alert.OfStation(AlertKind.StationFull, station, full, $"{station.Name} is full.");
        }
    }

    private string NameOf(Place place) => place.IsDepot ? "the depot" : city.StationAt(place).Name;

    /// <param name="minutes">In place of the kind's own limit. Zero turns it off.</param>
    private Moment? SinceIfTooLong(AlertKind kind, Moment? since, int? minutes = null)
    {
        if (since is null)
            return null;
        var limit = (minutes ?? settings.MinutesOf(kind)) * Seconds.PerMinute;
        return limit > 0 && now - since >= limit ? since : null;
    }
}
