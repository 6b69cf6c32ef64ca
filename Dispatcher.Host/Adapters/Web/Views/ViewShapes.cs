using System.Text.Json.Serialization;
using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Refitting;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Host.Adapters.Web.Views;

/// <param name="DemandGuessed">The city has no demand model yet, so forecasts are a flat guess.</param>
/// <param name="CityVersion">Changes whenever the city does.</param>
internal sealed record CityView(
    string Name,
    bool Synthetic,
    string TimeZone,
    string Policy,
    bool Demo,
    MapTiles? Tiles,
    Position Depot,
    IReadOnlyList<StationView> Stations,
    IReadOnlyList<FleetVanView> Vans,
    bool DemandGuessed,
    string CityVersion
);

/// <summary>The city without its stations: all that the driver page needs at first load.</summary>
internal sealed record FleetView(
    string City,
    bool Synthetic,
    string TimeZone,
    bool Demo,
    MapTiles? Tiles,
    Position Depot,
    IReadOnlyList<FleetVanView> Vans,
    string CityVersion
);

internal sealed record StationView(string Id, string Name, double Lat, double Lon, int Capacity);

internal sealed record FleetVanView(string Id, int Capacity);

/// <summary>Counts follow the order of the city's stations. A station given as a number is an index there.</summary>
/// <param name="OpenToVansOnly">Those out of service where vans work all the same.</param>
/// <param name="Urgent">Empty or full already, or forecast to be within 2 hours. The soonest comes first.</param>
/// <param name="CountedAt">The time of the newest count from any station.</param>
/// <param name="CityVersion">The city that the indices refer to. When it changes, fetch /api/city again.</param>
/// <param name="OutClusters">Those that a service rule fines, or soon will. Absent if the city has no rules.</param>
internal sealed record StateView(
    DateTimeOffset? Now,
    int DepotBikes,
    IReadOnlyList<int> Bikes,
    IReadOnlyList<int> FreeStands,
    IReadOnlyList<int> OutOfService,
    IReadOnlyList<int> OpenToVansOnly,
    IReadOnlyList<VanView> Vans,
    Weather Weather,
    IReadOnlyList<ClosedView> Closed,
    IReadOnlyList<PriorityView> Priorities,
    IReadOnlyList<UrgentView> Urgent,
    IReadOnlyList<AlertView> Alerts,
    DemoView? Demo,
    DateTimeOffset? CountedAt,
    string CityVersion,
    LearntView Learnt,
    DemandView Demand,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<OutClusterView>? OutClusters = null
);

/// <summary>The demand model in use.</summary>
/// <param name="Learnt">The service has fitted it by itself.</param>
/// <param name="FirstDay">The first day that it was fitted on. Null if that is not known.</param>
/// <param name="Refits">The service refits each night.</param>
internal sealed record DemandView(
    bool Learnt,
    DateOnly? FirstDay,
    DateOnly? LastDay,
    bool Refits,
    RefitReport? LastRefit
);

internal sealed record ClosedView(int Station, DateTimeOffset? Until, SkipReason? Reason);

internal sealed record PriorityView(int Station, int Priority);

internal sealed record UrgentView(int Station, Shortage Kind, DateTimeOffset At, int Riders);

internal sealed record AlertView(
    string Key,
    AlertKind Kind,
    DateTimeOffset Since,
    string Text,
    string? Van,
    string? Station
);

/// <param name="Stations">Their ids.</param>
/// <param name="FineStartsAt">Null while the fine runs.</param>
/// <param name="FineToday">What this outage has cost since midnight.</param>
internal sealed record OutClusterView(
    string Rule,
    string Name,
    IReadOnlyList<string> Stations,
    Shortage Kind,
    DateTimeOffset Since,
    DateTimeOffset? FineStartsAt,
    double FinePerHour,
    double FineToday
);

internal sealed record DemoView(bool Paused, double Speed);

/// <param name="Place">Where the van is. While it drives, where it is going.</param>
/// <param name="ArrivedAt">While the van drives, when it should arrive.</param>
/// <param name="Broken">Broken bikes on board. They are not part of the load.</param>
/// <param name="StartingLoad">The bikes that it should take from the depot.</param>
/// <param name="Simulated">Whether a simulated driver works it.</param>
/// <param name="DroppedOrder">The last ordered stop, if it will not be made.</param>
/// <param name="AddedShifts">Shifts that the console added, and that the van has yet to start.</param>
/// <param name="OwedBreak">The break that the driver has yet to take, or is taking.</param>
/// <param name="Work">What the van has done in this shift, or in its last one.</param>
internal sealed record VanView(
    string Id,
    int Capacity,
    VanPhase Phase,
    string Place,
    string Origin,
    int Load,
    DateTimeOffset? DepartedAt,
    DateTimeOffset? ArrivedAt,
    ShiftView? Shift,
    DateTimeOffset? Now,
    PlanView Plan,
    int Broken,
    Position? Position,
    OrderView? Order,
    NoteView? Note,
    string? LastEventId,
    bool CanUndo,
    DateTimeOffset? LastHeardAt,
    int StartingLoad,
    bool Simulated,
    PlaceView Here,
    DroppedOrderView? DroppedOrder,
    IReadOnlyList<ShiftView> AddedShifts,
    string CityVersion,
    BreakWindowView? OwedBreak,
    ShiftWorkView Work
);

internal sealed record OrderView(string Place, int? Bikes);

internal sealed record DroppedOrderView(string Place, DropReason Reason, DateTimeOffset At);

internal sealed record NoteView(string Id, string Text, DateTimeOffset At);

internal sealed record PlaceView(string Name, double Lat, double Lon);

internal sealed record ShiftView(DateTimeOffset From, DateTimeOffset To);

internal sealed record PlanView(
    long Version,
    DateTimeOffset At,
    string CausedBy,
    IReadOnlyList<StopView> Stops,
    BreakView? Break
);

/// <param name="AfterStops">How many of the plan's stops come before it.</param>
internal sealed record BreakView(DateTimeOffset From, DateTimeOffset To, int AfterStops);

internal sealed record BreakWindowView(DateTimeOffset From, DateTimeOffset To, int Minutes);

/// <param name="Stops">Those at stations.</param>
internal sealed record ShiftWorkView(int Stops, int PickedUp, int DroppedOff, int BrokenCollected, double Km);

/// <summary>What the service has learnt from the vans' events and the counts.</summary>
/// <param name="Assumed">The times in city.json.</param>
/// <param name="InUse">The times that routes are planned with.</param>
/// <param name="HomeMarginPercent">What is added to the way home, so that a slow drive is still on time.</param>
/// <param name="FeedLagSeconds">How much older polled counts are than they claim. Null until it is known.</param>
internal sealed record LearntView(
    TimesView Assumed,
    TimesView InUse,
    int HomeMarginPercent,
    int StopsTimed,
    int? FeedLagSeconds,
    int MovesShown
);

internal sealed record TimesView(double SpeedKmh, int ParkingSeconds, int SecondsPerBike);

/// <param name="Now">The working bikes that it is believed to hold.</param>
/// <param name="Expected">The same when the van gets there.</param>
/// <param name="Stands">Those that a working bike can use.</param>
internal sealed record StopStockView(int Now, int Expected, int Stands);

/// <param name="Bikes">The bikes still to move: above zero to drop off, below zero to pick up.</param>
/// <param name="Broken">The broken bikes still to collect, or at the depot to hand in.</param>
/// <param name="Reason">The same as <c>why</c>, in English.</param>
/// <param name="Km">The drive from the stop before, or from where the van last stood.</param>
/// <param name="Stock">Null at the depot.</param>
internal sealed record StopView(
    string Place,
    string Name,
    double Lat,
    double Lon,
    DateTimeOffset DepartAt,
    DateTimeOffset ArriveAt,
    int Bikes,
    int Broken,
    double Km,
    StopStockView? Stock,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Reason = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] WhyView? Why = null
);

internal sealed record WhyView(
    ReasonKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTimeOffset? At = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Riders = 0
);
