using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Beliefs;

/// <summary>What the dispatcher believes of one place, in the form that planning needs.</summary>
/// <param name="Stands">
/// The stands that a working bike can use: the capacity, or what the station says, less broken bikes.
/// </param>
/// <param name="BrokenToCollect">The broken bikes that a van may be asked to collect.</param>
/// <param name="IsOpen">Whether vans may be sent there.</param>
/// <param name="IsInService">As the station itself says. It stays true while vans are only kept away.</param>
/// <param name="Priority">How many times more than usual the place matters.</param>
internal readonly record struct PlaceStock(
    int Bikes,
    int Stands,
    int BrokenToCollect,
    bool IsOpen,
    int Priority,
    Stamp LastHeard,
    Moment LastWorkedAt,
    Moment UnconfirmedUntil,
    bool IsInService
);

/// <summary>Read-only access to the believed stock of every place. It follows the dispatcher's changes.</summary>
internal sealed class StockView(PlaceArray<PlaceStock> places)
{
    public PlaceStock Of(Place place) => places[place];

    public int Bikes(Place place) => places[place].Bikes;

    public int Stands(Place place) => places[place].Stands;

    public int FreeStands(Place place) => Math.Max(0, Stands(place) - Bikes(place));

    public int Broken(Place place) => places[place].BrokenToCollect;

    public bool IsOpen(Place place) => places[place].IsOpen;

    public bool IsInService(Place place) => places[place].IsInService;

    public int Priority(Place place) => places[place].Priority;

    /// <summary>The last status of this place, or <see cref="Stamp.None"/>.</summary>
    public Stamp LastHeard(Place place) => places[place].LastHeard;

    /// <summary>When a van last moved bikes there. Long ago, if none has.</summary>
    public Moment LastWorkedAt(Place place) => places[place].LastWorkedAt;

    /// <summary>
    /// The station's count has not changed since a van moved bikes there, so it may be out of contact. Policies send no
    /// other van before this time.
    /// </summary>
    public Moment UnconfirmedUntil(Place place) => places[place].UnconfirmedUntil;

    /// <summary>The bikes to unload so that a station is half full; below zero, to load. None at the depot.</summary>
    public int BikesToHalf(Place place) => place.IsDepot ? 0 : Stands(place) / 2 - Bikes(place);
}
