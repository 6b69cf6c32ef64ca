using System.Runtime.CompilerServices;
using BikeDispatch.Cities;

namespace BikeDispatch.Plans;

/// <summary>The kinds of work that a driver can be asked to do at a stop, in the order that they are done.</summary>
internal enum TaskKind
{
    /// <summary>Unload working bikes if the count is above zero, and load them if it is below.</summary>
    MoveBikes,

    /// <summary>Load broken bikes at a station.</summary>
    CollectBroken,

    /// <summary>Leave broken bikes at the depot.</summary>
    HandInBroken,
}

/// <summary>
/// The work that remains at one stop: a count for each kind of task. What a kind does to the cargo, and how long it
/// takes, is said here and nowhere else. It is a plain value, because policies make and drop many stops.
/// </summary>
internal readonly struct StopTasks : IEquatable<StopTasks>
{
    private const int KindCount = (int)TaskKind.HandInBroken + 1;

    private readonly Counts counts;

    private StopTasks(Counts counts) => this.counts = counts;

    public static StopTasks None => default;

    public int this[TaskKind kind] => counts[(int)kind];

    public bool Any => this != None;

    /// <summary>What the tasks add to the van's cargo.</summary>
    public Cargo CargoChange =>
        new(Bikes: -this[TaskKind.MoveBikes], Broken: this[TaskKind.CollectBroken] - this[TaskKind.HandInBroken]);

    public static StopTasks MoveBikes(int bikes) => None.With(TaskKind.MoveBikes, bikes);

    /// <summary>The tasks of a stop as plans write it, where <c>broken</c> at the depot means handing in.</summary>
    public static StopTasks At(Place place, int bikes, int broken) =>
        MoveBikes(bikes).With(place.IsDepot ? TaskKind.HandInBroken : TaskKind.CollectBroken, broken);

    public StopTasks With(TaskKind kind, int count)
    {
        var changed = counts;
        changed[(int)kind] = count;
        return new StopTasks(changed);
    }

    /// <summary>Handing in takes no time, as at the end of a shift.</summary>
    public long Seconds(Handling handling) =>
        (long)(Math.Abs(this[TaskKind.MoveBikes]) + this[TaskKind.CollectBroken]) * handling.SecondsPerBike;

    public bool Equals(StopTasks other)
    {
        for (var kind = 0; kind < KindCount; kind++)
        {
            if (counts[kind] != other.counts[kind])
                return false;
        }
        return true;
    }

    public override bool Equals(object? obj) => obj is StopTasks other && Equals(other);

    public override int GetHashCode() => CargoChange.GetHashCode();

    public static bool operator ==(StopTasks a, StopTasks b) => a.Equals(b);

    public static bool operator !=(StopTasks a, StopTasks b) => !a.Equals(b);

    [InlineArray(KindCount)]
    private struct Counts
    {
        private int first;
    }
}
