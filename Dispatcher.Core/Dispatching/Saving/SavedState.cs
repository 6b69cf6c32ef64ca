using System.Text.Json;
using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>
/// A dispatcher's whole state, as it is stored. It keeps the ids of its places and vans, so it can be restored into an
/// edited city: what is gone is kept aside, and what is new starts from its opening state.
/// </summary>
/// <remarks>
/// These records are a stored format. Add properties with defaults, and never rename or remove one. In them, a place
/// that is a number is an index into <paramref name="Places"/>.
/// </remarks>
internal sealed record SavedState(Moment? Now, IReadOnlyList<SavedPlace> Places, IReadOnlyList<SavedVan> Vans)
{
    /// <summary>
    /// Version 1 had one added shift, and wrote the console's changes of a shift into the shift itself.
    /// </summary>
    public const int CurrentVersion = 2;

    public int Version { get; init; } = CurrentVersion;

    public DayWeather? Weather { get; init; }
    public IReadOnlyList<SavedTimedStop>? TimedStops { get; init; }
    public IReadOnlyList<int>? FeedLags { get; init; }

    /// <summary>Closures that ran out when the wall clock jumped ahead. They hold again if it comes back.</summary>
    public IReadOnlyList<LapsedClosure>? LapsedClosures { get; init; }

    public static SavedState FromJson(ReadOnlySpan<byte> json)
    {
        var saved = JsonSerializer.Deserialize(json, SavedStateJson.Default.SavedState)
            ?? throw new JsonException("The saved state is null.");
        if (saved.Version > CurrentVersion)
        {
            throw new InputException(
                $"The data folder holds a state of version {saved.Version}, from a newer BikeDispatch. "
                    + "Install that release again, or restore an older backup."
            );
        }
        return saved;
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, SavedStateJson.Default.SavedState);
}

internal sealed record LapsedClosure(string Station, Moment Until);

internal sealed record SavedPlace(string Id, SavedStation State);

internal sealed record SavedCount(
    Stamp Last,
    int ReportedBikes,
    IReadOnlyList<UnshownMove> Provisional,
    IReadOnlyList<StockChange> Unclaimed,
    Instant? ChangedAt = null
);

internal sealed record SavedStation(
    Stamp Last,
    int ReportedBikes,
    IReadOnlyList<UnshownMove> Provisional,
    IReadOnlyList<StockChange> Unclaimed,
    int? ReportedFreeStands,
    bool OutOfService,
    Moment? ClosedUntil,
    Moment? AvoidedUntil,
    SkipReason? SkipReason,
    int Priority,
    SavedCount? Broken,
    int BrokenLeft,
    Instant? ChangedAt = null,
    Moment LastWorkedAt = default,
    Moment UnconfirmedUntil = default,
    bool VansMayWork = false,
    bool IsOpenedByOrder = false,
    bool HasValet = false
);

internal sealed record SavedVan(string Id, SavedVanState State, SavedPlan Plan);

internal sealed record SavedVanState
{
    public VanPhase Phase { get; init; }

    public int Place { get; init; }

    public int Origin { get; init; }

    public int Load { get; init; }

    public int Broken { get; init; }

    public Moment DepartedAt { get; init; }

    public Moment ArrivedAt { get; init; }

    public Cargo? CargoOnArrival { get; init; }
    public bool IsStopTimed { get; init; }
    public Moment? IdleSince { get; init; }
    public bool HadBreak { get; init; }
    public IReadOnlyList<SavedPastStop>? RecentStops { get; init; }
    public ShiftWork Work { get; init; }
    public Duty Duty { get; init; }

    public Stamp Last { get; init; }

    public string? LastEventId { get; init; }

    public SavedUndoPoint? LastStep { get; init; }

    public Position? Position { get; init; }

    public Stamp LastPosition { get; init; }

    public SavedOrder? Order { get; init; }

    public DroppedOrder? DroppedOrder { get; init; }

    public DriverNote? Note { get; init; }

    public Moment? ShiftEnd { get; init; }

    public IReadOnlyList<Duty>? AddedShifts { get; init; }

    public IReadOnlyList<Duty>? EndedShifts { get; init; }

    /// <summary>Only in version 1.</summary>
    public Duty? AddedDuty { get; init; }
}

internal sealed record SavedUndoPoint(
    SavedVanState Before,
    VanEventType Type,
    int Place,
    int AtDepot,
    Cargo Unloaded = default
);

internal sealed record SavedPastStop(int Place, Moment LeftAt);

internal sealed record SavedTimedStop(int From, int To, Moment DepartedAt, int LegSeconds, int WorkSeconds, int Bikes);

internal sealed record SavedOrder(int Place, int? Bikes);

internal sealed record SavedPlan(
    long Version,
    Moment At,
    string CausedBy,
    IReadOnlyList<SavedStop> Stops,
    PlannedBreak? Break = null
);

internal sealed record SavedStop(int Place, Moment DepartAt, Moment ArriveAt, int Bikes, int Broken, Reason Why);
