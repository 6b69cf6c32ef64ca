using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>
/// One station's readings, in the order in which they came. A year of a large city has a hundred million, so each is
/// stored as its difference from the one before. That is usually one byte.
/// </summary>
/// <remarks>
/// The low four bits of the first byte hold a small change of bikes. The high four say which other numbers follow.
/// </remarks>
internal sealed class PackedReadings
{
    private const int SmallChangeBits = 0x0F;
    private const int LargestSmallChange = 7;
    private const int LargeChangeFollows = 0x0F;
    private const int StepFollows = 0x10;
    private const int StandsFollow = 0x20;
    private const int BrokenFollow = 0x40;
    private const int StateFollows = 0x80;

    private const int FirstPageBytes = 64;
    private const int LargestPageBytes = 4096;

    /// <summary>Pages, because a list that doubles would waste a third of the memory.</summary>
    private readonly List<byte[]> pages = [];

    private int usedInLastPage;
    private long lastStep;
    private StationReading last;
    private bool isInOrder = true;

    public int Count { get; private set; }

    /// <summary>The one that was added last. Null if there is none.</summary>
    public StationReading? Last => Count > 0 ? last : null;

    public void Add(StationReading reading)
    {
        var step = reading.At - last.At;
        var change = reading.Bikes - last.Bikes;
        var standsChange = reading.FreeStands - last.FreeStands + change;
        var isLargeChange = Math.Abs(change) > LargestSmallChange;
        var head = isLargeChange ? LargeChangeFollows : change + LargestSmallChange;
        head |= step != lastStep ? StepFollows : 0;
        head |= standsChange != 0 ? StandsFollow : 0;
        head |= reading.Broken != last.Broken ? BrokenFollow : 0;
        head |= StateOf(reading) != StateOf(last) ? StateFollows : 0;

        WriteByte((byte)head);
        if (isLargeChange)
            WriteNumber(change);
        if ((head & StepFollows) != 0)
            WriteNumber(step - lastStep);
        if ((head & StandsFollow) != 0)
            WriteNumber(standsChange);
        if ((head & BrokenFollow) != 0)
            WriteNumber(reading.Broken);
        if ((head & StateFollows) != 0)
            WriteNumber(StateOf(reading));

        isInOrder &= Count == 0 || step >= 0;
        lastStep = step;
        last = reading;
        Count++;
    }

    /// <summary>In order of time. Readings of the same second keep their order.</summary>
    public List<StationReading> Unpack()
    {
        var readings = new List<StationReading>(Count);
        var reader = new PageReader(pages);
        var reading = default(StationReading);
        long step = 0;
        long state = 0;
        while (readings.Count < Count)
        {
            var head = reader.ReadByte();
            var small = head & SmallChangeBits;
            var change = small == LargeChangeFollows ? (int)reader.ReadNumber() : small - LargestSmallChange;
            step += (head & StepFollows) != 0 ? reader.ReadNumber() : 0;
            var standsChange = (head & StandsFollow) != 0 ? (int)reader.ReadNumber() : 0;
            var broken = (head & BrokenFollow) != 0 ? (int)reader.ReadNumber() : reading.Broken;
            state = (head & StateFollows) != 0 ? reader.ReadNumber() : state;
            var freeStands = reading.FreeStands - change + standsChange;
            reading = new StationReading(reading.At + step, reading.Bikes + change, freeStands)
            {
                Broken = broken,
                IsOutOfService = state % 2 == 1,
                Cause = (ReadingCause)(state / 2),
            };
            readings.Add(reading);
        }
        return isInOrder ? readings : [.. readings.OrderBy(unpacked => unpacked.At.UnixSeconds)];
    }

    /// <summary>A copy with only the readings before this moment.</summary>
    public PackedReadings Before(Moment moment)
    {
        var kept = new PackedReadings();
        foreach (var reading in Unpack().TakeWhile(reading => reading.At < moment))
            kept.Add(reading);
        return kept;
    }

    private static int StateOf(StationReading reading) => 2 * (int)reading.Cause + (reading.IsOutOfService ? 1 : 0);

    /// <summary>Seven bits a byte, with the sign in the lowest bit, so that a small number is short.</summary>
    private void WriteNumber(long number)
    {
        var bits = (ulong)((number << 1) ^ (number >> 63));
        while (bits >= 0x80)
        {
            WriteByte((byte)(bits | 0x80));
            bits >>= 7;
        }
        WriteByte((byte)bits);
    }

    private void WriteByte(byte value)
    {
        if (pages.Count == 0 || usedInLastPage == pages[^1].Length)
        {
            pages.Add(new byte[pages.Count == 0 ? FirstPageBytes : Math.Min(2 * usedInLastPage, LargestPageBytes)]);
            usedInLastPage = 0;
        }
        pages[^1][usedInLastPage] = value;
        usedInLastPage++;
    }

    private struct PageReader(List<byte[]> pages)
    {
        private byte[] page = [];
        private int nextPage;
        private int position;

        public byte ReadByte()
        {
            if (position == page.Length)
            {
                page = pages[nextPage];
                nextPage++;
                position = 0;
            }
            position++;
            return page[position - 1];
        }

        public long ReadNumber()
        {
            ulong bits = 0;
            for (var shift = 0; ; shift += 7)
            {
                var next = ReadByte();
                bits |= (ulong)(next & 0x7F) << shift;
                if (next < 0x80)
                    return (long)(bits >> 1) ^ -(long)(bits & 1);
            }
        }
    }
}
