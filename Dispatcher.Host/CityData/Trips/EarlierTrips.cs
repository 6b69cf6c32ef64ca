using System.Collections;
using System.Runtime.InteropServices;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Finds the trips that overlapping files share. Two friends can make the very same trip, so equal rows in one file are all real,
/// and each trip of the earlier files cancels only one of a later file. A trip of up to a day is kept exactly in eight bytes.
/// </summary>
internal sealed class EarlierTrips
{
    private const int PeriodBits = 15;

    private readonly Dictionary<long, Period> periods = [];
    private int file;
    private bool remembers;

    public void BeginFile(bool isLast)
    {
        file = file + 1;
        remembers = !isLast;
    }

    public bool Repeats(Trip trip)
    {
        var start = trip.StartedAt.UnixSeconds;
        if (!periods.TryGetValue(start >> PeriodBits, out var period))
        {
            if (!remembers)
                return false;
            periods[start >> PeriodBits] = period = new Period();
        }
        var key =
            (start << 49) | ((trip.EndedAt - trip.StartedAt) << 32) | ((long)(ushort)trip.From << 16) | (ushort)trip.To;
        if (period.Cancel(key, file))
            return true;
        if (remembers)
            period.Keys.Add(key);
        return false;
    }

    private sealed class Period
    {
        // One for each key from earlier files. Those come first in Keys, sorted.
        private BitArray cancelled = new(0);
        private int sortedFor;

        public List<long> Keys { get; } = [];

        public bool Cancel(long key, int file)
        {
            if (sortedFor != file)
            {
                Keys.Sort();
                cancelled = new BitArray(Keys.Count);
                sortedFor = file;
            }
            // Of equal keys the cancelled ones come first, so one search finds the first that is still free.
            var keys = CollectionsMarshal.AsSpan(Keys);
            var low = 0;
            var high = cancelled.Length;
            while (low < high)
            {
                var middle = (low + high) >>> 1;
                (low, high) =
                    keys[middle] < key || (keys[middle] == key && cancelled[middle])
                        ? (middle + 1, high)
                        : (low, middle);
            }
            if (low == cancelled.Length || keys[low] != key)
                return false;
            cancelled[low] = true;
            return true;
        }
    }
}
