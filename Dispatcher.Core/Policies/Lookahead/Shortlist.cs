using BikeDispatch.Cities;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The places worth trying at any stop of a van's route: the most promising stations, the depot, and its published stops.
/// </summary>
internal sealed class Shortlist(City city, Tuning tuning, StationEstimates survey, Discount discount, float kmPrice)
{
    private readonly int[] places = new int[tuning.Shortlist + tuning.Stops + 1];
    private readonly float[] promises = new float[tuning.Shortlist];
    private readonly bool[] listed = new bool[city.DepotPlace + 1];
    private int count;

    public ReadOnlySpan<int> Places => places.AsSpan(0, count);

    public bool Contains(int place) => listed[place];

    public void DrawUp(Tour tour)
    {
        foreach (var place in Places)
            listed[place] = false;
        count = 0;
        var toBeat = 0f;
        foreach (var (station, gain) in survey.Needy)
        {
            if (gain <= toBeat || !tour.Serves(station))
                continue;
            // A far station holds the van there and back, but shares the kilometres with the stops around it.
            var leg = city.Travel.Between(tour.State.Place, station);
            var promise = discount.At(2 * leg.Seconds) * (gain - kmPrice * (float)leg.Km / 2);
            if (promise <= toBeat || survey[station].Claim == StationEstimates.Entry.Taken)
                continue;
            var at = count < promises.Length ? count++ : count - 1;
            for (; at > 0 && promises[at - 1] < promise; at--)
            {
                places[at] = places[at - 1];
                promises[at] = promises[at - 1];
            }
            places[at] = station;
            promises[at] = promise;
            toBeat = count == promises.Length ? promises[^1] : 0;
        }

        foreach (var place in Places)
            listed[place] = true;
        Add(city.DepotPlace);
        for (var i = 0; i < tour.Published.Count && i < tuning.Stops; i++)
            Add(tour.Published[i].Place);
    }

    private void Add(int place)
    {
        if (!listed[place])
        {
            listed[place] = true;
            places[count++] = place;
        }
    }
}
