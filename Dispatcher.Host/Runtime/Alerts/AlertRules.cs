using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <param name="Key">The same for as long as the trouble lasts.</param>
/// <param name="Since">When the trouble began, which is before it became an alert.</param>
internal sealed record Alert(
    string Key,
    AlertKind Kind,
    Moment Since,
    string Text,
    string? Van = null,
    string? Station = null
);

/// <summary>
/// Finds the alerts in a snapshot. Each rests on a time that stands still while its trouble lasts, never on an estimate, and one
/// that ends must last its minutes again before it returns. So none flaps.
/// </summary>
internal sealed class AlertRules(City city, AlertSettings settings)
{
    /// <summary>The gravest kind first, and then the oldest.</summary>
    public IEnumerable<Alert> In(Snapshot snapshot) =>
        snapshot.Now is not { } now
            ? []
            : OfService(snapshot, now)
                .Concat(OfFeed(snapshot, now))
                .Concat(OfVans(snapshot, now))
                .Concat(OfGroups(snapshot, now))
                .Concat(OfStations(snapshot, now))
                .OrderBy(alert => alert.Kind)
                .ThenBy(alert => alert.Since);

    private static IEnumerable<Alert> OfService(Snapshot snapshot, Moment now)
    {
        if (snapshot.JournalFailedSince is { } since)
        {
            const string Text = "Nothing can be saved, so counts and routes stand still. Check the server's disk.";
            yield return new("journalFailed", AlertKind.JournalFailed, since, Text);
        }
        if (snapshot.PolicyTrouble is { } trouble && trouble.LastsAt(now))
        {
            var what = trouble.Fault == PolicyFault.Overran ? "took too long" : "failed";
            var text = $"The policy {what}, so a simpler rule planned routes. They are safe to follow.";
            yield return new("policyFailed", AlertKind.PolicyFailed, trouble.Since, text);
        }
    }

    private IEnumerable<Alert> OfFeed(Snapshot snapshot, Moment now)
    {
        if (Lasted(AlertKind.FeedStale, snapshot.FeedSilentSince, now) is { } since)
        {
            yield return new(
                "feedStale",
                AlertKind.FeedStale,
                since,
                "No station is reporting, so the counts may be wrong. Check the feed."
            );
        }
    }

    private IEnumerable<Alert> OfVans(Snapshot snapshot, Moment now)
    {
        foreach (var (van, seen) in city.Vans.Zip(snapshot.Vans))
        {
            if (Lasted(AlertKind.VanSilent, seen.SilentSince, now) is { } silent)
            {
                yield return new(
                    $"vanSilent/{van.Id}",
                    AlertKind.VanSilent,
                    silent,
                    $"{van.Id} has work to do and is silent. Call the driver.",
                    van.Id
                );
            }

            var (due, text) = Due(seen);
            if (Lasted(AlertKind.VanLate, due, now) is { } late)
                yield return new($"vanLate/{van.Id}", AlertKind.VanLate, late, $"{van.Id} {text}", van.Id);
        }
    }

    private (Moment? At, string Text) Due(VanSnapshot van)
    {
        var state = van.State;
        if (!state.OnDuty)
            return (van.Duty?.From, "has not started its shift.");
        var arrival =
            state.Phase == VanPhase.Driving
                ? city.Travel.Arrival(state.Origin, state.Place, state.DepartedAt)
                : Moment.Never;
        return arrival < state.Duty.To
            ? (
                arrival,
                $"is late for {(state.Place == city.DepotPlace ? "the depot" : city.Stations[state.Place].Name)}."
            )
            : (state.Duty.To, "has not ended its shift.");
    }

    private IEnumerable<Alert> OfGroups(Snapshot snapshot, Moment now)
    {
        foreach (var group in settings.Groups)
        {
            // A station that is out of service helps no rider, so it does not save its group.
            var members = group
                .Stations.Select(id => city.TryFindPlace(id, out var station) ? station : -1)
                .Where(station => station >= 0 && !snapshot.OutOfService.Contains(station))
                .Select(station => snapshot.OutageTracker[station])
                .ToList();
            if (
                Lasted(AlertKind.GroupEmpty, AllSince(members, spell => spell.EmptySince), now, group.Minutes) is
                { } empty
            )
            {
                yield return new(
                    $"groupEmpty/{group.Name}",
                    AlertKind.GroupEmpty,
                    empty,
                    $"Every station of {group.Name} is empty."
                );
            }

            if (
                Lasted(AlertKind.GroupFull, AllSince(members, spell => spell.FullSince), now, group.Minutes) is { } full
            )
            {
                yield return new(
                    $"groupFull/{group.Name}",
                    AlertKind.GroupFull,
                    full,
                    $"Every station of {group.Name} is full."
                );
            }
        }

        static Moment? AllSince(List<Outage> spells, Func<Outage, Moment?> since) =>
            spells.All(spell => since(spell) is not null) ? spells.Max(since) : null;
    }

    private IEnumerable<Alert> OfStations(Snapshot snapshot, Moment now)
    {
        foreach (var (station, spell) in city.Stations.Zip(snapshot.OutageTracker))
        {
            if (Lasted(AlertKind.StationEmpty, spell.EmptySince, now) is { } empty)
            {
                yield return new(
                    $"stationEmpty/{station.Id}",
                    AlertKind.StationEmpty,
                    empty,
                    $"{station.Name} is empty.",
                    Station: station.Id
                );
            }

            if (Lasted(AlertKind.StationFull, spell.FullSince, now) is { } full)
            {
                yield return new(
                    $"stationFull/{station.Id}",
                    AlertKind.StationFull,
                    full,
                    $"{station.Name} is full.",
                    Station: station.Id
                );
            }
        }
    }

    private Moment? Lasted(AlertKind kind, Moment? since, Moment now, int? minutes = null) =>
        since is { } start
        && (minutes ?? settings.MinutesOf(kind)) is > 0 and var limit
        && now - start >= limit * Seconds.PerMinute
            ? start
            : null;
}
