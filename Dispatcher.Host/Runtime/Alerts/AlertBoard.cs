using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.State;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <summary>
/// Every standing alert: those that follow from the state, and those that a part of the service raises about its own
/// work. The console, the metrics and the notifications all read them here. Any thread may call it.
/// </summary>
internal sealed class AlertBoard(RunningCity city, TimeProvider time)
{
    // The rules take a pass over the stations, so they run once for each snapshot, however many readers there are.
    private readonly ConditionalWeakTable<Snapshot, Alert[]> foundBySnapshot = [];

    private ImmutableDictionary<string, Alert> raised = [];

    /// <summary>After a part has raised, reworded or cleared an alert. A new snapshot does not count.</summary>
    public event Action? Changed;

    /// <summary>It stands until it is cleared. Raising it again changes only its text. It is not logged.</summary>
    /// <param name="text">For the console and for notifications, so it must hold no secret.</param>
    public void Raise(AlertKind kind, string text, string? subject = null)
    {
        var alert = new Alert(kind, subject, city.Latest.Now ?? time.GetMoment(), text);
        Update(all => all.SetItem(alert.Key, all.GetValueOrDefault(alert.Key, alert) with { Text = text }));
    }

    public void Clear(AlertKind kind, string? subject = null) => Update(all => all.Remove(Alert.KeyOf(kind, subject)));

    /// <summary>The most serious kind first, and then the oldest.</summary>
    public List<Alert> Current() => In(city.Latest);

    public List<Alert> In(Snapshot snapshot)
    {
        var found = foundBySnapshot.GetValue(snapshot, _ => [.. AlertRules.FindIn(snapshot)]);
        var all = Volatile.Read(ref raised).Values.Concat(found).DistinctBy(alert => alert.Key);
        return [.. all.OrderBy(alert => alert.Kind).ThenBy(alert => alert.Since)];
    }

    private void Update(Func<ImmutableDictionary<string, Alert>, ImmutableDictionary<string, Alert>> change)
    {
        if (ImmutableInterlocked.Update(ref raised, change))
            Changed?.Invoke();
    }
}
