using BikeDispatch.Cities;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The places worth trying at any stop of a van's route: the most promising stations, the depot, and the van's
/// published stops.
/// </summary>
internal sealed class Shortlist(City city, SearchSize size, StationEstimates estimates, float kmPrice)
{
    private readonly Place[] places = new Place[size.Shortlist + size.Stops + 1];
    private readonly float[] values = new float[size.Shortlist];
    private readonly PlaceArray<bool> listed = new(city.Stations.Count);
    private int count;

    public ReadOnlySpan<Place> Places => places.AsSpan(0, count);

    public bool Contains(Place place) => listed[place];

    public void FillFor(Tour tour, Travel travel)
    {
        foreach (var place in Places)
            listed[place] = false;
        count = 0;

        var discount = estimates.Tables.RouteDiscount;
        var valueToBeat = 0f;
        foreach (var (station, gain) in estimates.Needy)
        {
            if (gain <= valueToBeat || !tour.Serves(station))
                continue;
            // A far station holds the van there and back, but shares the kilometres with the stops around it.
            var leg = travel.Between(tour.Report.Place, station);
            var value = discount.At(2 * leg.Seconds) * (gain - kmPrice * (float)leg.Km / 2);
            if (value <= valueToBeat || estimates[station].IsTaken)
                continue;
            InsertInOrder(station, value);
            valueToBeat = count == values.Length ? values[^1] : 0;
        }

        foreach (var place in Places)
            listed[place] = true;
        Append(Place.Depot);
        for (var index = 0; index < tour.Published.Count && index < size.Stops; index++)
            Append(tour.Published[index].Place);
    }

    /// <summary>The most valuable first. On a full list, the last one drops out.</summary>
    private void InsertInOrder(Place station, float value)
    {
        count = Math.Min(count + 1, values.Length);
        var index = count - 1;
        for (; index > 0 && values[index - 1] < value; index--)
        {
            places[index] = places[index - 1];
            values[index] = values[index - 1];
        }
        places[index] = station;
        values[index] = value;
    }

    private void Append(Place place)
    {
        if (listed[place])
            return;
        listed[place] = true;
        places[count] = place;
        count++;
    }
}
