using System.Collections;
using System.Runtime.InteropServices;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Finds the trips that overlapping files share. Two friends can make the very same trip, so equal rows in one file
/// are all real, and each trip of the earlier files matches only one row of a later file.
/// </summary>
internal sealed class DuplicateTripFinder
{
    // Trips are grouped by their start, in periods of 2^15 seconds (about nine hours).
    private const int PeriodBits = 15;
    private const int StationBits = 16;

    private readonly Dictionary<long, Period> periods = [];
    private int fileNumber;
    private bool isLastFile;

    public void BeginFile(bool isLast)
    {
        fileNumber++;
        isLastFile = isLast;
    }

    /// <summary>Whether an earlier file had this trip. If not, it is remembered for the later files.</summary>
    public bool IsDuplicate(Trip trip)
    {
        var periodNumber = trip.StartedAt.UnixSeconds >> PeriodBits;
        if (!periods.TryGetValue(periodNumber, out var period))
        {
            if (isLastFile)
                return false;
            period = new Period();
            periods[periodNumber] = period;
        }
        var key = KeyOf(trip);
        if (period.TryMatch(key, fileNumber))
            return true;
        if (!isLastFile)
            period.Keys.Add(key);
        return false;
    }

    /// <summary>A trip in 64 bits: its start within the period, a duration of up to a day, and both stations.</summary>
    private static long KeyOf(Trip trip)
    {
        var start = trip.StartedAt.UnixSeconds << (64 - PeriodBits);
        var duration = (trip.EndedAt - trip.StartedAt) << (2 * StationBits);
        var from = (long)(ushort)trip.From << StationBits;
        return start | duration | from | (ushort)trip.To;
    }

    private sealed class Period
    {
        // One bit for each key from the earlier files. Those keys come first in Keys, sorted.
        private BitArray matched = new(length: 0);
        private int sortedForFile;

        public List<long> Keys { get; } = [];

        public bool TryMatch(long key, int fileNumber)
        {
            if (sortedForFile != fileNumber)
            {
                Keys.Sort();
                matched = new BitArray(Keys.Count);
                sortedForFile = fileNumber;
            }
            // Among equal keys the matched ones come first, so a binary search finds the first that is still free.
            var keys = CollectionsMarshal.AsSpan(Keys);
            var low = 0;
            var high = matched.Length;
            while (low < high)
            {
                var middle = (low + high) >>> 1;
                if (keys[middle] < key || (keys[middle] == key && matched[middle]))
                    low = middle + 1;
                else
                    high = middle;
            }
            if (low == matched.Length || keys[low] != key)
                return false;
            matched[low] = true;
            return true;
        }
    }
}
