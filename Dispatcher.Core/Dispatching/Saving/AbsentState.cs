using BikeDispatch.Cities;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>
/// The stations and vans that an edit took out of the city. They stay in the saved state, after the city's own, so
/// each has its count, closure and orders again if it comes back.
/// </summary>
internal static class AbsentState
{
    /// <returns>Null if the city has all that the state has.</returns>
    public static SavedState? KeepIfAny(SavedState saved, City city)
    {
        var lacksNone =
            saved.Places.All(place => city.TryFindPlace(place.Id, out _))
            && saved.Vans.All(van => city.TryFindVan(van.Id, out _));
        return lacksNone ? null : saved;
    }

    /// <summary>The present state, and then whatever only the earlier one has.</summary>
    public static SavedState AddTo(SavedState present, SavedState earlier)
    {
        var places = present.Places.UnionBy(earlier.Places, place => place.Id).ToList();
        var indexById = places.Index().ToDictionary(place => place.Item.Id, place => place.Index);
        var absentVans = earlier
            .Vans.ExceptBy(present.Vans.Select(van => van.Id), van => van.Id)
            .Select(van => new SavedVan(
                van.Id,
                Renumbered(earlier.Version < 2 ? SavedStateUpgrade.FromVersion1(van.State) : van.State),
                van.Plan with
                {
                    Stops = [],
                    Break = null,
                }
            ));
        return present with { Places = places, Vans = [.. present.Vans, .. absentVans] };

        int IndexNow(int earlierIndex) => indexById[earlier.Places[earlierIndex].Id];

        SavedVanState Renumbered(SavedVanState van) =>
            van with
            {
                Place = IndexNow(van.Place),
                Origin = IndexNow(van.Origin),
                RecentStops = van.RecentStops?.Select(stop => stop with { Place = IndexNow(stop.Place) }).ToList(),
                Order = van.Order is null ? null : van.Order with { Place = IndexNow(van.Order.Place) },
                LastStep = van.LastStep is { } step
                    ? step with
                    {
                        Before = Renumbered(step.Before),
                        Place = IndexNow(step.Place),
                    }
                    : null,
            };
    }
}
